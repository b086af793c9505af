using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Models;

namespace GeomFpop.Engine.Solving;

/// <summary>Rows that each hold a value, with their models. It builds sums on demand, as precise as a penalty needs.</summary>
internal sealed class Stretch
{
    private readonly Lazy<Sums> narrow, wide;

    public Stretch(Series rows, ColumnModel[] models, ColumnSummary[]? summaries = null)
    {
        (Rows, Models) = (rows, models);
        narrow = new(() => SumBuilder.Build(rows, models, summaries ??= Summarise(rows)));
        wide = new(() => WideSumBuilder.Build(rows, narrow.Value, summaries!));
    }

    public Series Rows { get; }

    public ColumnModel[] Models { get; }

    public int Count => Rows.Length;

    public static ColumnSummary[] Summarise(Series rows)
    {
        var summaries = new ColumnSummary[rows.ColumnCount];
        for (int k = 0; k < summaries.Length; k++)
            summaries[k] = ColumnSummary.Of(rows.Column(k).Span);
        return summaries;
    }

    public static SeriesException TooWide() => new(
        "The values or weights span too many orders of magnitude to compare segmentations exactly. "
        + "Check them for a placeholder such as 1e30, and check that sigma is in the data's units.");

    public Stretch Slice(int start, int end) => new(Rows.Slice(start, end), Models);

    /// <summary>Sums in doubles, if their rounding is negligible beside both the penalty and the optimum.</summary>
    public Sums? NarrowSums(double penalty)
    {
        Sums sums = narrow.Value;
        if (sums.Rounding <= 1e-10 * penalty)
            return sums;
        if (sums.Rounding > 1e-6 * penalty)
            return null;

        // A pair of rows either shares a segment or has a change in it, which bounds the optimum from below.
        double optimum = 0;
        for (int row = 1; row < Count && sums.Rounding > 1e-11 * optimum; row += 2)
            optimum += Math.Min(PairCost(row), penalty);
        return sums.Rounding <= 1e-11 * optimum ? sums : null;
    }

    /// <exception cref="SeriesException">Even in wide precision, rounding is more than is allowed.</exception>
    public Sums WideSums(double allowed) => wide.Value.Rounding <= allowed ? wide.Value : throw TooWide();

    /// <summary>
    /// The cost of a row and the one before it as one segment. Any segment that holds both costs as much or more.
    /// </summary>
    public double PairCost(int row)
    {
        ReadOnlySpan<double> weights = Rows.Weights.Span;
        (double before, double after) = weights.IsEmpty ? (1, 1) : (weights[row - 1], weights[row]);
        double cost = 0;
        for (int k = 0; k < Models.Length; k++)
        {
            ReadOnlySpan<double> values = Rows.Column(k).Span;
            if (!double.IsNaN(values[row - 1] + values[row]))
                cost += Models[k].SplitGain(values[row - 1], before, values[row], after);
        }

        return cost;
    }

    /// <summary>The deviance of some rows about their means, computed from the rows themselves.</summary>
    public double Cost(int start, int end)
    {
        double cost = 0;
        for (int k = 0; k < Models.Length; k++)
            cost += Fit(k, start, end).Deviance;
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

    /// <summary>The rows that cost more than a limit beside the row before them.</summary>
    public List<int> Cuts(double limit) => [.. Enumerable.Range(1, Count - 1).Where(row => PairCost(row) > limit * (1 + 1e-9))];

    /// <summary>The costliest segments, and the stretches between them.</summary>
    public List<Part> SplitRoundHuge(IEnumerable<int> changes)
    {
        var segments = Segments(changes).Select(rows => (rows.Start, rows.End, Cost: Cost(rows.Start, rows.End))).ToList();
        double threshold = 1e-3 * segments.Max(segment => segment.Cost);
        List<Part> parts = [];
        foreach ((int start, int end, double cost) in segments)
        {
            if (cost < threshold && parts is [.., { IsSettled: false }])
                parts[^1] = parts[^1] with { End = end };
            else
                parts.Add(new(start, end, cost >= threshold));
        }

        return parts;
    }

    public List<Part> SplitAt(IEnumerable<int> cuts) => [.. Segments(cuts).Select(rows => new Part(rows.Start, rows.End, false))];

    public ColumnFit Fit(int column, int start, int end) => ColumnFit.Of(
        in Models[column], Rows.Column(column).Span[start..end], Rows.Weights.IsEmpty ? [] : Rows.Weights.Span[start..end]);
}

/// <summary>Rows between two changes that are known. A settled part has no change within it.</summary>
internal readonly record struct Part(int Start, int End, bool IsSettled);
