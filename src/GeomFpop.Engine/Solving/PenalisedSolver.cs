using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Searches;

namespace GeomFpop.Engine.Solving;

/// <summary>Finds the optimal changes for one penalty.</summary>
/// <remarks>
/// Usually that is one search in doubles. Where their rounding could hide a change, the solver cuts the series at the changes
/// that every optimum has, and solves each part with sums of its own. A part that cannot be cut is solved in wide precision.
/// </remarks>
internal sealed class PenalisedSolver
{
    /// <summary>A double that holds a total of this many penalties still resolves one penalty to six digits.</summary>
    private const double LargestTotalInPenalties = 4e9;

    /// <summary>The smallest share of a total that a search can tell from rounding.</summary>
    private const double Resolution = 1e-13;

    /// <summary>A coarse search is repeated only if it made the total this many times smaller.</summary>
    private const double WorthwhileReduction = 16;

    private readonly Search search;
    private readonly int minLength;
    private readonly int totalRows;
    private readonly double penalty;
    private readonly (double From, double To) progressRange;

    /// <param name="problem">The series.</param>
    /// <param name="penalty">What a change costs.</param>
    /// <param name="search">The method.</param>
    /// <param name="progressRange">The part of the request's progress that this solution covers.</param>
    public PenalisedSolver(Problem problem, double penalty, Search search, (double From, double To) progressRange)
    {
        this.search = search;
        this.penalty = penalty;
        this.progressRange = progressRange;
        IsOnlyOptimum = search.LooksForTies && problem.Whole.OwnSearch is null;
        minLength = problem.MinLength;
        totalRows = problem.Whole.Count;
        Candidates = Math.Min(totalRows, 1);
        if (problem.RequiredChanges.Length > 0)
            SolveParts(problem.Whole, offset: 0, problem.Whole.SplitAt(problem.RequiredChanges));
        else if (HasRoomForAChange(totalRows))
            Solve(problem.Whole, offset: 0);
    }

    /// <summary>For each change, how many non-empty rows lie before it.</summary>
    public List<int> Changes { get; } = [];

    /// <summary>How many candidates the last search held at its end.</summary>
    public int Candidates { get; private set; }

    /// <summary>Whether it is proved that no other segmentation comes close. See <see cref="Search.LooksForTies"/>.</summary>
    public bool IsOnlyOptimum { get; private set; }

    private bool HasRoomForAChange(int rows) => rows / 2 >= minLength;

    private void Solve(SeriesSlice slice, int offset)
    {
        if (slice.OwnSearch is { } model)
            SolveWithoutSums(slice, offset, model);
        else if ((search.IsTrial ? slice.TrialSums(penalty) : slice.NarrowSums(penalty)) is { } sums)
            SolveInDoubles(sums, offset);
        else
            SolveWideRange(slice, offset);
    }

    private void SolveInDoubles(Sums sums, int offset)
    {
        OptimumTable table = RunSearch(sums, penalty, offset);
        List<int> changes = table.TraceChanges(sums.Count);
        AddChanges(changes, offset);
        IsOnlyOptimum = IsOnlyOptimum && new NearOptima(search.Adapt(sums), table, search.Progress).IsOnlyOptimum(changes);
    }

    /// <summary>A model's own search loses digits only to the size of the total, so huge segments are set aside.</summary>
    private void SolveWithoutSums(SeriesSlice slice, int offset, ModelWithoutSums model)
    {
        OptimumTable table = BeginSearch(slice.Count, penalty, offset);
        Candidates = model.Search(slice.Columns[0].Rows, table, search.Progress);
        List<int> changes = table.TraceChanges(slice.Count);
        if (table.Best[slice.Count] <= LargestTotalInPenalties * penalty)
            AddChanges(changes, offset);
        else
            SolveParts(slice, offset, slice.SplitAroundCostliest(changes));
    }

    /// <summary>Solves rows whose range is too wide for sums in doubles.</summary>
    private void SolveWideRange(SeriesSlice slice, int offset)
    {
        IsOnlyOptimum = false;

        // No pair of rows within a segment of the optimum costs more than this. Three more changes would isolate both rows.
        // A minimum length may forbid those, and then the limit is the total of any segmentation.
        double limit = minLength == 1 ? 3 * penalty : PenalisedCost(slice, EvenlySpacedChanges(slice.Count));
        while (true)
        {
            List<int> forced = slice.ForcedChanges(limit);
            if (forced.Count > 0)
            {
                SolveParts(slice, offset, slice.SplitAt(forced));
                return;
            }

            if (limit <= LargestTotalInPenalties * penalty)
            {
                AddChanges(RunResolvingSearch(slice, offset, limit, SeriesSlice.LargestShareOfPenalty * penalty), offset);
                return;
            }

            // The total is too large to resolve the penalty. A search at a coarser penalty gives a tighter limit.
            List<int> changes = RunResolvingSearch(slice, offset, limit, allowedRounding: ResolvablePenalty(limit));
            double total = PenalisedCost(slice, changes);
            if (total > limit / WorthwhileReduction)
            {
                // Some segments must be huge, such as one that a minimum length makes around a spike. They are kept as they
                // are, so that they do not hide the changes elsewhere.
                SolveParts(slice, offset, slice.SplitAroundCostliest(changes));
                return;
            }

            limit = total;
        }
    }

    /// <summary>The penalty, or the smallest one that a total of this size resolves if that is larger.</summary>
    private double ResolvablePenalty(double total) => Math.Max(penalty, Resolution * total);

    /// <summary>Searches at a penalty that the total resolves, in doubles if they are precise enough for that penalty.</summary>
    private List<int> RunResolvingSearch(SeriesSlice slice, int offset, double total, double allowedRounding)
    {
        double resolvable = ResolvablePenalty(total);
        Sums sums = slice.NarrowSums(resolvable) ?? slice.WideSums(allowedRounding);
        return RunSearch(sums, resolvable, offset).TraceChanges(sums.Count);
    }

    private void SolveParts(SeriesSlice slice, int offset, List<SlicePart> parts)
    {
        foreach ((int start, int end, bool isSettled) in parts)
        {
            if (start > 0)
                Changes.Add(offset + start);
            Candidates = 1;
            if (!isSettled && HasRoomForAChange(end - start))
                Solve(slice.Slice(start, end), offset + start);
        }
    }

    private OptimumTable RunSearch(Sums sums, double searchPenalty, int offset)
    {
        OptimumTable table = BeginSearch(sums.Count, searchPenalty, offset);
        Candidates = search.Run(sums, table);
        return table;
    }

    private OptimumTable BeginSearch(int rows, double searchPenalty, int offset)
    {
        (double from, double to) = progressRange;
        double perRow = (to - from) / totalRows;
        search.Progress.BeginSearch(from + offset * perRow, from + (offset + rows) * perRow, rows);
        return OptimumTable.Penalised(rows, searchPenalty, minLength);
    }

    private void AddChanges(List<int> changes, int offset)
    {
        foreach (int change in changes)
            Changes.Add(offset + change);
    }

    private IEnumerable<int> EvenlySpacedChanges(int rows) =>
        Enumerable.Range(1, rows / minLength - 1).Select(i => i * minLength);

    private double PenalisedCost(SeriesSlice slice, IEnumerable<int> changes) =>
        slice.Segments(changes).Sum(segment => slice.Cost(segment.Start, segment.End) + penalty);
}
