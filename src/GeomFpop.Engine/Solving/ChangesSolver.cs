using GeomFpop.Engine.Searches;

namespace GeomFpop.Engine.Solving;

/// <summary>Finds the best segmentation with a given number of changes, in parts where rounding could hide it.</summary>
internal static class ChangesSolver
{
    private const double Resolution = 1e-10;

    public static (IReadOnlyList<int> Changes, int Candidates) Solve(Problem problem, int number, Search search)
    {
        Stretch whole = problem.Whole;
        if (number == 0)
            return ([], Math.Min(whole.Count, 1));
        var layers = new Layers(whole, number, problem.MinLength, search);
        int[] changes = layers.Changes(number);
        double total = whole.Cost(changes);
        List<Part> parts = whole.SplitRoundHuge(changes);
        double modest = parts.Where(part => !part.IsSettled).Sum(part => whole.Cost(part.Start, part.End));

        if (total > 0 && layers.Rounding > Resolution * total)
        {
            // Every segmentation that is as good splits the pairs of rows that cost more than this one does in all.
            List<int> cuts = whole.Cuts(total);
            if (cuts.Count > 0)
                return (Share(problem, whole.SplitAt(cuts), number, search), layers.Candidates);
            if (layers.Rounding > 1e-6 * total)
                throw Stretch.TooWide();
        }

        // Segments that are forced to be huge, such as a spike under a minimum length, hide the changes elsewhere.
        bool hidden = modest > 0 && modest < 1e-6 * total;
        return (hidden ? Share(problem, parts, number, search) : changes, layers.Candidates);
    }

    /// <summary>Solves each part for every number of changes, and shares the changes among the parts at the least cost.</summary>
    private static List<int> Share(Problem problem, List<Part> parts, int number, Search search)
    {
        int spare = number - (parts.Count - 1);
        Plan?[] plans = new Plan?[spare + 1];
        plans[0] = new Plan(0, [], null);
        foreach ((int start, int end, bool isSettled) in parts)
        {
            Stretch stretch = problem.Whole.Slice(start, end);
            int most = isSettled ? 0 : Math.Min(spare, stretch.Count / problem.MinLength - 1);
            Layers? layers = most > 0 ? new(stretch, most, problem.MinLength, search) : null;
            Plan?[] next = new Plan?[spare + 1];
            for (int own = 0; own <= most; own++)
            {
                int[] changes = layers?.Changes(own) ?? [], placed = [start, .. changes.Select(change => start + change)];
                double cost = isSettled ? 0 : stretch.Cost(changes);
                for (int used = 0; used + own <= spare; used++)
                {
                    if (plans[used] is { } before && !(next[used + own]?.Cost <= before.Cost + cost))
                        next[used + own] = new Plan(before.Cost + cost, placed, before);
                }
            }

            plans = next;
        }

        List<int> all = [];
        for (Plan? plan = plans[spare]; plan is not null; plan = plan.Before)
            all.AddRange(plan.Changes.Where(change => change > 0));
        all.Sort();
        return all;
    }

    private sealed record Plan(double Cost, int[] Changes, Plan? Before);
}
