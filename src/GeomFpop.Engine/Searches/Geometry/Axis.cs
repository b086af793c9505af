using System.Runtime.CompilerServices;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>One column's term of an S-type set: the paper's function s^k (Definition 1), and its roots.</summary>
/// <remarks>Here s^k is the deviance of the set's rows about a mean theta, so it is 0 at the minimal point.</remarks>
internal struct Axis<T> where T : struct, ILanes<T>
{
    private const int MaxNewtonSteps = 10;

    /// <summary>Newton's method aims past a root by this share, so that it ends on the side that keeps the candidate.</summary>
    private const double Overshoot = 5e-4;

    /// <summary>The weighted sum of the rows. Gaussian formulas do not read it, so it may be unset for them.</summary>
    public T Sum;

    public T Weight;
    public T InverseWeight;

    /// <summary>The mean of the rows, which is this column's coordinate of the minimal point (Definition 6).</summary>
    public T Mean;

    /// <summary>The deviance at a rectangle's low side, which an exclusion keeps between its two passes.</summary>
    public T DevianceAtLow;

    /// <summary>The same at the high side.</summary>
    public T DevianceAtHigh;

    /// <summary>An intersection keeps one deviance between its passes. It shares a field, to keep the struct small.</summary>
    public T DevianceAtClosest
    {
        [MethodImpl(Hot.Inline)]
        readonly get => DevianceAtLow;
        [MethodImpl(Hot.Inline)]
        set => DevianceAtLow = value;
    }

    [MethodImpl(Hot.Inline)]
    public readonly T Deviance<TModels>(in MeanFamily family, T theta) where TModels : struct, IModels =>
        TModels.AreGaussian || family.IsGaussian ? Weight * (theta - Mean) * (theta - Mean) : family.Deviance(Sum, Weight, theta);

    /// <summary>The mean in an interval whose deviance is least: a coordinate of the closest point (Definition 6).</summary>
    [MethodImpl(Hot.Inline)]
    public readonly T ClosestPoint(T low, T high) => T.Min(T.Max(Mean, low), high);

    /// <summary>Shrinks an interval, but keeps every mean in it whose deviance is within the budget.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly (T Low, T High) ShrinkToRoots<TModels>(in MeanFamily family, T budget, T low, T high)
        where TModels : struct, IModels
    {
        if (TModels.AreGaussian || family.IsGaussian)
        {
            T radius = T.Select(Weight > T.Of(0), T.Sqrt(budget * InverseWeight), T.Of(double.PositiveInfinity));
            return (T.Max(low, Mean - radius), T.Min(high, Mean + radius));
        }

        T closest = ClosestPoint(low, high);
        return (
            FindRoot(in family, budget, closest, low, family.Deviance(Sum, Weight, low) > budget, roundOutwards: true),
            FindRoot(in family, budget, closest, high, family.Deviance(Sum, Weight, high) > budget, roundOutwards: true));
    }

    /// <summary>Moves a point towards an edge, for as long as its deviance is certain to stay within the budget.</summary>
    /// <remarks>The point must be within the budget and the edge past it. Only the lanes set in the mask move.</remarks>
    [MethodImpl(Hot.Inline)]
    public readonly T MoveToRoot<TModels>(in MeanFamily family, T budget, T point, T edge, T mask) where TModels : struct, IModels
    {
        if (!TModels.AreGaussian && !family.IsGaussian)
            return FindRoot(in family, budget, point, edge, mask, roundOutwards: false);
        T radius = T.Sqrt(T.Max(budget, T.Of(0)) * InverseWeight);
        return T.Select(mask, T.Select(edge > point, T.Max(point, Mean + radius), T.Min(point, Mean - radius)), point);
    }

    /// <summary>Narrows a bracket around the mean whose deviance equals the budget, and returns one end of it.</summary>
    /// <remarks>
    /// Newton's method runs on the square root of the deviance, which is nearly straight. A step that would leave the bracket
    /// bisects it instead. An end moves only to a point that was evaluated, so it is certain to lie on its side of the root.
    /// </remarks>
    [MethodImpl(Hot.Loop)]
    private readonly T FindRoot(in MeanFamily family, T budget, T inside, T outside, T searching, bool roundOutwards)
    {
        if (searching.Bits == 0)
            return roundOutwards ? outside : inside;
        T target = T.Sqrt(T.Max(budget, T.Of(0))) * T.Of(roundOutwards ? 1 + Overshoot : 1 - Overshoot);

        // The first guess is the root of the Gaussian approximation, corrected for skewness.
        T budgetPerWeight = target * target * InverseWeight;
        T radius = T.Sqrt(budgetPerWeight * T.Max(family.Variance(Mean), T.Of(0)));
        T skew = budgetPerWeight * (T.Of(family.Linear / 3) + Mean * T.Of(2 / (3 * family.Phi)));
        T theta = Mean + skew + T.Select(outside > inside, radius, T.Of(0) - radius);
        for (int step = 0; step < MaxNewtonSteps && searching.Bits != 0; step++)
        {
            T isInBracket = (theta - inside) * (outside - theta) > T.Of(0);
            theta = T.Select(isInBracket, theta, (inside + outside) * T.Of(0.5));
            T deviance = family.Deviance(Sum, Weight, theta);
            T isOutside = deviance > budget;
            T sqrtDeviance = T.Sqrt(T.Max(deviance, T.Of(0)));
            inside = T.Select(searching & ~isOutside, theta, inside);
            outside = T.Select(searching & isOutside, theta, outside);
            searching &= ~(Lanes.Abs(sqrtDeviance - target) < target * T.Of(Overshoot));
            theta -= (sqrtDeviance - target) * sqrtDeviance * family.Variance(theta) * InverseWeight / (theta - Mean);
        }

        return roundOutwards ? outside : inside;
    }
}
