using System.Numerics;
using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches;

namespace GeomFpop.Engine.Solving;

/// <summary>Finds the segmentations whose total is close to the optimum of a penalised search, from its filled table.</summary>
/// <remarks>
/// The slack of a segment from s to t is Best[s] + penalty + C(s, t) - Best[t]. It is never negative, and the slacks of a
/// segmentation add up to the amount by which it misses the optimum. So a near optimum has only segments of little slack.
/// </remarks>
/// <param name="sums">What the table was filled from, after <see cref="Search.Adapt"/>. They are in doubles.</param>
/// <param name="table">The table of a penalty.</param>
/// <param name="progress">Stops the work.</param>
internal sealed class NearOptima(Sums sums, OptimumTable table, SearchProgress progress)
{
    /// <summary>Keeping one way to reach a row takes about as long as this many costs.</summary>
    private const int CostsOfAnExtension = 30;

    private const int BlockRows = 32;
    private const uint AllLanes = 0b1111;

    private readonly double?[] floors = new double?[sums.Count / BlockRows];

    /// <summary>The work so far, in costs.</summary>
    private long work;

    /// <summary>The part of that work which went into keeping ways to reach rows, and so takes memory.</summary>
    private long keepingWork;

    /// <summary>The most that rounding can add to one slack.</summary>
    private double Tolerance => sums.Tolerance(Math.Abs(table.Best[sums.Count]) + table.Penalty);

    /// <summary>Whether every other segmentation is worse by far more than any search could lose to rounding.</summary>
    /// <param name="changes">Those of the optimum.</param>
    public bool IsOnlyOptimum(List<int> changes)
    {
        double margin = 1e-9 * table.Penalty + 16 * (changes.Count + 1.0) * Tolerance;
        List<(int Start, double Slack)> segments = [];
        for (int i = 0; i <= changes.Count; i++)
        {
            FindSegmentsEndingAt(i < changes.Count ? changes[i] : sums.Count, margin, segments);
            if (segments.Count != 1)
                return false;
        }

        return true;
    }

    /// <summary>The best segmentation with a number of changes, or null if finding it would take too much work.</summary>
    /// <remarks>All those with that number pay the same penalties, so the one with the least slack has the least cost.</remarks>
    public int[]? BestWithChanges(int number, long mostWork, long mostKeepingWork)
    {
        bool CanGoOn() => work < mostWork && keepingWork < mostKeepingWork;

        // The more changes there are, the more of them are close to being left out, and so the less slack is needed.
        double allowance = table.Penalty / (8.0 * (number + 1)) + Tolerance;
        for (; CanGoOn() && allowance < 4 * table.Penalty; allowance *= 1.5)
        {
            if (BestWithin(allowance, number, CanGoOn) is { } changes)
                return changes;
        }

        return null;
    }

    /// <summary>Goes back from the last row, and keeps the least slack for each row and number of segments after it.</summary>
    private int[]? BestWithin(double allowance, int number, Func<bool> canGoOn)
    {
        Dictionary<int, Dictionary<int, Tail>> tailsAt = new() { [sums.Count] = new() { [0] = new(sums.Count, 0, Next: null) } };
        PriorityQueue<int, int> rows = new([(sums.Count, 0)]);
        List<(int Start, double Slack)> segments = [];
        while (rows.TryDequeue(out int end, out _) && end > 0 && canGoOn())
        {
            Dictionary<int, Tail> tails = tailsAt[end];
            FindSegmentsEndingAt(end, allowance - tails.Values.Min(tail => tail.Slack), segments);
            long keeping = CostsOfAnExtension * (long)segments.Count * tails.Count;
            (work, keepingWork) = (work + keeping, keepingWork + keeping);
            foreach ((int start, double slack) in segments)
            {
                foreach ((int count, Tail tail) in tails)
                {
                    if (tail.Slack + slack > allowance || (start == 0 ? count != number : count >= number))
                        continue;
                    if (tailsAt.TryAdd(start, []))
                        rows.Enqueue(start, -start);
                    if (tailsAt[start].GetValueOrDefault(count + 1) is not { } rival || tail.Slack + slack < rival.Slack)
                        tailsAt[start][count + 1] = new(start, tail.Slack + slack, tail);
                }
            }
        }

        if (!canGoOn() || !tailsAt.TryGetValue(0, out Dictionary<int, Tail>? whole))
            return null;
        int[] changes = new int[number];
        Tail next = whole[number + 1];
        for (int i = 0; i < number; i++)
        {
            next = next.Next!;
            changes[i] = next.Row;
        }

        return changes;
    }

