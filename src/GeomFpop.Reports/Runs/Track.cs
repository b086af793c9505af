namespace GeomFpop.Reports.Runs;

/// <summary>One column of one series, as points to draw.</summary>
/// <param name="X">Positions; null where rows are only numbered, and all are here.</param>
/// <param name="Y">Values. NaN is a missing one.</param>
internal sealed record Track(double[]? X, double[] Y)
{
    private const int KeptOfARun = 4;

    public double PositionOf(int point) => X?[point] ?? point + 1;

    /// <summary>
    /// Cuts the points into equal runs, and keeps the first, lowest, highest and last of each. So every spike that stands out
    /// of its run survives, however often this is repeated.
    /// </summary>
    /// <param name="share">About what share of the points to keep.</param>
    public Track Thin(double share)
    {
        int runs = (int)Math.Max(1, Y.Length * Math.Min(1, share) / KeptOfARun);
        if (share >= 1 || Y.Length <= KeptOfARun)
            return this;
        List<int> kept = new(KeptOfARun * runs);
        for (long run = 0; run < runs; run++)
        {
            int first = -1, last = -1, low = -1, high = -1, end = (int)((run + 1) * Y.Length / runs);
            for (int i = (int)(run * Y.Length / runs); i < end; i++)
            {
                if (double.IsNaN(Y[i]))
                    continue;
                if (first < 0)
                    first = low = high = i;
                (last, low, high) = (i, Y[i] < Y[low] ? i : low, Y[i] > Y[high] ? i : high);
            }

            foreach (int i in (ReadOnlySpan<int>)[first, Math.Min(low, high), Math.Max(low, high), last])
            {
                if (i > (kept.Count == 0 ? -1 : kept[^1]))
                    kept.Add(i);
            }
        }

        return new Track([.. kept.Select(PositionOf)], [.. kept.Select(i => Y[i])]);
    }

    /// <summary>The points from one position to another, both included.</summary>
    public Track Between(double from, double to)
    {
        int[] kept = [.. Enumerable.Range(0, Y.Length).Where(i => PositionOf(i) >= from && PositionOf(i) <= to)];
        return new Track(Array.ConvertAll(kept, PositionOf), Array.ConvertAll(kept, i => Y[i]));
    }

    /// <summary>
    /// How many decimals show a column to a fiftieth of its usual step from row to row, or better. Whole numbers stay whole.
    /// </summary>
    public static int Decimals(IReadOnlyList<Track> column)
    {
        if (column.All(track => Array.TrueForAll(track.Y, value => double.IsNaN(value) || double.IsInteger(value))))
            return 0;
        int stride = (int)Math.Max(1, column.Sum(track => (long)track.Y.Length) / 256);
        List<double> steps = [];
        foreach (double[] values in column.Select(track => track.Y))
        {
            for (int i = 1; i < values.Length; i += stride)
            {
                if (Math.Abs(values[i] - values[i - 1]) is > 0 and var step)
                    steps.Add(step);
            }
        }

        // A column that hardly ever moves has no noise to go by, so it keeps six digits.
        steps.Sort();
        double finest = steps.Count >= 8 ? steps[steps.Count / 2] / 50
            : column.SelectMany(track => track.Y).Where(double.IsFinite).Max(Math.Abs) / 1e6;
        return (int)Math.Clamp(-Math.Floor(Math.Log10(finest)), -300, 300);
    }
}
