using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Searches;

namespace GeomFpop.Engine.Solving;

/// <summary>Finds the optimal changes for one penalty. Where rounding could hide them, it works on parts or in wide precision.</summary>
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
        (this.search, this.penalty, this.share, minLength, count) = (search, penalty, share, problem.MinLength, problem.Whole.Count);
        Candidates = Math.Min(count, 1);
        Solve(problem.Whole, 0);
    }

    public List<int> Changes { get; } = [];

    public int Candidates { get; private set; }

    /// <summary>The segments that cost so much that the others' costs vanish beside theirs.</summary>
    public static List<(int Start, int End)> FindHuge(Stretch stretch, List<int> changes)
    {
        List<(int Start, int End)> segments = [.. Segments(changes, stretch.Count)];
        double[] costs = [.. segments.Select(segment => stretch.Cost(segment.Start, segment.End))];
        double threshold = 1e-3 * costs.Max();
        return [.. segments.Where((_, i) => costs[i] >= threshold)];
    }

    private static IEnumerable<(int Start, int End)> Segments(IEnumerable<int> changes, int count)
    {
        int start = 0;
        foreach (int end in changes.Append(count))
        {
            yield return (start, end);
            start = end;
        }
    }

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
        while (!SolveBetweenCuts(stretch, offset, total))
        {
            double coarse = Math.Max(penalty, Resolution * total);
            List<int> changes = Run(stretch.SumsFor(coarse), coarse, offset);
            if (total <= LargestTotal * penalty)
            {
                Add(changes, offset);
                return;
            }

            double before = total;
            total = Total(stretch, changes);
            if (total > before / 16)
            {
                SolveAround(stretch, offset, FindHuge(stretch, changes));
                return;
            }
        }
    }

    /// <summary>Cuts the stretch inside each pair of rows that costs more than the limit, and says whether there was one.</summary>
    private bool SolveBetweenCuts(Stretch stretch, int offset, double limit)
    {
        int start = 0;
        for (int row = 1; row < stretch.Count; row++)
        {
            if (stretch.PairCost(row) > limit * (1 + 1e-9))
            {
                SolvePart(stretch, offset, start, row);
                start = row;
            }
        }

        if (start > 0)
            SolvePart(stretch, offset, start, stretch.Count);
        return start > 0;
    }

    /// <summary>Keeps segments that are forced to be huge, such as a spike under a minimum length, and solves between them.</summary>
    private void SolveAround(Stretch stretch, int offset, List<(int Start, int End)> huge)
    {
        int start = 0;
        foreach ((int from, int to) in huge)
        {
            if (from > start)
                SolvePart(stretch, offset, start, from);
            if (from > 0)
                Changes.Add(offset + from);
            start = to;
        }

        if (start < stretch.Count)
            SolvePart(stretch, offset, start, stretch.Count);
    }

    private void SolvePart(Stretch stretch, int offset, int start, int end)
    {
        if (start > 0)
            Changes.Add(offset + start);
        Candidates = 1;
        if ((end - start) / 2 >= minLength)
            Solve(stretch.Slice(start, end), offset + start);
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
        Segments(changes, stretch.Count).Sum(segment => stretch.Cost(segment.Start, segment.End) + penalty);
}
