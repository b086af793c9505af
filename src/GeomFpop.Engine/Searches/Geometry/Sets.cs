using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Pruned;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>An S-type set for each live candidate (paper, Definition 1).</summary>
/// <remarks>
/// Two candidates share the set of means at which the older is no worse than the newer. It is a future set of the older one and
/// a past set of the newer. Those are the means at which the deviance of the rows between the two is at most Delta. A deviance
/// is measured from the rows' least cost, so Delta here is the paper's Delta less that cost.
/// Arrays are indexed by vector of candidates, <c>v</c>, and each loop runs over the vectors of one column, <c>k</c>.
/// </remarks>
internal sealed class Sets<T>(LiveTable live) where T : struct, ILanes<T>
{
    /// <summary>Delta is widened and narrowed by this share of itself, beside the bounds on its rounding.</summary>
    private const double RelativeTolerance = 1e-6;

    /// <summary>A Delta that no deviance reaches. It is finite, so that sums and products of it are still numbers.</summary>
    private const double WholeSpaceDelta = 1e290;

    private const double EmptySetDelta = -1;

    private readonly bool isWide = live.Sums.IsWide;

    /// <summary>With the relative tolerance, this covers the rounding of the means.</summary>
    /// <remarks>
    /// An error in a mean that adds b to the deviance at the minimal point adds up to 2 sqrt(b Delta) at the set's border.
    /// For any r, that is at most b / r + r Delta.
    /// </remarks>
    private readonly double meanTolerance = live.Sums.MeanRounding / RelativeTolerance;

    private Aligned<(T Length, T InverseLength)> segmentLengths;

    /// <summary>The sets' terms, by column and then by vector.</summary>
    public Aligned<Axis<T>>[] Axes { get; private set; } = [];

    /// <summary>Delta rounded up, which gives a set that contains the true one. Tests of future sets use it.</summary>
    public Aligned<T> OuterDelta { get; private set; }

    /// <summary>Delta rounded down, which gives a set that lies within the true one. Tests of past sets use it.</summary>
    public Aligned<T> InnerDelta { get; private set; }

    /// <summary>The first vector that is loaded.</summary>
    public int First { get; private set; }

    /// <summary>The vector after the last one that is loaded.</summary>
    public int End { get; private set; }

    /// <summary>Loads each candidate's newest future set, which it shares with the newcomer.</summary>
    [MethodImpl(Hot.Loop)]
    public void LoadNewest()
    {
        var pairing = new WithNewcomer<T>(live.Rows, live.Count);
        Load<WithNewcomer<T>, ToSlot<T>>(pairing, 0, live.Count);
    }

    /// <summary>Loads the future sets shared with later partners. A slot that is its own partner gets the whole space.</summary>
    [MethodImpl(Hot.Loop)]
    public void LoadFuture(int[] partners, int endSlot) => Load<WithLater<T>, Partnered<T>>(new(live.Rows, partners), 0, endSlot);

    /// <summary>Loads the past sets shared with earlier partners. A slot that is its own partner gets the empty set.</summary>
    [MethodImpl(Hot.Loop)]
    public void LoadPast(int[] partners, int firstSlot) =>
        Load<WithEarlier<T>, Partnered<T>>(new(live.Rows, partners), firstSlot, live.Count);

    /// <summary>Delta is a difference of entries less a cost. It is added up in <see cref="OuterDelta"/>, then rounded.</summary>
    [MethodImpl(Hot.Inline)]
    private void Load<TPairing, TSegments>(TPairing pairing, int firstSlot, int endSlot)
        where TPairing : struct, IPairing<T, TSegments> where TSegments : struct, ISegments<T>
    {
        First = firstSlot / T.Count;
        End = (endSlot + T.Count - 1) / T.Count;
        if (OuterDelta.Length <= End)
            Grow();
        LoadLengthsAndEntries<TPairing, TSegments>(pairing);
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
        AllowForRounding();
    }

