using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling;

namespace GeomFpop.Engine.Solving;

/// <summary>
/// Successive non-empty rows under their models. It builds prefix sums on demand, as precise as a penalty needs.
/// </summary>
internal sealed class SeriesSlice
{
    /// <summary>Rounding below this share of the penalty never matters.</summary>
    private const double NegligibleShareOfPenalty = 1e-10;

    /// <summary>Rounding above this share of the penalty could add or lose a change, and is never accepted.</summary>
    public const double LargestShareOfPenalty = 1e-6;

    /// <summary>Rounding between those two is accepted if it is below this share of the optimum.</summary>
    private const double LargestShareOfOptimum = 1e-11;

    /// <summary>A segment is among the costliest if it costs this share of the costliest one, or more.</summary>
    private const double CostliestShare = 1e-3;

    private readonly Lazy<Sums> narrow;
    private readonly Lazy<Sums> wide;

    public SeriesSlice(ModelledColumn[] columns)
    {
        Columns = columns;
        narrow = new(() => SumBuilder.Build(columns));
        wide = new(() => SumBuilder.BuildWide(columns, narrow.Value));
    }

    public ModelledColumn[] Columns { get; }

    public int Count => Columns[0].Rows.Length;

    /// <summary>
    /// The only column's model if it runs its own search, and otherwise null. There are then no sums to ask for.
    /// </summary>
    public ModelWithoutSums? OwnSearch => Columns[0].Model as ModelWithoutSums;

    /// <summary>
    /// The length of a short segment that shows what noise costs: a pair, unless a model fits any pair exactly.
    /// </summary>
    public int WindowRows => Columns.Max(column => column.Model.ExactlyFittedRows) is > 1 and int exact ? 8 * exact : 2;

    public static SeriesException RangeTooWide() => new(
        "The values or weights span too many orders of magnitude to compare segmentations exactly. "
        + "Check them for a placeholder such as 1e30, and check that sigma is in the data's units.");

    public SeriesSlice Slice(int start, int end) => new(Array.ConvertAll(Columns, column => column.Slice(start, end)));

    /// <summary>Sums in doubles, or null if their rounding could matter beside the penalty or the optimum.</summary>
    public Sums? NarrowSums(double penalty)
    {
        Sums sums = narrow.Value;
        if (sums.Rounding <= NegligibleShareOfPenalty * penalty)
            return sums;
        if (sums.Rounding > LargestShareOfPenalty * penalty)
            return null;

        // A window of rows either shares a segment or has a change in it, which bounds the optimum from below.
        double optimum = 0;
        int window = WindowRows;
        for (int start = 0; start <= Count - window && sums.Rounding > LargestShareOfOptimum * optimum; start += window)
            optimum += Math.Min(window == 2 ? PairCost(start + 1) : Cost(start, start + window), penalty);
        return sums.Rounding <= LargestShareOfOptimum * optimum ? sums : null;
    }

    /// <summary>Sums in doubles, or null if their rounding could be more than a small share of the penalty.</summary>
    public Sums? TrialSums(double penalty) => narrow.Value.Rounding <= 0.01 * penalty ? narrow.Value : null;

    /// <exception cref="SeriesException">Even in wide precision, the rounding is more than is allowed.</exception>
    public Sums WideSums(double allowedRounding) => wide.Value.Rounding <= allowedRounding ? wide.Value : throw RangeTooWide();

    /// <summary>
    /// The cost of a row and the one before it as one segment. Any segment that holds both costs as much or more.
    /// </summary>
    public double PairCost(int row)
    {
        double cost = 0;
        foreach (ModelledColumn column in Columns)
            cost += column.Model.PairCost(column.Rows, row);
        return cost;
    }

    /// <summary>The deviance of one segment, computed from its rows.</summary>
    public double Cost(int start, int end)
    {
        double cost = 0;
        foreach (ModelledColumn column in Columns)
            cost += column.Model.Fit(column.Rows, start, end).Deviance;
        return cost;
    }

    /// <summary>The deviance of the segments between some changes.</summary>
    public double Cost(IEnumerable<int> changes) => Segments(changes).Sum(segment => Cost(segment.Start, segment.End));

    public IEnumerable<(int Start, int End)> Segments(IEnumerable<int> changes)
    {
        int start = 0;
        foreach (int end in changes.Append(Count))
        {
            yield return (start, end);
            start = end;
        }
    }

    /// <summary>
    /// The changes that every segmentation has if it costs no more than a limit: the pairs of rows that cost more.
    /// </summary>
    public List<int> ForcedChanges(double limit) =>
        [.. Enumerable.Range(1, Count - 1).Where(row => PairCost(row) > limit * (1 + 1e-9))];

    /// <summary>The parts between some changes, each of which is still to be solved.</summary>
    public List<SlicePart> SplitAt(IEnumerable<int> changes) =>
        [.. Segments(changes).Select(rows => new SlicePart(rows.Start, rows.End, IsSettled: false))];

    /// <summary>The costliest segments of a segmentation as settled parts, and the rows between them as parts to solve.</summary>
    public List<SlicePart> SplitAroundCostliest(IEnumerable<int> changes)
    {
        var segments = Segments(changes).Select(rows => (rows.Start, rows.End, Cost: Cost(rows.Start, rows.End))).ToList();
        double threshold = CostliestShare * segments.Max(segment => segment.Cost);
        List<SlicePart> parts = [];
        foreach ((int start, int end, double cost) in segments)
        {
            if (cost < threshold && parts is [.., { IsSettled: false }])
                parts[^1] = parts[^1] with { End = end };
            else
                parts.Add(new(start, end, IsSettled: cost >= threshold));
        }

        return parts;
    }
}

/// <summary>The rows between two changes that are known. A settled part has no change within it.</summary>
internal readonly record struct SlicePart(int Start, int End, bool IsSettled);
