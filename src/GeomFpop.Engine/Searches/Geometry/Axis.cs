using System.Runtime.CompilerServices;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>One column's share of an S-type set: the paper's function s^k, and its roots.</summary>
internal struct Axis<T> where T : struct, ILanes<T>
{
    private const int MaxSteps = 10;

    /// <summary>Newton's method aims this far past a root, so that it ends on the safe side.</summary>
    private const double Overshoot = 5e-4;

    /// <summary>The rows' weighted sum, their weight, its inverse, and their mean, which is the set's minimal point.</summary>
    /// <remarks>Gaussian formulas do without the sum.</remarks>
    public T Sum, Weight, Inverse, Mean;

    /// <summary>Room for an operator to keep deviances between its passes.</summary>
    public T AtLow, AtHigh;

    [MethodImpl(Hot.Inline)]
    public readonly T Deviance<TModels>(in MeanFamily model, T theta) where TModels : struct, IModels =>
        TModels.AreGaussian || model.IsGaussian ? Weight * (theta - Mean) * (theta - Mean) : model.Deviance(Sum, Weight, theta);

    /// <summary>Shrinks an interval to one that still holds every mean in it whose deviance is within the budget.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly (T Low, T High) Clip<TModels>(in MeanFamily model, T budget, T low, T high) where TModels : struct, IModels
    {
        if (TModels.AreGaussian || model.IsGaussian)
        {
            T radius = T.Select(Weight > T.Of(0), T.Sqrt(budget * Inverse), T.Of(double.PositiveInfinity));
            return (T.Max(low, Mean - radius), T.Min(high, Mean + radius));
        }

        T closest = T.Min(T.Max(Mean, low), high);
        return (
            Root(in model, budget, closest, low, model.Deviance(Sum, Weight, low) > budget, outward: true),
            Root(in model, budget, closest, high, model.Deviance(Sum, Weight, high) > budget, outward: true));
    }

    /// <summary>Moves a point whose deviance is within the budget towards an edge, as far as that surely stays so.</summary>
    /// <remarks>The edge's deviance must be past the budget. Lanes that are not wanted give the point back.</remarks>
    [MethodImpl(Hot.Inline)]
    public readonly T Advance<TModels>(in MeanFamily model, T budget, T point, T edge, T wanted) where TModels : struct, IModels
    {
        if (!TModels.AreGaussian && !model.IsGaussian)
            return Root(in model, budget, point, edge, wanted, outward: false);
        T radius = T.Sqrt(T.Max(budget, T.Of(0)) * Inverse);
        return T.Select(wanted, T.Select(edge > point, T.Max(point, Mean + radius), T.Min(point, Mean - radius)), point);
    }

    /// <summary>
    /// Narrows a bracket round a root, by Newton's method on the deviance's square root, which is nearly straight. A step that
    /// leaves the bracket bisects it. The end that is returned was evaluated, so it lies on the side that was asked for.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private readonly T Root(in MeanFamily model, T budget, T inside, T outside, T open, bool outward)
    {
        if (open.Bits == 0)
            return outward ? outside : inside;
        T target = T.Sqrt(T.Max(budget, T.Of(0))) * T.Of(outward ? 1 + Overshoot : 1 - Overshoot);
        T square = target * target * Inverse, reach = T.Sqrt(square * T.Max(model.Variance(Mean), T.Of(0)));
        T skew = square * (T.Of(model.Linear / 3) + Mean * T.Of(2 / (3 * model.Phi)));
        T theta = Mean + skew + T.Select(outside > inside, reach, T.Of(0) - reach);
        for (int step = 0; step < MaxSteps && open.Bits != 0; step++)
        {
            theta = T.Select((theta - inside) * (outside - theta) > T.Of(0), theta, (inside + outside) * T.Of(0.5));
            T deviance = model.Deviance(Sum, Weight, theta), isOut = deviance > budget, height = T.Sqrt(T.Max(deviance, T.Of(0)));
            (inside, outside) = (T.Select(open & ~isOut, theta, inside), T.Select(open & isOut, theta, outside));
            open &= ~(Lanes.Abs(height - target) < target * T.Of(Overshoot));
            theta -= (height - target) * height * model.Variance(theta) * Inverse / (theta - Mean);
        }

        return outward ? outside : inside;
    }
}

/// <summary>
/// What is known of the columns' models when code is compiled. Loops without the counts' calls stay in registers.
/// </summary>
internal interface IModels
{
    static abstract bool AreGaussian { get; }
}

internal readonly struct AllGaussian : IModels
{
    public static bool AreGaussian => true;
}

internal readonly struct AnyModel : IModels
{
    public static bool AreGaussian => false;
}