    [MethodImpl(Hot.Loop)]
    private void LoadLengthsAndEntries<TPairing, TSegments>(TPairing pairing)
        where TPairing : struct, IPairing<T, TSegments> where TSegments : struct, ISegments<T>
    {
        double[] entry = live.Entry;
        Span<T> delta = OuterDelta.Span;
        Span<(T, T)> lengths = segmentLengths.Span;
        for (int v = First, end = End; v < end; v++)
        {
            TSegments segments = pairing.From(v * T.Count);
            T length = segments.Length;
            lengths.At(v) = (length, T.Of(1) / T.Positive(length));
            delta.At(v) = segments.AtEnd(entry) - segments.AtStart(entry);
        }
    }

    /// <summary>Loads a Gaussian column with unit weights, whose weight is the length that all columns share.</summary>
    [MethodImpl(Hot.Loop)]
    private void LoadPlainColumn<TPairing, TSegments>(TPairing pairing, double[] prefix, Span<Axis<T>> axes)
        where TPairing : struct, IPairing<T, TSegments> where TSegments : struct, ISegments<T>
    {
        Span<T> delta = OuterDelta.Span;
        Span<(T Length, T InverseLength)> lengths = segmentLengths.Span;
        for (int v = First, end = End; v < end; v++)
        {
            TSegments segments = pairing.From(v * T.Count);
            ref Axis<T> axis = ref axes.At(v);
            T sum = segments.AtEnd(prefix) - segments.AtStart(prefix);
            T inverseLength = lengths.At(v).InverseLength;
            T mean = sum * inverseLength;
            axis.Weight = lengths.At(v).Length;
            axis.InverseWeight = inverseLength;
            axis.Mean = mean;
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
            axis.Sum = column.SumOf<T, TSegments>(segments);
            axis.Weight = column.WeightOf<T, TSegments>(segments);
            axis.InverseWeight = T.Of(1) / T.Positive(axis.Weight);
            axis.Mean = axis.Sum * axis.InverseWeight;

            // Costs are measured from the column's centre, so the deviance there is minus the segment's cost.
            if (!isWide)
                OuterDelta[v] += axis.Deviance<AnyModel>(in column.Family, T.Of(column.Centre));
        }
    }

    [MethodImpl(Hot.Loop)]
    private void SubtractWideCosts<TPairing, TSegments>(TPairing pairing)
        where TPairing : struct, IPairing<T, TSegments> where TSegments : struct, ISegments<T>
    {
        for (int v = First; v < End; v++)
            OuterDelta[v] -= WideCost.Over(live.Sums).Of<T, TSegments>(pairing.From(v * T.Count));
    }

    /// <summary>Turns the computed Delta into its outer and inner bounds.</summary>
    [MethodImpl(Hot.Loop)]
    private void AllowForRounding()
    {
        Span<T> outer = OuterDelta.Span, inner = InnerDelta.Span;
        Span<(T Length, T)> lengths = segmentLengths.Span;
        T absoluteTolerance = T.Of(live.Tolerance + meanTolerance);
        for (int v = First, end = End; v < end; v++)
        {
            T delta = outer.At(v);
            T tolerance = absoluteTolerance + T.Of(RelativeTolerance) * Lanes.Abs(delta);
            T hasPartner = lengths.At(v).Length > T.Of(0);
            outer.At(v) = T.Select(hasPartner, delta + tolerance, T.Of(WholeSpaceDelta));
            inner.At(v) = T.Select(hasPartner, delta - tolerance, T.Of(EmptySetDelta));
        }
    }

    private void Grow()
    {
        int size = 2 * End + 2;
        OuterDelta = new(size);
        InnerDelta = new(size);
        segmentLengths = new(size);
        Axes = Array.ConvertAll(live.Sums.Columns, _ => new Aligned<Axis<T>>(size));
    }
}
