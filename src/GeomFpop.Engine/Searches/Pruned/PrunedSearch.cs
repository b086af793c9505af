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
    public static int Run(Sums sums, OptimumTable table, Search search)
    {
        var live = new LiveTable(sums, table.Entry);
        IPruner? pruner = PrunerFor(search, live);
        TCost cost = TCost.Over(live.Sums);
        for (int t = table.Origin + table.MinLength; t <= sums.Count; t++)
        {
            if (live.MakeRoom())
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
            search.Progress.Reach(t, live.Count);
            search.CandidateCounts?[t] = live.Count;
        }

        return live.Count;
    }

    private static IPruner? PrunerFor(Search search, LiveTable live)
    {
        Method method = search.Method;
        if (method.Kind != SearchKind.GeomFpop)
            return method.Kind == SearchKind.Fpop ? new FpopPruner<T>(live) : null;
        bool areGaussian = Array.TrueForAll(live.Sums.Columns, column => column.Family.IsGaussian);
        ITestingSet<T> zones = method.Shape switch
        {
            Shape.Rectangle => areGaussian ? new Rectangles<T, AllGaussian>(live) : new Rectangles<T, AnyModel>(live),
            _ => Balls<T>.Suit(live.Sums) ? new Balls<T>() : new ConvexSets<T>(live.Sums.Columns),
        };
        return new GeomFpopPruner<T>(live, zones, new Selector(method.Intersection, method.Exclusion, search.Seed), search.Progress);
    }

    /// <summary>Finds the best offer for the row on show, and keeps each candidate's value.</summary>
    [MethodImpl(Hot.Loop)]
    private static (double Value, int Slot) Evaluate(LiveTable live, TCost cost, double penalty)
    {
        (double[] rows, double[] entry, double[] values, int count) = (live.Rows, live.Entry, live.Values, live.Count);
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
        (double[] values, double entry) = (live.Values, live.Entry[live.Count]);
        live.Tolerance = live.Rounding + Sums.RelativeTolerance * Math.Abs(entry);
        T beaten = T.Of(entry + live.Tolerance);
        for (int slot = 0; slot < live.Count; slot += T.Count)
            live.Keep(slot, ~(T.Load(in values.At(slot)) > beaten));
    }
}
