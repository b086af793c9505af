using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>A cost, or a little less. That serves every test that only rules candidates out.</summary>
/// <remarks>
/// For counts it is taken from each column's <see cref="Tangent"/>, without logarithms. A segment whose mean is too far from the
/// tangents' for that gets its true cost, and so does every segment where costs are cheap.
/// </remarks>
internal readonly struct Underestimate<TCost>(Sums sums, double scale) where TCost : struct, ICost<TCost>
{
    /// <summary>The most by which a cost is underestimated: little beside a penalty, and about what noise moves it by.</summary>
    private readonly double slack = Math.Min(scale / 10, 3);

    private readonly TCost cost = TCost.Over(sums);
    private readonly Tangent[] tangents = TCost.HasTangents ? Array.ConvertAll(sums.Columns, column => new Tangent(column)) : [];

    /// <summary>Makes the estimates closest for means near that of this segment.</summary>
    [MethodImpl(Hot.Inline)]
    public void Focus(int start, int end)
    {
        if (!TCost.HasTangents)
            return;
        foreach (ref Tangent tangent in tangents.AsSpan())
            tangent.Follow(new(start, end), 1e-4 * slack);
    }

    [MethodImpl(Hot.Inline)]
    public T Of<T, TSpans>(TSpans spans) where T : struct, ILanes<T> where TSpans : struct, ISpans<T>
    {
        if (!TCost.HasTangents)
            return cost.Of<T, TSpans>(spans);
        T estimate = Rough<T, TSpans>(spans, out T doubt), close = doubt < T.Of(slack);
        return Lanes.All(close) ? estimate : T.Select(close, estimate, Exact<T, TSpans>(cost, spans));
    }

    /// <summary>The tangents' estimate, however far below the cost, and the most by which it may be. Both may be NaN.</summary>
    [MethodImpl(Hot.Inline)]
    public T Rough<T, TSpans>(TSpans spans, out T doubt) where T : struct, ILanes<T> where TSpans : struct, ISpans<T>
    {
        T estimate = doubt = T.Of(0);
        foreach (ref Tangent tangent in tangents.AsSpan())
        {
            estimate -= tangent.MostDeviance(spans, out T excess);
            doubt += excess;
        }

        return estimate;
    }

    [MethodImpl(Hot.Loop)]
    private static T Exact<T, TSpans>(TCost cost, TSpans spans) where T : struct, ILanes<T> where TSpans : struct, ISpans<T> =>
        cost.Of<T, TSpans>(spans);
}
