using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Searches;

namespace GeomFpop.Engine.Solving;

/// <summary>
/// Finds the optimal changes for one penalty. Where rounding could hide them, it works on parts or in wide precision.
/// </summary>
internal sealed class PenalisedSolver
{
    /// <summary>Up to this many penalties, a total in a double still resolves one penalty to six digits.</summary>
    private const double LargestTotal = 4e9;

    /// <summary>The smallest share of a total that a search tells from rounding.</summary>
    private const double Resolution = 1e-13;

    private readonly Search search;
    private readonly int minLength, count;
    private readonly double penalty;
    private readonly (double From, double To) share;

    /// <param name="problem">The series.</param>
    /// <param name="penalty">What a change costs.</param>
    /// <param name="search">The method.</param>
    /// <param name="share">The part of the request's progress that this solution covers.</param>
    public PenalisedSolver(Problem problem, double penalty, Search search, (double From, double To) share)
    {
        (this.search, this.penalty, this.share, minLength, count) =
            (search, penalty, share, problem.MinLength, problem.Whole.Count);
        Candidates = Math.Min(count, 1);
        Solve(problem.Whole, 0);
    }

    public List<int> Changes { get; } = [];

    public int Candidates { get; private set; }

    private void Solve(Stretch stretch, int offset)
    {
        if (stretch.Count / 2 < minLength)
            return;
        if (stretch.NarrowSums(penalty) is { } sums)
        {
            Add(Run(sums, penalty, offset), offset);
            return;
        }

        // Three more changes would isolate any pair of rows. Under a minimum length, only a whole total bounds a pair's cost.
        double total = minLength == 1 ? 3 * penalty : Total(stretch, EvenChanges(stretch.Count));
        List<int> cuts;
        while ((cuts = stretch.Cuts(total)).Count == 0)
        {
            double coarse = Math.Max(penalty, Resolution * total), before = total;
            bool isFinal = total <= LargestTotal * penalty;
            List<int> changes =
                Run(stretch.NarrowSums(coarse) ?? stretch.WideSums(isFinal ? 1e-6 * penalty : coarse), coarse, offset);
            if (isFinal)
            {
                Add(changes, offset);
                return;
            }

            // A total that stays huge is forced, as by a spike under a minimum length. It would hide the changes elsewhere.
            if ((total = Total(stretch, changes)) > before / 16)
            {
                SolveParts(stretch, offset, stretch.SplitRoundHuge(changes));
                return;
            }
        }

        SolveParts(stretch, offset, stretch.SplitAt(cuts));
    }

    private void SolveParts(Stretch stretch, int offset, List<Part> parts)
    {
        foreach ((int start, int end, bool isSettled) in parts)
        {
            if (start > 0)
                Changes.Add(offset + start);
            Candidates = 1;
            if (!isSettled && (end - start) / 2 >= minLength)
                Solve(stretch.Slice(start, end), offset + start);
        }
    }

    private List<int> Run(Sums sums, double searchPenalty, int offset)
    {
        double perRow = (share.To - share.From) / count;
        search.Pulse.Cover(share.From + offset * perRow, share.From + (offset + sums.Count) * perRow, sums.Count);
        var table = Table.Penalised(sums.Count, searchPenalty, minLength);
        Candidates = search.Run(sums, table);
        List<int> changes = [];
        for (int row = table.Last[sums.Count]; row > 0; row = table.Last[row])
            changes.Add(row);
        changes.Reverse();
        return changes;
    }

    private void Add(List<int> changes, int offset)
    {
        foreach (int change in changes)
            Changes.Add(offset + change);
    }

    private IEnumerable<int> EvenChanges(int rows) => Enumerable.Range(1, rows / minLength - 1).Select(i => i * minLength);

    private double Total(Stretch stretch, IEnumerable<int> changes) =>
        stretch.Segments(changes).Sum(segment => stretch.Cost(segment.Start, segment.End) + penalty);
}
