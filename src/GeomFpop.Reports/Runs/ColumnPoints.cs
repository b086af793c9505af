using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Reports.Runs;

/// <summary>One column of one series, as points to draw.</summary>
/// <param name="X">The positions, or null if they are the row numbers 1, 2, 3 and so on.</param>
/// <param name="Y">The values. NaN is a missing one.</param>
internal sealed record ColumnPoints(double[]? X, double[] Y)
{
    private const int KeptOfARun = 4;

    public int Count => Y.Length;

    /// <summary>A column's values, on the scale of the line that is drawn over them.</summary>
    public static ColumnPoints Of(SampleSeries rows, int column, ColumnLine line) =>
        new(rows.Positions, line.Values(rows, column));

    public static long CountAll(IEnumerable<ColumnPoints> column) => column.Sum(points => (long)points.Count);

    /// <summary>
    /// How many decimals show a column to a fiftieth of its usual step from row to row, or better. Whole numbers stay whole.
    /// </summary>
    public static int Decimals(IReadOnlyList<ColumnPoints> column)
    {
        const int SampledSteps = 256;
        const int FewestSteps = 8;
        if (column.All(points => Array.TrueForAll(points.Y, value => double.IsNaN(value) || double.IsInteger(value))))
            return 0;
        int stride = (int)Math.Max(1, CountAll(column) / SampledSteps);
        List<double> steps = [];
        foreach (double[] values in column.Select(points => points.Y))
        {
            for (int i = 1; i < values.Length; i += stride)
            {
                double step = Math.Abs(values[i] - values[i - 1]);
                if (step > 0)
                    steps.Add(step);
            }
        }

        // A column that hardly ever moves has no usual step, so it keeps six digits of its largest value.
        steps.Sort();
        double precision = steps.Count >= FewestSteps
            ? steps[steps.Count / 2] / 50
            : column.SelectMany(points => points.Y).Where(double.IsFinite).Max(Math.Abs) / 1e6;
        return (int)Math.Clamp(-Math.Floor(Math.Log10(precision)), -300, 300);
    }

    public double PositionOf(int point) => X is null ? point + 1 : X[point];

    public double[] Positions() => X ?? [.. Enumerable.Range(0, Count).Select(PositionOf)];

    /// <summary>
    /// Cuts the points into equal runs, and keeps the first, lowest, highest and last of each. So every spike that stands out
    /// of its run survives, however often this is repeated.
    /// </summary>
    /// <param name="share">About what share of the points to keep.</param>
    public ColumnPoints Thin(double share)
    {
        if (share >= 1 || Count <= KeptOfARun)
            return this;
        int runs = (int)Math.Max(1, Count * share / KeptOfARun);
        List<int> kept = new(KeptOfARun * runs);
        for (long run = 0; run < runs; run++)
            KeepFromRun(kept, start: (int)(run * Count / runs), end: (int)((run + 1) * Count / runs));
        return Subset(kept);
    }

    /// <summary>The points from one position to another, both included.</summary>
    public ColumnPoints Between(double from, double to) =>
        Subset([.. Enumerable.Range(0, Count).Where(i => PositionOf(i) >= from && PositionOf(i) <= to)]);

    private ColumnPoints Subset(List<int> indices) => new([.. indices.Select(PositionOf)], [.. indices.Select(i => Y[i])]);

    /// <summary>Appends the indices of a run's first, lowest, highest and last values, in order and without repeats.</summary>
    private void KeepFromRun(List<int> kept, int start, int end)
    {
        int first = start;
        while (first < end && double.IsNaN(Y[first]))
            first++;
        if (first == end)
            return;
        int lowest = first;
        int highest = first;
        int last = first;
        for (int i = first + 1; i < end; i++)
        {
            if (double.IsNaN(Y[i]))
                continue;
            lowest = Y[i] < Y[lowest] ? i : lowest;
            highest = Y[i] > Y[highest] ? i : highest;
            last = i;
        }

        kept.Add(first);
        foreach (int i in (ReadOnlySpan<int>)[Math.Min(lowest, highest), Math.Max(lowest, highest), last])
        {
            if (i > kept[^1])
                kept.Add(i);
        }
    }
}