    private void FindSegmentsEndingAt(int end, double allowance, List<(int Start, double Slack)> segments)
    {
        segments.Clear();
        int costs = sums.IsPlain ? Scan<PlainCost>(end, allowance, segments) : Scan<AnyCost>(end, allowance, segments);
        work += costs;
        progress.Reach(sums.Count, costs);
    }

    /// <summary>Tries the starts a block at a time, from the latest on. Returns about how many costs that took.</summary>
    /// <remarks>
    /// A split never raises a cost, so the cost from the end of a block bounds the slack of all its starts. With the optimum at
    /// that row in place of the block's floor, it bounds every start that lies a minimum length or more before it.
    /// </remarks>
    [MethodImpl(Hot.Loop)]
    private int Scan<TCost>(int end, double allowance, List<(int Start, double Slack)> segments)
        where TCost : struct, ICost<TCost>
    {
        TCost cost = TCost.Over(sums);
        int latest = end - table.MinLength;
        int earliest = 0;
        int costs = 0;
        double offset = table.Penalty - table.Best[end];
        double tooMuch = allowance + Tolerance;
        for (int block = latest / BlockRows; (block + 1) * BlockRows > earliest; block--)
        {
            int first = block * BlockRows;
            int anchor = first + BlockRows;
            costs += Lanes256.Count;
            if (anchor <= latest)
            {
                double sinceAnchor = cost.Of<Lanes64, SameEnd<Lanes64>>(new(anchor, end)).First + offset;
                if (table.Best[anchor] - table.Penalty + sinceAnchor > tooMuch)
                    earliest = Math.Max(earliest, anchor - table.MinLength + 1);
                if (Floor(cost, block) + sinceAnchor > tooMuch)
                    continue;
            }

            costs += BlockRows;
            for (int start = first; start < anchor && start <= latest; start += Lanes256.Count)
            {
                Lanes256 slack = Values(cost, start, end) + Lanes256.Of(offset);
                for (uint near = ~(slack > Lanes256.Of(allowance)).Bits & AllLanes; near != 0; near &= near - 1)
                {
                    int lane = BitOperations.TrailingZeroCount(near);
                    if (start + lane <= latest)
                        segments.Add((start + lane, slack.Value[lane]));
                }
            }
        }

        return costs;
    }

    /// <summary>The least value of a block's starts at the row where the block ends.</summary>
    [MethodImpl(Hot.Inline)]
    private double Floor<TCost>(TCost cost, int block) where TCost : struct, ICost<TCost>
    {
        if (floors[block] is double known)
            return known;
        Lanes256 least = Lanes256.Of(double.PositiveInfinity);
        for (int start = block * BlockRows; start < (block + 1) * BlockRows; start += Lanes256.Count)
            least = Lanes256.Min(least, Values(cost, start, (block + 1) * BlockRows));
        floors[block] = least.Least;
        return least.Least;
    }

    /// <summary>For successive starts, the optimum before each plus the cost from it to a row.</summary>
    [MethodImpl(Hot.Inline)]
    private Lanes256 Values<TCost>(TCost cost, int firstStart, int end) where TCost : struct, ICost<TCost> =>
        Lanes256.Load(in table.Entry.At(firstStart)) + cost.Of<Lanes256, SameEnd<Lanes256>>(new(firstStart, end));

    /// <summary>The segments from a row to the end, with their total slack.</summary>
    private sealed record Tail(int Row, double Slack, Tail? Next);
}
