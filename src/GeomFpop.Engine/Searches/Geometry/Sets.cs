using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Pruned;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>An S-type set for each live candidate: the means at which an older candidate is no worse than a newer one.</summary>
/// <remarks>
/// The set holds the means where the deviance of the rows between the two is at most Delta. Rounding blurs Delta, so it is
/// kept twice: tests use <see cref="Outer"/> to say where a candidate may live, and <see cref="Inner"/> where it cannot.
/// Arrays here are indexed by vector, and loops run over the vectors of one column at a time.
/// </remarks>
internal sealed class Sets<T>(LiveTable live) where T : struct, ILanes<T>
{
    private const double RelativeTolerance = 1e-6;

    private readonly bool isWide = live.Sums.IsWide;
    private readonly double blur = live.Sums.MeanRounding / RelativeTolerance;
    private Aligned<(T Length, T Inverse)> lengths;

    /// <summary>By column, then by vector.</summary>
    public Aligned<Axis<T>>[] Axes { get; private set; } = [];

    public Aligned<T> Outer { get; private set; }

    public Aligned<T> Inner { get; private set; }

    /// <summary>The first vector that is loaded.</summary>
    public int First { get; private set; }

    /// <summary>The vector after the last one that is loaded.</summary>
    public int End { get; private set; }

    /// <summary>Becomes the sets between every candidate and the newcomer.</summary>
    [MethodImpl(Hot.Loop)]
    public void LoadNewest()
    {
        var pairing = new WithNewcomer<T>(live.Rows, live.Count);
        Load<WithNewcomer<T>, ToSlot<T>>(pairing, 0, live.Count);
    }

    /// <summary>
    /// Becomes the future sets shared with later partners. A candidate that is its own partner gets all of space.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void LoadFuture(int[] partners, int endSlot) => Load<WithLater<T>, Partnered<T>>(new(live.Rows, partners), 0, endSlot);

    /// <summary>
    /// Becomes the past sets shared with earlier partners. A candidate that is its own partner gets the empty set.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void LoadPast(int[] partners, int firstSlot) =>
        Load<WithEarlier<T>, Partnered<T>>(new(live.Rows, partners), firstSlot, live.Count);

    [MethodImpl(Hot.Inline)]
    private void Load<TPairing, TSegments>(TPairing pairing, int firstSlot, int endSlot)
        where TPairing : struct, IPairing<T, TSegments> where TSegments : struct, ISegments<T>
    {
        (First, End) = (firstSlot / T.Count, (endSlot + T.Count - 1) / T.Count);
        if (Outer.Length <= End)
            Grow();
        LoadLengths<TPairing, TSegments>(pairing);
        ColumnSums[] columns = live.Sums.Columns;
        for (int k = 0; k < columns.Length; k++)
        {
            if (columns[k] is { Family.IsGaussian: true, Weight: null } && !isWide)
                LoadPlainColumn<TPairing, TSegments>(pairing, columns[k].Sum, Axes[k].Span);
            else
                LoadColumn<TPairing, TSegments>(pairing, in columns[k], Axes[k].Span);
        }

        if (isWide)
            SubtractWideCosts<TPairing, TSegments>(pairing);
        Blur();
    }

    /// <summary>Delta is a difference of entries less a cost. It is gathered in <see cref="Outer"/>.</summary>
    [MethodImpl(Hot.Loop)]
    private void LoadLengths<TPairing, TSegments>(TPairing pairing)
        where TPairing : struct, IPairing<T, TSegments> where TSegments : struct, ISegments<T>
    {
        double[] entry = live.Entry;
        Span<T> delta = Outer.Span;
        Span<(T, T)> sizes = lengths.Span;
        for (int v = First, end = End; v < end; v++)
        {
            TSegments segments = pairing.From(v * T.Count);
            T length = segments.Length;
            sizes.At(v) = (length, T.Of(1) / T.Positive(length));
            delta.At(v) = segments.AtEnd(entry) - segments.AtStart(entry);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void LoadPlainColumn<TPairing, TSegments>(TPairing pairing, double[] prefix, Span<Axis<T>> axes)
        where TPairing : struct, IPairing<T, TSegments> where TSegments : struct, ISegments<T>
    {
        Span<T> delta = Outer.Span;
        Span<(T Length, T Inverse)> sizes = lengths.Span;
        for (int v = First, end = End; v < end; v++)
        {
            TSegments segments = pairing.From(v * T.Count);
            ref Axis<T> axis = ref axes.At(v);
            T sum = segments.AtEnd(prefix) - segments.AtStart(prefix), inverse = sizes.At(v).Inverse, mean = sum * inverse;
            (axis.Weight, axis.Inverse, axis.Mean) = (sizes.At(v).Length, inverse, mean);
            delta.At(v) += sum * mean;
        }
    }

    [MethodImpl(Hot.Loop)]
    private void LoadColumn<TPairing, TSegments>(TPairing pairing, in ColumnSums column, Span<Axis<T>> axes)
        where TPairing : struct, IPairing<T, TSegments> where TSegments : struct, ISegments<T>
    {
        for (int v = First; v < End; v++)
        {
            TSegments segments = pairing.From(v * T.Count);
            ref Axis<T> axis = ref axes[v];
            (axis.Sum, axis.Weight) = (column.SumOf<T, TSegments>(segments), column.WeightOf<T, TSegments>(segments));
            axis.Inverse = T.Of(1) / T.Positive(axis.Weight);
            axis.Mean = axis.Sum * axis.Inverse;
            if (!isWide)
                Outer[v] += axis.Deviance<AnyModel>(in column.Family, T.Of(column.Centre));
        }
    }

    [MethodImpl(Hot.Loop)]
    private void SubtractWideCosts<TPairing, TSegments>(TPairing pairing)
        where TPairing : struct, IPairing<T, TSegments> where TSegments : struct, ISegments<T>
    {
        for (int v = First; v < End; v++)
            Outer[v] -= WideCost.Over(live.Sums).Of<T, TSegments>(pairing.From(v * T.Count));
    }

    /// <summary>
    /// An error b in a deviance's second order gives 2 sqrt(b Delta) in its first, which is at most the sum here.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void Blur()
    {
        Span<T> outer = Outer.Span, inner = Inner.Span;
        Span<(T Length, T)> sizes = lengths.Span;
        T least = T.Of(live.Tolerance + blur);
        for (int v = First, end = End; v < end; v++)
        {
            T delta = outer.At(v), tolerance = least + T.Of(RelativeTolerance) * Lanes.Abs(delta);
            T isReal = sizes.At(v).Length > T.Of(0);
            (outer.At(v), inner.At(v)) =
                (T.Select(isReal, delta + tolerance, T.Of(1e290)), T.Select(isReal, delta - tolerance, T.Of(-1)));
        }
    }

    private void Grow()
    {
        int size = 2 * End + 2;
        (Outer, Inner, lengths) = (new(size), new(size), new(size));
        Axes = Array.ConvertAll(live.Sums.Columns, _ => new Aligned<Axis<T>>(size));
    }
}
