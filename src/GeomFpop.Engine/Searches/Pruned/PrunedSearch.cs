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
    /// <summary>Fills the table, and returns how many candidates are live at the end.</summary>
    [MethodImpl(Hot.Loop)]
    public static int Run(Sums sums, OptimumTable table, Search search)
    {
        var live = new LiveTable(sums, table.Entry);
        IPruner? pruner = PrunerFor(search, live);
        TCost cost = TCost.Over(live.Sums);
        for (int t = table.Origin + table.MinLength; t <= sums.Count; t++)
        {
            if (live.GrowIfFull())
                cost = TCost.Over(live.Sums);
            int newcomer = t - table.MinLength;
            if (table.Entry[newcomer] != double.PositiveInfinity)
            {
                live.SetCurrentRow(newcomer);

                // PELT's test reads the values at the newcomer. With a minimum length of 1, the previous turn left those.
                if (table.MinLength > 1)
                    Evaluate(live, cost, table.Penalty);
                ApplyPeltTest(live);
                pruner?.Prune();
                live.RemoveDeadAndAdmit();
            }

            live.SetCurrentRow(t);
            (table.Best[t], int slot) = Evaluate(live, cost, table.Penalty);
            table.Last[t] = (int)live.Rows[slot];
            search.Progress.Reach(t, live.Count);
            search.CandidateCounts?[t] = live.Count;
        }

        return live.Count;
    }

    /// <summary>PELT has no pruner, since every method applies its test.</summary>
    private static IPruner? PrunerFor(Search search, LiveTable live)
    {
        Method method = search.Method;
        if (method.Kind == SearchKind.Fpop)
            return new FpopPruner<T>(live);
        if (method.Kind != SearchKind.GeomFpop)
            return null;
        var selector = new Selector(method.Intersection, method.Exclusion, search.Seed);
        return new GeomFpopPruner<T>(live, TestingSetsFor(method.Shape, live), selector, search.Progress);
    }

    private static ITestingSet<T> TestingSetsFor(Shape shape, LiveTable live)
    {
        if (shape == Shape.Rectangle)
            return live.Sums.IsGaussian ? new Rectangles<T, AllGaussian>(live) : new Rectangles<T, AnyModel>(live);
        return Balls<T>.AppliesTo(live.Sums) ? new Balls<T>() : new ConvexSets<T>(live.Sums.Columns);
    }

    /// <summary>Finds the best candidate for the current row, and stores each candidate's value.</summary>
    [MethodImpl(Hot.Loop)]
    private static (double Value, int Slot) Evaluate(LiveTable live, TCost cost, double penalty)
    {
        double[] rows = live.Rows;
        double[] entry = live.Entry;
        double[] values = live.Values;
        int count = live.Count;
        var least = new Least<T>();
        for (int slot = 0; slot < count; slot += T.Count)
        {
            T entries = T.Load(in entry.At(slot));
            T costs = cost.Of<T, ToSlot<T>>(new(rows, slot, count));
            (entries + costs).Store(ref values.At(slot));
            least.Offer(entries + T.Of(penalty) + costs, slot, count);
        }

        return least.Result;
    }

    /// <summary>PELT's test: a candidate whose newest future set is empty can never win again.</summary>
    [MethodImpl(Hot.Loop)]
    private static void ApplyPeltTest(LiveTable live)
    {
        double[] values = live.Values;
        double newcomerEntry = live.Entry[live.Count];
        live.Tolerance = live.Rounding + Sums.RelativeTolerance * Math.Abs(newcomerEntry);
        T limit = T.Of(newcomerEntry + live.Tolerance);
        for (int slot = 0; slot < live.Count; slot += T.Count)
            live.KeepOnly(slot, ~(T.Load(in values.At(slot)) > limit));
    }
}
