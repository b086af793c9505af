using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Pruned;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>One S-type set for each lane: the means at which an older candidate is no worse than a newer one.</summary>
/// <remarks>
/// The set holds the means where the deviance of the rows between the two is at most Delta. Rounding blurs Delta, so it is
/// kept twice: tests use <see cref="Outer"/> to say where a candidate may live, and <see cref="Inner"/> where it cannot.
/// </remarks>
internal sealed class Sets<T>(int columns) where T : struct, ILanes<T>
{
    private const double RelativeTolerance = 1e-6;

    public Axis<T>[] Axes { get; } = new Axis<T>[columns];

    public T Outer { get; private set; }

    public T Inner { get; private set; }

    /// <summary>Becomes the sets between successive candidates and the newcomer.</summary>
    [MethodImpl(Hot.Loop)]
    public void LoadNewest(LiveTable live, int slot)
    {
        LoadAxes(live.Sums, new ToSlot<T>(live.Rows, slot, live.Count));
        SetDelta(live, T.Load(in live.Gaps.At(slot)));
    }

    /// <summary>Becomes the future sets shared with later partners. A candidate that is its own partner gets all of space.</summary>
    [MethodImpl(Hot.Loop)]
    public void LoadFuture(LiveTable live, int slot, int[] partners)
    {
        T isReal = Load(live, new(live.Rows, slot, partners, areLater: true));
        Outer = T.Select(isReal, Outer, T.Of(1e290));
    }

    /// <summary>Becomes the past sets shared with earlier partners. A candidate that is its own partner gets the empty set.</summary>
    [MethodImpl(Hot.Loop)]
    public void LoadPast(LiveTable live, int slot, int[] partners)
    {
        T isReal = Load(live, new(live.Rows, slot, partners, areLater: false));
        Inner = T.Select(isReal, Inner, T.Of(-1));
    }

    [MethodImpl(Hot.Inline)]
    private T Load(LiveTable live, Partnered<T> spans)
    {
        Sums sums = live.Sums;
        T length = LoadAxes(sums, spans), cost = T.Of(0);
        if (sums.IsWide)
        {
            cost = WideCost.Over(sums).Of<T, Partnered<T>>(spans);
        }
        else
        {
            for (int k = 0; k < Axes.Length; k++)
                cost -= Axes[k].Deviance(in sums.Columns[k], T.Of(sums.Columns[k].Centre));
        }

        SetDelta(live, spans.AtEnd(live.Entry) - spans.AtStart(live.Entry) - cost);
        return length > T.Of(0);
    }

    [MethodImpl(Hot.Inline)]
    private T LoadAxes<TSpans>(Sums sums, TSpans spans) where TSpans : struct, ISpans<T>
    {
        T length = spans.Length, perRow = T.Of(1) / T.Positive(length);
        for (int k = 0; k < Axes.Length; k++)
        {
            ref readonly SumColumn column = ref sums.Columns[k];
            ref Axis<T> axis = ref Axes[k];
            (axis.Weight, axis.Inverse) = (length, perRow);
            if (column.Weight is not null)
                LoadWeight(in column, spans, ref axis);
            axis.Sum = column.SumOf<T, TSpans>(spans);
            axis.Mean = axis.Sum * axis.Inverse;
        }

        return length;
    }

    [MethodImpl(Hot.Loop)]
    private static void LoadWeight<TSpans>(in SumColumn column, TSpans spans, ref Axis<T> axis) where TSpans : struct, ISpans<T>
    {
        axis.Weight = column.WeightOf<T, TSpans>(spans);
        axis.Inverse = T.Of(1) / T.Positive(axis.Weight);
    }

    /// <summary>An error b in a deviance's second order gives 2 sqrt(b Delta) in its first, which is at most the sum here.</summary>
    [MethodImpl(Hot.Inline)]
    private void SetDelta(LiveTable live, T delta)
    {
        T tolerance = T.Of(live.Tolerance + live.Sums.Blur / RelativeTolerance) + T.Of(RelativeTolerance) * Lanes.Abs(delta);
        (Outer, Inner) = (delta + tolerance, delta - tolerance);
    }
}
