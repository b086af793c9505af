using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Pruned;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>
/// R-type testing sets (paper, section 3.2). Each starts as the box round the data, which holds every segment's mean.
/// </summary>
internal sealed class Rectangles<T, TModels>(LiveTable live) : ITestingSet<T>
    where T : struct, ILanes<T> where TModels : struct, IModels
{
    private readonly ColumnSums[] columns = live.Sums.Columns;
    private readonly int firstSide = live.AddColumns(2 * live.Sums.Columns.Length);

    /// <summary>Delta, less the deviance at the closest or farthest point.</summary>
    private Aligned<T> room;

    [MethodImpl(Hot.Inline)]
    public (double[] Low, double[] High) Sides(int column) =>
        (live.Column(firstSide + 2 * column), live.Column(firstSide + 2 * column + 1));

    [MethodImpl(Hot.Loop)]
    public void Admit(int slot)
    {
        for (int k = 0; k < columns.Length; k++)
            (Sides(k).Low[slot], Sides(k).High[slot]) = (columns[k].Lowest, columns[k].Highest);
    }

    public void Begin(Sets<T> newest, T[] alive) => Intersect(newest, newest, alive);

    /// <summary>Each side moves in to a root, with the other columns at the closest point.</summary>
    [MethodImpl(Hot.Loop)]
    public void Intersect(Sets<T> newest, Sets<T> future, T[] alive)
    {
        room = future.Outer.Length > room.Length ? new(future.Outer.Length) : room;
        for (int k = 0; k < columns.Length; k++)
            TakeClosest(k, future, k == 0 ? future.Outer.Span : room.Span);
        Span<T> left = room.Span;
        for (int v = future.First, end = future.End; v < end; v++)
            alive.At(v) &= ~(left.At(v) < T.Of(0));
        for (int k = 0; k < columns.Length; k++)
            Clip(k, future);
    }

    /// <summary>
    /// A side that lies within the past set, even with the other columns at the farthest point, moves in to a root.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Exclude(Sets<T> newest, Sets<T> past, T[] alive)
    {
        room = past.Inner.Length > room.Length ? new(past.Inner.Length) : room;
        for (int k = 0; k < columns.Length; k++)
            TakeFarthest(k, past, k == 0 ? past.Inner.Span : room.Span);
        Span<T> left = room.Span;
        for (int v = past.First, end = past.End; v < end; v++)
            alive.At(v) &= ~(left.At(v) > T.Of(0));
        for (int k = 0; k < columns.Length; k++)
            Carve(k, past);
    }

    [MethodImpl(Hot.Loop)]
    private void TakeClosest(int k, Sets<T> sets, Span<T> before)
    {
        Span<double> low = Sides(k).Low, high = Sides(k).High;
        Span<Axis<T>> axes = sets.Axes[k].Span;
        Span<T> after = room.Span;
        ref readonly MeanFamily model = ref columns[k].Family;
        for (int v = sets.First, end = sets.End; v < end; v++)
        {
            ref Axis<T> axis = ref axes.At(v);
            T closest = T.Min(T.Max(axis.Mean, T.Load(in low.At(v * T.Count))), T.Load(in high.At(v * T.Count)));
            after.At(v) = before.At(v) - (axis.AtLow = axis.Deviance<TModels>(in model, closest));
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Clip(int k, Sets<T> sets)
    {
        Span<double> lows = Sides(k).Low, highs = Sides(k).High;
        Span<Axis<T>> axes = sets.Axes[k].Span;
        Span<T> left = room.Span;
        ref readonly MeanFamily model = ref columns[k].Family;
        for (int v = sets.First, end = sets.End; v < end; v++)
        {
            ref Axis<T> axis = ref axes.At(v);
            ref double low = ref lows.At(v * T.Count), high = ref highs.At(v * T.Count);
            T budget = T.Max(left.At(v) + axis.AtLow, T.Of(0));
            (T newLow, T newHigh) = axis.Clip<TModels>(in model, budget, T.Load(in low), T.Load(in high));
            newLow.Store(ref low);
            newHigh.Store(ref high);
        }
    }

    /// <summary>A column's own share is added back later. The factor covers what that cancels.</summary>
    [MethodImpl(Hot.Loop)]
    private void TakeFarthest(int k, Sets<T> sets, Span<T> before)
    {
        Span<double> low = Sides(k).Low, high = Sides(k).High;
        Span<Axis<T>> axes = sets.Axes[k].Span;
        Span<T> after = room.Span;
        ref readonly MeanFamily model = ref columns[k].Family;
        for (int v = sets.First, end = sets.End; v < end; v++)
        {
            ref Axis<T> axis = ref axes.At(v);
            T atLow = axis.Deviance<TModels>(in model, T.Load(in low.At(v * T.Count)));
            T atHigh = axis.Deviance<TModels>(in model, T.Load(in high.At(v * T.Count)));
            (axis.AtLow, axis.AtHigh) = (atLow, atHigh);
            after.At(v) = before.At(v) - T.Max(atLow, atHigh) * T.Of(1 + 1e-12);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Carve(int k, Sets<T> sets)
    {
        Span<double> lows = Sides(k).Low, highs = Sides(k).High;
        Span<Axis<T>> axes = sets.Axes[k].Span;
        Span<T> left = room.Span;
        ref readonly MeanFamily model = ref columns[k].Family;
        for (int v = sets.First, end = sets.End; v < end; v++)
        {
            ref Axis<T> axis = ref axes.At(v);
            T budget = left.At(v) + T.Max(axis.AtLow, axis.AtHigh);
            T lowMoves = axis.AtLow < budget, highMoves = axis.AtHigh < budget;
            if ((lowMoves | highMoves).Bits == 0)
                continue;
            ref double low = ref lows.At(v * T.Count), high = ref highs.At(v * T.Count);
            (T oldLow, T oldHigh) = (T.Load(in low), T.Load(in high));
            (T from, T towards) = (T.Select(lowMoves, oldLow, oldHigh), T.Select(lowMoves, oldHigh, oldLow));
            T moved = axis.Advance<TModels>(in model, budget, from, towards, (lowMoves | highMoves) & ~(lowMoves & highMoves));
            T.Select(lowMoves, T.Min(moved, oldHigh), oldLow).Store(ref low);
            T.Select(highMoves, T.Max(moved, oldLow), oldHigh).Store(ref high);
        }
    }
}
