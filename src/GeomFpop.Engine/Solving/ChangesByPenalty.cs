using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches;

namespace GeomFpop.Engine.Solving;

/// <summary>Finds the best segmentation with a given number of changes from a few searches under penalties.</summary>
/// <remarks>
/// An optimum under any penalty is also the best with its own number of changes, so this looks for a penalty that gives the
/// number. The path of penalties may skip that number. The answer is then among the <see cref="NearOptima"/> at the penalty where
/// it does so.
/// </remarks>
internal static class ChangesByPenalty
{
    private const int MostSearches = 40;

    /// <summary>The near optima of a short series may always take this many costs.</summary>
    private const int LeastCostsAllowed = 100_000;

    /// <param name="slice">The rows, which are enough for the changes.</param>
    /// <param name="number">The number of changes, which is above 0.</param>
    /// <param name="minLength">The fewest rows in a segment.</param>
    /// <param name="usualPenalty">A penalty that finds no change in noise. It is tried first.</param>
    /// <param name="search">The method.</param>
    /// <returns>Null if sums in doubles are not precise enough, or if many segmentations tie.</returns>
    public static FoundChanges? Find(SeriesSlice slice, int number, int minLength, double usualPenalty, Search search)
    {
        double penalty = usualPenalty;
        if (number == 1)
            return slice.NarrowSums(penalty) is { } all ? BestSplit.Find(search.Adapt(all), minLength, search.Progress) : null;

        // These are the optima with the closest numbers of changes so far. No change is the optimum of a huge penalty.
        Optimum fewer = new(double.PositiveInfinity, Changes: 0, slice.Cost(0, slice.Count));
        Optimum? more = null;
        bool isAtTie = false;
        for (int searches = 0; searches < MostSearches && penalty > 0; searches++)
        {
            if (slice.NarrowSums(penalty) is not { } sums)
                return null;
            search.Progress.BeginSearch(ShareAfter(searches), ShareAfter(searches + 1), slice.Count);
            var table = OptimumTable.Penalised(slice.Count, penalty, minLength);
            long costsBefore = search.Progress.Costs;
            int candidates = search.Run(sums, table);
            List<int> changes = table.TraceChanges(slice.Count);
            if (changes.Count == number)
                return new([.. changes], candidates, sums.Rounding);
            bool isNew = changes.Count > fewer.Changes && changes.Count < (more?.Changes ?? int.MaxValue);
            if (isAtTie && !isNew)
                return AmongNearOptima(sums, table, candidates, search.Progress.Costs - costsBefore);

            var found = new Optimum(penalty, changes.Count, slice.Cost(changes));
            if (changes.Count > number)
                more = found;
            else
                fewer = found;

            // If any optimum lies between two others, one is found at the penalty where those two tie. Far apart in noise, where
            // the changes fall exponentially with the penalty, interpolating gets there in fewer steps.
            isAtTie = more is not null && !(isNew && more.Changes > 2 * number + 2 && double.IsFinite(fewer.Penalty));
            if (more is null)
                penalty = Math.ScaleB(penalty, -Math.Max(1, searches - 1));
            else if (isAtTie)
                penalty = (fewer.Cost - more.Cost) / (more.Changes - fewer.Changes);
            else
                penalty = Interpolate(more, fewer, number);
        }

        return null;

        FoundChanges? AmongNearOptima(Sums sums, OptimumTable table, int candidates, long costsOfASearch)
        {
            var near = new NearOptima(search.Adapt(sums), table, search.Progress);

            // It may take about as long as the other way, which is a search for each change. In noise the first of those prunes
            // little, and takes about as long as √n others.
            double searchesInNoise = table.Penalty < usualPenalty ? Math.Sqrt(slice.Count) / 2 : 0;
            long usualWork = LeastCostsAllowed + 2 * (number + 1L) * costsOfASearch;
            int[]? changes = near.BestWithChanges(number, usualWork + (long)(searchesInNoise * costsOfASearch), usualWork);
            return changes is null ? null : new(changes, candidates, sums.Rounding);
        }
    }

    /// <summary>The penalty that would give a number of changes, if their logarithm were linear in it.</summary>
    private static double Interpolate(Optimum more, Optimum fewer, int number)
    {
        double share = Logarithm.Of(more.Changes + 0.5, number + 0.5) / Logarithm.Of(more.Changes + 0.5, fewer.Changes + 0.5);
        return more.Penalty + share * (fewer.Penalty - more.Penalty);
    }

    /// <summary>The number of searches is not known beforehand.</summary>
    private static double ShareAfter(int searches) => 1 - Math.Pow(0.85, searches);

    private sealed record Optimum(double Penalty, int Changes, double Cost);
}

/// <summary>The best segmentation with some number of changes.</summary>
/// <param name="Changes">For each change, how many rows lie before it.</param>
/// <param name="Candidates">How many candidates the last search held at its end.</param>
/// <param name="Rounding">The largest error that the rounding of prefix sums left in a cost.</param>
internal sealed record FoundChanges(int[] Changes, int Candidates, double Rounding);
