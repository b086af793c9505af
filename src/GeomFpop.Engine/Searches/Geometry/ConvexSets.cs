using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>S-type testing sets of any model, with the hyperplane and half-space tests of the paper's appendix C.</summary>
/// <remarks>
/// Two sets s1 ≤ 0 and s2 ≤ 0 are apart, or nested, when each lies on the proper side of their hyperplane. The point of a set
/// that reaches furthest towards that hyperplane minimises a mix of s1 and s2, so it is a mix of their means. Bisection finds
/// the mix. Only the value of the mixed function prunes, and that is a proof at any mix: stopping early keeps the candidate.
/// Where columns differ in their weights there is no hyperplane, and the same proof is a weaker test.
/// </remarks>
internal sealed class ConvexSets<T>(ColumnSums[] columns) : ITestingSet<T> where T : struct, ILanes<T>
{
    private const int Bisections = 14;

    public void Intersect(Sets<T> newest, Sets<T> future, T[] alive)
    {
        for (int v = future.First; v < future.End; v++)
            alive[v] &= ~AreApart(newest, future, v);
    }

    public void Exclude(Sets<T> newest, Sets<T> past, T[] alive)
    {
        for (int v = past.First; v < past.End; v++)
            alive[v] &= ~IsInside(newest, past, v);
    }

    /// <summary>The sets are apart if u s1 + (1 - u) s2 is positive everywhere for some u between 0 and 1.</summary>
    [MethodImpl(Hot.Loop)]
    private T AreApart(Sets<T> newest, Sets<T> future, int v)
    {
        T zero = T.Of(0), apart = future.Outer[v] < zero, open = ~apart, u = T.Of(0.5);
        for (int i = 0; i < Bisections && open.Bits != 0; i++)
        {
            (T s1, T s2) = AtMix(v, newest, u, future, T.Of(1) - u);
            (s1, s2) = (s1 - newest.Outer[v], s2 - future.Outer[v]);
            apart |= open & (u * s1 + (T.Of(1) - u) * s2 > zero);
            open &= ~apart & ((s1 > zero) | (s2 > zero));
            u += T.Select(s1 > s2, T.Of(0.25), T.Of(-0.25)) * T.Of(1.0 / (1 << i));
        }

        return apart;
    }

    /// <summary>The first set lies in the second if s1 - x s2 is positive everywhere for some x above 0.</summary>
    [MethodImpl(Hot.Loop)]
    private T IsInside(Sets<T> newest, Sets<T> past, int v)
    {
        T zero = T.Of(0), limit = LargestMix(newest, past, v), inside = zero, u = T.Of(0.5);
        T open = (past.Inner[v] > zero) & (limit > zero);
        for (int i = 0; i < Bisections && open.Bits != 0; i++)
        {
            (T s1, T s2) = AtMix(v, newest, T.Of(1), past, zero - u * limit);
            (s1, s2) = (s1 - newest.Outer[v], s2 - past.Inner[v]);
            inside |= open & (s1 - u * limit * s2 > T.Of(1e-12) * Lanes.Abs(s1));
            open &= ~inside & ((s1 > zero) | (s2 < zero));
            u += T.Select(s1 > zero, T.Of(-0.25), T.Of(0.25)) * T.Of(1.0 / (1 << i));
        }

        return inside;
    }

    /// <summary>
    /// Up to this x, s1 - x s2 has a minimum: in each column a positive weight is left, and a count that is not negative.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    private T LargestMix(Sets<T> one, Sets<T> other, int v)
    {
        T limit = T.Of(1e100);
        for (int k = 0; k < columns.Length; k++)
        {
            limit = Tighten(limit, one.Axes[k][v].Weight, other.Axes[k][v].Weight);
            if (!columns[k].Family.IsGaussian)
                limit = Tighten(limit, one.Axes[k][v].Sum, other.Axes[k][v].Sum);
        }

        return limit;
    }

    [MethodImpl(Hot.Inline)]
    private static T Tighten(T limit, T have, T take) => T.Select(take > T.Of(0), T.Min(limit, have / T.Positive(take)), limit);

    /// <summary>Both deviances, at the point that minimises their sum with these factors.</summary>
    [MethodImpl(Hot.Loop)]
    private (T One, T Other) AtMix(int v, Sets<T> one, T oneFactor, Sets<T> other, T otherFactor)
    {
        T first = T.Of(0), second = T.Of(0);
        for (int k = 0; k < columns.Length; k++)
        {
            ref readonly Axis<T> a = ref one.Axes[k][v], b = ref other.Axes[k][v];
            T weight = oneFactor * a.Weight + otherFactor * b.Weight;
            T theta = columns[k].Family.IsGaussian
                ? a.Mean + otherFactor * b.Weight * (b.Mean - a.Mean) / T.Positive(weight)
                : (oneFactor * a.Sum + otherFactor * b.Sum) / T.Positive(weight);
            first += a.Deviance<AnyModel>(in columns[k].Family, theta);
            second += b.Deviance<AnyModel>(in columns[k].Family, theta);
        }

        return (first, second);
    }
}
