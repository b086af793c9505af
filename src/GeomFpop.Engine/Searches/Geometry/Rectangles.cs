using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Pruned;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>R-type testing sets: a hyperrectangle for each candidate, with the operators of the paper's Proposition 3.</summary>
/// <remarks>
/// A rectangle starts as the box around the data, which contains every segment's mean. Each operator makes two passes over the
/// columns. The first finds the deviance at the closest or farthest point, and the second moves each column's sides to roots.
/// </remarks>
internal sealed class Rectangles<T, TModels>(LiveTable live) : ITestingSet<T>
    where T : struct, ILanes<T> where TModels : struct, IModels
{
    /// <summary>A column's deviance is subtracted from the slack and later added back. This covers the rounding.</summary>
    private const double CancellationMargin = 1e-12;

    private readonly ColumnSums[] columns = live.Sums.Columns;
    private readonly int firstSideColumn = live.AddColumns(2 * live.Sums.Columns.Length);

    /// <summary>Delta, less the deviance at the closest or farthest point. It is positive for a point in the set.</summary>
    private Aligned<T> slack;

    /// <summary>The rectangles' bounds in one column of the series, by slot.</summary>
    [MethodImpl(Hot.Inline)]
    public (double[] Low, double[] High) Sides(int column) =>
        (live.Column(firstSideColumn + 2 * column), live.Column(firstSideColumn + 2 * column + 1));

    [MethodImpl(Hot.Loop)]
    public void Initialise(int slot)
    {
        for (int k = 0; k < columns.Length; k++)
        {
            Sides(k).Low[slot] = columns[k].Lowest;
            Sides(k).High[slot] = columns[k].Highest;
        }
    }

    public void IntersectNewest(Sets<T> newest, T[] alive) => Intersect(newest, newest, alive);

    /// <summary>A rectangle is empty if even its closest point lies outside the future set. Otherwise it shrinks.</summary>
    [MethodImpl(Hot.Loop)]
    public void Intersect(Sets<T> newest, Sets<T> future, T[] alive)
    {
        if (slack.Length < future.OuterDelta.Length)
            slack = new(future.OuterDelta.Length);
        for (int k = 0; k < columns.Length; k++)
            SubtractClosestPoint(k, future, k == 0 ? future.OuterDelta.Span : slack.Span);
        Span<T> slacks = slack.Span;
        for (int v = future.First, end = future.End; v < end; v++)
            alive.At(v) &= ~(slacks.At(v) < T.Of(0));
        for (int k = 0; k < columns.Length; k++)
            IntersectColumn(k, future);
    }

    /// <summary>A rectangle is empty if even its farthest point lies inside the past set. Otherwise it may shrink.</summary>
    [MethodImpl(Hot.Loop)]
    public void Exclude(Sets<T> newest, Sets<T> past, T[] alive)
    {
        if (slack.Length < past.InnerDelta.Length)
            slack = new(past.InnerDelta.Length);
        for (int k = 0; k < columns.Length; k++)
            SubtractFarthestPoint(k, past, k == 0 ? past.InnerDelta.Span : slack.Span);
        Span<T> slacks = slack.Span;
        for (int v = past.First, end = past.End; v < end; v++)
            alive.At(v) &= ~(slacks.At(v) > T.Of(0));
        for (int k = 0; k < columns.Length; k++)
            ExcludeColumn(k, past);
    }

    /// <summary>Subtracts one column's deviance at the closest point from the slack.</summary>
    [MethodImpl(Hot.Loop)]
    private void SubtractClosestPoint(int k, Sets<T> sets, Span<T> slackBefore)
    {
        Span<double> low = Sides(k).Low, high = Sides(k).High;
        Span<Axis<T>> axes = sets.Axes[k].Span;
        Span<T> slackAfter = slack.Span;
        ref readonly MeanFamily family = ref columns[k].Family;
        for (int v = sets.First, end = sets.End; v < end; v++)
        {
            ref Axis<T> axis = ref axes.At(v);
            T closest = axis.ClosestPoint(T.Load(in low.At(v * T.Count)), T.Load(in high.At(v * T.Count)));
            T atClosest = axis.Deviance<TModels>(in family, closest);
            axis.DevianceAtClosest = atClosest;
            slackAfter.At(v) = slackBefore.At(v) - atClosest;
        }
    }

    /// <summary>Moves one column's sides in to the roots, with the other columns at the closest point.</summary>
    [MethodImpl(Hot.Loop)]
    private void IntersectColumn(int k, Sets<T> sets)
    {
        Span<double> lows = Sides(k).Low, highs = Sides(k).High;
        Span<Axis<T>> axes = sets.Axes[k].Span;
        Span<T> slacks = slack.Span;
        ref readonly MeanFamily family = ref columns[k].Family;
        for (int v = sets.First, end = sets.End; v < end; v++)
        {
            ref Axis<T> axis = ref axes.At(v);
            ref double low = ref lows.At(v * T.Count), high = ref highs.At(v * T.Count);
            T budget = T.Max(slacks.At(v) + axis.DevianceAtClosest, T.Of(0));
            (T newLow, T newHigh) = axis.ShrinkToRoots<TModels>(in family, budget, T.Load(in low), T.Load(in high));
            newLow.Store(ref low);
            newHigh.Store(ref high);
        }
    }

    /// <summary>Subtracts one column's deviance at the farthest point, which is at one of its sides, from the slack.</summary>
    [MethodImpl(Hot.Loop)]
    private void SubtractFarthestPoint(int k, Sets<T> sets, Span<T> slackBefore)
    {
        Span<double> low = Sides(k).Low, high = Sides(k).High;
        Span<Axis<T>> axes = sets.Axes[k].Span;
        Span<T> slackAfter = slack.Span;
        ref readonly MeanFamily family = ref columns[k].Family;
        for (int v = sets.First, end = sets.End; v < end; v++)
        {
            ref Axis<T> axis = ref axes.At(v);
            T atLow = axis.Deviance<TModels>(in family, T.Load(in low.At(v * T.Count)));
            T atHigh = axis.Deviance<TModels>(in family, T.Load(in high.At(v * T.Count)));
            axis.DevianceAtLow = atLow;
            axis.DevianceAtHigh = atHigh;
            slackAfter.At(v) = slackBefore.At(v) - T.Max(atLow, atHigh) * T.Of(1 + CancellationMargin);
        }
    }

    /// <summary>Moves a side in to a root if the past set contains it, with the other columns at the farthest point.</summary>
    [MethodImpl(Hot.Loop)]
    private void ExcludeColumn(int k, Sets<T> sets)
    {
        Span<double> lows = Sides(k).Low, highs = Sides(k).High;
        Span<Axis<T>> axes = sets.Axes[k].Span;
        Span<T> slacks = slack.Span;
        ref readonly MeanFamily family = ref columns[k].Family;
        for (int v = sets.First, end = sets.End; v < end; v++)
        {
            ref Axis<T> axis = ref axes.At(v);
            T budget = slacks.At(v) + T.Max(axis.DevianceAtLow, axis.DevianceAtHigh);
            T lowMoves = axis.DevianceAtLow < budget;
            T highMoves = axis.DevianceAtHigh < budget;
            if ((lowMoves | highMoves).Bits == 0)
                continue;
            ref double low = ref lows.At(v * T.Count), high = ref highs.At(v * T.Count);
            T oldLow = T.Load(in low);
            T oldHigh = T.Load(in high);
            T from = T.Select(lowMoves, oldLow, oldHigh);
            T towards = T.Select(lowMoves, oldHigh, oldLow);
            T onlyOneMoves = (lowMoves | highMoves) & ~(lowMoves & highMoves);
            T moved = axis.MoveToRoot<TModels>(in family, budget, from, towards, onlyOneMoves);
            T.Select(lowMoves, T.Min(moved, oldHigh), oldLow).Store(ref low);
            T.Select(highMoves, T.Max(moved, oldLow), oldHigh).Store(ref high);
        }
    }
}
