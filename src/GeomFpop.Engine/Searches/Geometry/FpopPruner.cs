using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Pruned;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>
/// FPOP (Maidstone and others, 2017): with one column, each living zone is kept exactly, as a union of intervals.
/// </summary>
/// <remarks>Every end is rounded outwards, so neighbouring zones overlap a little.</remarks>
internal sealed class FpopPruner<T>(LiveTable live) : IPruner where T : struct, ILanes<T>
{
    private readonly Sets<T> newest = new(live);

    // These columns of the table hold two intervals for each candidate. The outer one contains its newest future set, and the
    // inner one lies within that set.
    private readonly int outerLowColumn = live.AddColumns(1);
    private readonly int outerHighColumn = live.AddColumns(1);
    private readonly int innerLowColumn = live.AddColumns(1);
    private readonly int innerHighColumn = live.AddColumns(1);

    /// <summary>The intervals of all the living zones, from low means to high.</summary>
    private List<ZoneInterval> intervals = [];

    private List<ZoneInterval> nextIntervals = [];
    private int[] slotsAfterRemoval = [];

    [MethodImpl(Hot.Loop)]
    public void Prune()
    {
        newest.LoadNewest();
        for (int v = 0; v < newest.End; v++)
            FindRoots(v, v * T.Count);
        UpdateZones();

        // A candidate lives for as long as it has an interval.
        Span<bool> dead = live.Dead.AsSpan(0, live.Count + 1);
        dead.Fill(true);
        foreach (ZoneInterval interval in intervals)
            dead[interval.Slot] = false;

        // The table is about to close the gaps that the dead leave, so the intervals take their candidates' new slots.
        if (slotsAfterRemoval.Length <= live.Count)
            slotsAfterRemoval = new int[2 * live.Count + 2];
        int kept = 0;
        for (int slot = 0; slot < dead.Length; slot++)
        {
            slotsAfterRemoval[slot] = kept;
            kept += dead[slot] ? 0 : 1;
        }

        foreach (ref ZoneInterval interval in CollectionsMarshal.AsSpan(intervals))
            interval.Slot = slotsAfterRemoval[interval.Slot];
    }

    /// <summary>Finds the outer and inner intervals of one vector of candidates.</summary>
    [MethodImpl(Hot.Loop)]
    private void FindRoots(int v, int slot)
    {
        ref readonly ColumnSums column = ref live.Sums.Columns[0];
        ref readonly MeanFamily family = ref column.Family;
        ref readonly Axis<T> axis = ref newest.Axes[0][v];
        T lowest = T.Of(column.Lowest);
        T highest = T.Of(column.Highest);
        T innerDelta = newest.InnerDelta[v];
        T outerDelta = T.Max(newest.OuterDelta[v], T.Of(0));
        (T outerLow, T outerHigh) = axis.ShrinkToRoots<AnyModel>(in family, outerDelta, lowest, highest);
        outerLow.Store(ref live.Column(outerLowColumn).At(slot));
        outerHigh.Store(ref live.Column(outerHighColumn).At(slot));

        // An empty inner interval is stored with a low end of infinity.
        T hasInner = innerDelta > T.Of(0);
        T closest = axis.ClosestPoint(lowest, highest);
        T containsLowest = axis.Deviance<AnyModel>(in family, lowest) < innerDelta;
        T containsHighest = axis.Deviance<AnyModel>(in family, highest) < innerDelta;
        T lowRoot = axis.MoveToRoot<AnyModel>(in family, innerDelta, closest, lowest, hasInner & ~containsLowest);
        T innerLow = T.Select(containsLowest, lowest, lowRoot);
        T highRoot = axis.MoveToRoot<AnyModel>(in family, innerDelta, closest, highest, hasInner & ~containsHighest);
        T innerHigh = T.Select(containsHighest, highest, highRoot);
        T.Select(hasInner, innerLow, T.Of(double.PositiveInfinity)).Store(ref live.Column(innerLowColumn).At(slot));
        innerHigh.Store(ref live.Column(innerHighColumn).At(slot));
    }

    /// <summary>
    /// Intersects each zone with its candidate's outer interval. The newcomer gets the means that no other is certain to keep.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void UpdateZones()
    {
        double[] outerLow = live.Column(outerLowColumn);
        double[] outerHigh = live.Column(outerHighColumn);
        double[] innerLow = live.Column(innerLowColumn);
        double[] innerHigh = live.Column(innerHighColumn);
        double highest = live.Sums.Columns[0].Highest;
        double coveredUpTo = live.Sums.Columns[0].Lowest;
        bool anyCovered = false;
        nextIntervals.Clear();
        foreach ((double low, double high, int slot) in CollectionsMarshal.AsSpan(intervals))
        {
            if (live.Dead[slot])
                continue;
            double certainLow = Branchless.Max(low, innerLow[slot]);
            double certainHigh = Branchless.Min(high, innerHigh[slot]);
            if (certainLow <= certainHigh)
            {
                if (certainLow > coveredUpTo)
                    nextIntervals.Add(new(coveredUpTo, certainLow, live.Count));
                coveredUpTo = Branchless.Max(coveredUpTo, certainHigh);
                anyCovered = true;
            }

            double keptLow = Branchless.Max(low, outerLow[slot]);
            double keptHigh = Branchless.Min(high, outerHigh[slot]);
            if (keptLow <= keptHigh)
                nextIntervals.Add(new(keptLow, keptHigh, slot));
        }

        if (coveredUpTo < highest || !anyCovered)
            nextIntervals.Add(new(coveredUpTo, highest, live.Count));
        (intervals, nextIntervals) = (nextIntervals, intervals);
    }

    /// <summary>One interval of the living zone of the candidate in a slot.</summary>
    private record struct ZoneInterval(double Low, double High, int Slot);
}
