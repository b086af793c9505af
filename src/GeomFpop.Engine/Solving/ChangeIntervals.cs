using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Solving;

/// <summary>Likelihood-ratio intervals for the places of changes (Siegmund, 1988).</summary>
/// <remarks>
/// A change is moved between its two neighbours, which stay where they are. Its interval runs from the first to the last place at
/// which the two segments cost little more than they do now.
/// </remarks>
internal static class ChangeIntervals
{
    /// <param name="problem">The series.</param>
    /// <param name="changes">For each change of an optimum, how many non-empty rows lie before it.</param>
    /// <param name="level">The confidence, between 0 and 1.</param>
    /// <returns>The ends of each interval, as the caller's change points.</returns>
    public static (int First, int Last)[] Of(Problem problem, IReadOnlyList<int> changes, double level)
    {
        var intervals = new (int First, int Last)[changes.Count];
        if (changes.Count == 0)
            return intervals;
        double threshold = -2 * Logarithm.Of((1 - level) / (1 + Math.Sqrt(level)), 1);
        Sums? whole = problem.Whole.OwnSearch is null ? problem.Whole.NarrowSums(threshold) : null;
        for (int i = 0; i < intervals.Length; i++)
        {
            var move = new Move(
                i > 0 ? changes[i - 1] : 0, changes[i], i + 1 < changes.Count ? changes[i + 1] : problem.Whole.Count,
                problem.MinLength, threshold);
            (int first, int last) = problem.Whole.OwnSearch is { } model ? FromRows(model, problem.Whole.Columns[0].Rows, move)
                : whole is null ? FromOwnSums(problem.Whole, move)
                : Scan(whole, move);
            intervals[i] = (problem.ChangePoint(first), problem.LatestChangePoint(last));
        }

        return intervals;
    }

    private static (int First, int Last) FromRows(ModelWithoutSums model, Series whole, Move move)
    {
        Series rows = whole.Slice(move.Start, move.End);
        double[] before = model.CostsOfFirstRows(rows);
        double[] after = model.CostsOfLastRows(rows);
        double limit = TotalAt(move.Change) + move.Threshold;
        int first = move.Start + move.MinLength, last = move.End - move.MinLength;
        while (TotalAt(first) > limit)
            first++;
        while (TotalAt(last) > limit)
            last--;
        return (first, last);

        double TotalAt(int place) => before[place - move.Start] + after[move.End - place];
    }

    /// <summary>Where the whole series' sums are not precise enough, the two segments get sums of their own.</summary>
    private static (int First, int Last) FromOwnSums(SeriesSlice whole, Move move)
    {
        // Any other place leaves the pair of rows at the change in one segment, which a huge jump makes hopeless.
        double costNow = whole.Cost(move.Start, move.Change) + whole.Cost(move.Change, move.End);
        if (whole.PairCost(move.Change) > costNow + move.Threshold)
            return (move.Change, move.Change);
        SeriesSlice slice = whole.Slice(move.Start, move.End);
        (int first, int last) = Scan(
            slice.NarrowSums(move.Threshold) ?? slice.WideSums(allowedRounding: 1e-3 * move.Threshold + 1e-9 * costNow),
            move with { Start = 0, Change = move.Change - move.Start, End = slice.Count });
        return (move.Start + first, move.Start + last);
    }

    private static (int First, int Last) Scan(Sums sums, Move move) =>
        sums.IsWide ? Scan(WideCost.Over(sums), move) : Scan(AnyCost.Over(sums), move);

    [MethodImpl(Hot.Loop)]
    private static (int First, int Last) Scan<TCost>(TCost cost, Move move) where TCost : struct, ICost<TCost>
    {
        var limit = Lanes256.Of(Total(cost, move, move.Change).First + move.Threshold);
        int first = move.Change, last = move.Change;
        int lastAllowed = move.End - move.MinLength;
        for (int place = move.Start + move.MinLength; place <= lastAllowed; place += Lanes256.Count)
        {
            uint tooCostly = (Total(cost, move, place) > limit).Bits;
            for (int lane = 0; lane < Lanes256.Count && place + lane <= lastAllowed; lane++)
            {
                if ((tooCostly >> lane & 1) != 0)
                    continue;
                first = Math.Min(first, place + lane);
                last = Math.Max(last, place + lane);
            }
        }

        return (first, last);
    }

    /// <summary>What the two segments cost with the change at each of four successive places.</summary>
    [MethodImpl(Hot.Loop)]
    private static Lanes256 Total<TCost>(TCost cost, Move move, int place) where TCost : struct, ICost<TCost> =>
        cost.Of<Lanes256, SameStart<Lanes256>>(new(move.Start, place))
        + cost.Of<Lanes256, SameEnd<Lanes256>>(new(place, move.End));

    /// <summary>A change between its neighbours, with the most by which the cost may rise when it is moved.</summary>
    private readonly record struct Move(int Start, int Change, int End, int MinLength, double Threshold);
}
