using GeomFpop.Engine.Searches;

namespace GeomFpop.Engine.Solving;

/// <summary>Finds the best segmentation with a given number of changes. It works on parts where rounding could hide it.</summary>
internal static class ChangesSolver
{
    /// <summary>Rounding below this share of the cost never matters.</summary>
    private const double NegligibleShare = 1e-10;

    /// <summary>A search cannot be trusted with differences below this share of the cost.</summary>
    private const double Resolution = 1e-6;

    /// <summary>Rounding below this is accepted even beside a smaller cost, such as that of lines which fit exactly.</summary>
    private const double NegligibleCost = 1e-12;

    /// <param name="problem">The series.</param>
    /// <param name="number">The number of changes.</param>
    /// <param name="usualPenalty">Where the search for a penalty starts.</param>
    /// <param name="search">The method.</param>
    public static (IReadOnlyList<int> Changes, int Candidates) Solve(
        Problem problem, int number, double usualPenalty, Search search)
    {
        SeriesSlice whole = problem.Whole;
        if (problem.RequiredChanges.Length > 0)
            return (SolveInParts(problem, whole.SplitAt(problem.RequiredChanges), number, search), 1);
        if (number == 0)
            return ([], Math.Min(whole.Count, 1));

        FoundChanges found = SolveWhole(problem, number, usualPenalty, search);
        int[] changes = found.Changes;
        double cost = whole.Cost(changes);
        if (cost > 0 && found.Rounding > NegligibleShare * cost)
        {
            List<int> forced = whole.ForcedChanges(cost);
            if (forced.Count > 0)
                return (SolveInParts(problem, whole.SplitAt(forced), number, search), found.Candidates);
            if (found.Rounding > Math.Max(Resolution * cost, NegligibleCost))
                throw SeriesSlice.RangeTooWide();
        }

        // Segments that must be huge, such as one that a minimum length makes around a spike, hide the changes elsewhere.
        List<SlicePart> parts = whole.SplitAroundCostliest(changes);
        double costElsewhere = parts.Where(part => !part.IsSettled).Sum(part => whole.Cost(part.Start, part.End));
        bool areHidden = costElsewhere > 0 && costElsewhere < Resolution * cost;
        return (areHidden ? SolveInParts(problem, parts, number, search) : changes, found.Candidates);
    }

    /// <summary>The paper's methods are there to be compared, so they always search once for each change.</summary>
    private static FoundChanges SolveWhole(Problem problem, int number, double usualPenalty, Search search)
    {
        SeriesSlice whole = problem.Whole;
        FixedChangesSearch.CheckSize(whole.Count, number);
        if (search.IsBounded && whole.OwnSearch is null
            && ChangesByPenalty.Find(whole, number, problem.MinLength, usualPenalty, search) is { } found)
        {
            return found;
        }

        var layers = new FixedChangesSearch(whole, number, problem.MinLength, search);
        return new(layers.Changes(number), layers.Candidates, layers.Rounding);
    }

    /// <summary>Solves each part for every number of changes, and shares the changes among the parts at the least cost.</summary>
    private static List<int> SolveInParts(Problem problem, List<SlicePart> parts, int number, Search search)
    {
        // Entry i is the best way to place i changes within the parts so far. The changes between parts are not counted.
        int spare = number - (parts.Count - 1);
        var best = new Placement?[spare + 1];
        best[0] = new Placement(0, [], null);
        foreach (SlicePart part in parts)
            best = Extend(best, part, problem, search);

        List<int> changes = [];
        for (Placement? placement = best[spare]; placement is not null; placement = placement.Before)
            changes.AddRange(placement.Starts.Where(start => start > 0));
        changes.Sort();
        return changes;
    }

    private static Placement?[] Extend(Placement?[] best, SlicePart part, Problem problem, Search search)
    {
        SeriesSlice slice = problem.Whole.Slice(part.Start, part.End);
        int most = part.IsSettled ? 0 : Math.Clamp(slice.Count / problem.MinLength - 1, 0, best.Length - 1);
        FixedChangesSearch? found = most > 0 ? new(slice, most, problem.MinLength, search) : null;
        var extended = new Placement?[best.Length];
        for (int own = 0; own <= most; own++)
        {
            int[] changes = found?.Changes(own) ?? [];
            int[] starts = [part.Start, .. changes.Select(change => part.Start + change)];
            double cost = part.IsSettled ? 0 : slice.Cost(changes);
            for (int used = 0; used + own < best.Length; used++)
            {
                if (best[used] is { } before && (extended[used + own] is not { } rival || before.Cost + cost < rival.Cost))
                    extended[used + own] = new Placement(before.Cost + cost, starts, before);
            }
        }

        return extended;
    }

    /// <summary>
    /// The first rows of the segments in one part, with the placement in the parts before it and their total cost.
    /// </summary>
    private sealed record Placement(double Cost, int[] Starts, Placement? Before);
}
