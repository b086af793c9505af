namespace GeomFpop.Engine.CopyNumber;

/// <summary>Bins without reads. They have no log ratio to average, but a run of them is a homozygous deletion.</summary>
internal static class EmptyBins
{
    /// <summary>A log ratio below this marks such a bin, as it does in CNVkit's files.</summary>
    public const double Below = -15;

    /// <summary>A run of them is given this centred level, in place of minus infinity.</summary>
    public const double Level = -8;

    /// <summary>A bin has plenty of reads if its centred level is above this.</summary>
    private const double Plenty = -2;

    /// <summary>The first column alone, in which a bin without reads or weight is missing.</summary>
    public static Series Remove(Series series)
    {
        double[] values = series.Column(0).ToArray();
        ReadOnlySpan<double> weights = series.Weights.Span;
        for (int row = 0; row < values.Length; row++)
        {
            if (values[row] < Below || (!weights.IsEmpty && weights[row] == 0))
                values[row] = double.NaN;
        }

        return series.WithColumns([values]);
    }

    /// <summary>
    /// Centres the events, and adds each run of empty bins that lies between bins with plenty, in place of any that it touches.
    /// </summary>
    public static List<FocalEvent> AddRuns(List<FocalEvent> events, ReadOnlySpan<double> logRatios, double shift)
    {
        List<FocalEvent> all = events.ConvertAll(one => one with { Level = one.Level - shift });
        bool followsPlenty = false;
        int first = 0;
        int last = 0;
        int empty = 0;
        int low = 0;
        for (int row = 0; row < logRatios.Length; row++)
        {
            if (logRatios[row] <= shift + Plenty || logRatios[row] < Below)
            {
                first = empty + low == 0 ? row : first;
                last = row;
                empty += logRatios[row] < Below ? 1 : 0;
                low += logRatios[row] < Below ? 0 : 1;
            }
            else if (!double.IsNaN(logRatios[row]))
            {
                // Bins with a stray read or two belong to the run, if most of it has none.
                if (followsPlenty && empty >= FocalEvents.MinRows && empty > low)
                {
                    all.RemoveAll(one => one.From <= last && one.To > first);
                    all.Add(new(first, last + 1, Level));
                }

                followsPlenty = true;
                empty = 0;
                low = 0;
            }
        }

        all.Sort((a, b) => a.From.CompareTo(b.From));
        return all;
    }
}
