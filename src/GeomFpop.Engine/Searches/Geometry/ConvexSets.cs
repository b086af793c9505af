using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>S-type testing sets of any model, with the hyperplane and half-space tests of the paper's appendix C.</summary>
/// <remarks>
/// <para>
/// Two sets s1 ≤ 0 and s2 ≤ 0 are disjoint, or nested, when each lies on the proper side of their hyperplane. The point of a set
/// that reaches furthest towards that hyperplane minimises a mix of s1 and s2, so it is a mix of their means. Bisection finds the
/// mix. A candidate is pruned only if the minimum of the mix is positive. That is a proof for any mix, so a bisection that stops
/// early is safe. Columns with different weights have no hyperplane: the test is then still safe, but prunes less.
/// </para>
/// <para>
/// In this dual form, the sets are disjoint if u s1 + (1 - u) s2 is positive everywhere, for some u between 0 and 1. The first
/// lies in the second if s1 - x s2 is positive everywhere, for some x above 0.
/// </para>
/// </remarks>
internal sealed class ConvexSets<T>(ColumnSums[] columns) : ITestingSet<T> where T : struct, ILanes<T>
{
    private const int Bisections = 14;

    /// <summary>A difference must exceed this share of its terms to count as positive, which covers its rounding.</summary>
    private const double CancellationMargin = 1e-12;

    /// <summary>Stands for a factor that no column limits. It is finite, so that it can be bisected.</summary>
    private const double UnlimitedFactor = 1e100;

    public void Intersect(Sets<T> newest, Sets<T> future, T[] alive)
    {
        for (int v = future.First; v < future.End; v++)
            alive[v] &= ~AreDisjoint(newest, future, v);
    }

    public void Exclude(Sets<T> newest, Sets<T> past, T[] alive)
    {
        for (int v = past.First; v < past.End; v++)
            alive[v] &= ~IsInside(newest, past, v);
    }

    /// <summary>The sets are disjoint if u s1 + (1 - u) s2 is positive everywhere for some u between 0 and 1.</summary>
    [MethodImpl(Hot.Loop)]
    private T AreDisjoint(Sets<T> newest, Sets<T> future, int v)
    {
        T zero = T.Of(0);
        T disjoint = future.OuterDelta[v] < zero;
        T undecided = ~disjoint;
        T u = T.Of(0.5);
        for (int i = 0; i < Bisections && undecided.Bits != 0; i++)
        {
            (T s1, T s2) = DeviancesAtMinimum(v, newest, u, future, T.Of(1) - u);
            s1 -= newest.OuterDelta[v];
            s2 -= future.OuterDelta[v];
            disjoint |= undecided & (u * s1 + (T.Of(1) - u) * s2 > zero);

            // A point that lies in both sets shows that they meet.
            undecided &= ~disjoint & ((s1 > zero) | (s2 > zero));
            u += T.Select(s1 > s2, T.Of(0.25), T.Of(-0.25)) * T.Of(1.0 / (1 << i));
        }

        return disjoint;
    }

    /// <summary>The first set lies in the second if s1 - x s2 is positive everywhere for some x above 0.</summary>
    [MethodImpl(Hot.Loop)]
    private T IsInside(Sets<T> newest, Sets<T> past, int v)
    {
        // The bisection is over u, where x = u * limit.
        T zero = T.Of(0);
        T limit = LargestFactor(newest, past, v);
        T inside = zero;
        T u = T.Of(0.5);
        T undecided = (past.InnerDelta[v] > zero) & (limit > zero);
        for (int i = 0; i < Bisections && undecided.Bits != 0; i++)
        {
            (T s1, T s2) = DeviancesAtMinimum(v, newest, T.Of(1), past, zero - u * limit);
            s1 -= newest.OuterDelta[v];
            s2 -= past.InnerDelta[v];
            inside |= undecided & (s1 - u * limit * s2 > T.Of(CancellationMargin) * Lanes.Abs(s1));

            // A point of the first set that lies outside the second shows that they are not nested.
            undecided &= ~inside & ((s1 > zero) | (s2 < zero));
            u += T.Select(s1 > zero, T.Of(-0.25), T.Of(0.25)) * T.Of(1.0 / (1 << i));
        }

        return inside;
    }

    /// <summary>The largest x for which s1 - x s2 has a minimum.</summary>
    /// <remarks>Each column of the mix must keep a positive weight, and no negative sum of counts or of failures.</remarks>
    [MethodImpl(Hot.Inline)]
    private T LargestFactor(Sets<T> one, Sets<T> other, int v)
    {
        T limit = T.Of(UnlimitedFactor);
        for (int k = 0; k < columns.Length; k++)
        {
            ref readonly Axis<T> a = ref one.Axes[k][v], b = ref other.Axes[k][v];
            limit = LimitToRatio(limit, a.Weight, b.Weight);
            if (!columns[k].Family.IsGaussian)
                limit = LimitToRatio(limit, a.Sum, b.Sum);
            if (columns[k].Family.IsProportion)
                limit = LimitToRatio(limit, a.Weight - a.Sum, b.Weight - b.Sum);
        }

        return limit;
    }

    [MethodImpl(Hot.Inline)]
    private static T LimitToRatio(T limit, T numerator, T denominator) =>
        T.Select(denominator > T.Of(0), T.Min(limit, numerator / T.Positive(denominator)), limit);

    /// <summary>Returns both sets' deviances at the point that minimises their mix with these factors.</summary>
    [MethodImpl(Hot.Loop)]
    private (T One, T Other) DeviancesAtMinimum(int v, Sets<T> one, T oneFactor, Sets<T> other, T otherFactor)
    {
        T oneDeviance = T.Of(0), otherDeviance = T.Of(0);
        for (int k = 0; k < columns.Length; k++)
        {
            ref readonly Axis<T> a = ref one.Axes[k][v], b = ref other.Axes[k][v];
            T weight = oneFactor * a.Weight + otherFactor * b.Weight;
            T theta = columns[k].Family.IsGaussian
                ? a.Mean + otherFactor * b.Weight * (b.Mean - a.Mean) / T.Positive(weight)
                : (oneFactor * a.Sum + otherFactor * b.Sum) / T.Positive(weight);
            oneDeviance += a.Deviance<AnyModel>(in columns[k].Family, theta);
            otherDeviance += b.Deviance<AnyModel>(in columns[k].Family, theta);
        }

        return (oneDeviance, otherDeviance);
    }
}
