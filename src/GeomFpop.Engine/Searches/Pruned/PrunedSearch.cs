using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Geometry;

namespace GeomFpop.Engine.Searches.Pruned;

/// <summary>The loop that PELT, FPOP and GeomFPOP share (paper, Algorithm 2). They differ in what they prune.</summary>
/// <remarks>
/// A row becomes a candidate, and prunes others, only once a segment from it is long enough. Pruning sooner loses the optimum.
/// </remarks>
internal static class PrunedSearch<T, TCost> where T : struct, ILanes<T> where TCost : struct, ICost<TCost>
{
    [MethodImpl(Hot.Loop)]
    public static int Run(Sums sums, Table table, Search search)
    {
        var live = new LiveTable(sums, table.Entry);
        IPruner? pruner = PrunerFor(search, live);
        TCost cost = TCost.Over(live.Sums);
        for (int t = table.Origin + table.MinLength; t <= sums.Count; t++)
        {
            if (live.Grow())
                cost = TCost.Over(live.Sums);
            int newcomer = t - table.MinLength;
            if (table.Entry[newcomer] != double.PositiveInfinity)
            {
                live.Show(newcomer);
                if (table.MinLength > 1)
                    Evaluate(live, cost, table.Penalty);
                DropBeaten(live);
                pruner?.Prune();
                live.Sweep();
            }

            live.Show(t);
            (table.Best[t], int slot) = Evaluate(live, cost, table.Penalty);
            table.Last[t] = (int)live.Rows[slot];
            search.Pulse.Reach(t, live.Count);
            search.Census?[t] = live.Count;
        }

        return live.Count;
    }

    private static IPruner? PrunerFor(Search search, LiveTable live)
    {
        Method method = search.Method;
        var select = new Selector(method.Intersection, method.Exclusion, search.Seed);
        return method switch
        {
            { Kind: SearchKind.Pelt } => null,
            { Kind: SearchKind.Fpop } => new FpopPruner<T>(live),
            { Shape: Shape.Rectangle } => new GeomFpopPruner<T, Rectangles<T>>(live, select, search.Pulse),
            _ when Balls<T>.Suit(live.Sums) => new GeomFpopPruner<T, Balls<T>>(live, select, search.Pulse),
            _ => new GeomFpopPruner<T, ConvexSets<T>>(live, select, search.Pulse),
        };
    }

    /// <summary>Finds the best offer for the row on show, and leaves each candidate's value in its gap.</summary>
    [MethodImpl(Hot.Loop)]
    private static (double Value, int Slot) Evaluate(LiveTable live, TCost cost, double penalty)
    {
        (double[] rows, double[] entry, double[] values, int count) = (live.Rows, live.Entry, live.Gaps, live.Count);
        var least = new Least<T>();
        for (int slot = 0; slot < count; slot += T.Count)
        {
            T start = T.Load(in entry.At(slot)), segment = cost.Of<T, ToSlot<T>>(new(rows, slot, count));
            (start + segment).Store(ref values.At(slot));
            least.Offer(start + T.Of(penalty) + segment, slot, count);
        }

        return least.Result;
    }

    /// <summary>PELT's test: a candidate whose newest future set is empty can never win again.</summary>
    [MethodImpl(Hot.Loop)]
    private static void DropBeaten(LiveTable live)
    {
        (double[] gaps, double entry) = (live.Gaps, live.Entry[live.Count]);
        T tolerance = T.Of(-(live.Tolerance = live.Sums.Tolerance(entry)));
        for (int slot = 0; slot < live.Count; slot += T.Count)
        {
            T gap = T.Of(entry) - T.Load(in gaps.At(slot));
            gap.Store(ref gaps.At(slot));
            live.Keep(slot, ~(gap < tolerance));
        }
    }
}
