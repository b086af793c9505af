namespace GeomFpop.Study.Simulation;

/// <summary>Copy-number profiles of made-up tumours: log ratios on 22 chromosomes, with known gains and losses.</summary>
internal sealed record Cohort
{
    /// <summary>Enough for the shortest chromosome to have a few probes.</summary>
    public const int FewestProbes = 220;

    /// <summary>The human autosomes' lengths, in megabases.</summary>
    private static readonly int[] Lengths =
        [249, 242, 198, 190, 182, 171, 159, 145, 138, 134, 135, 133, 114, 107, 102, 90, 83, 80, 59, 64, 47, 51];

    public int Samples { get; init; } = 1;

    /// <summary>In each sample, over all its chromosomes.</summary>
    public int Probes { get; init; } = 3960;

    /// <summary>The sd of a slow, autocorrelated error, as a multiple of the sample's noise. Arrays have about 0.5.</summary>
    public double Waves { get; init; }

    /// <summary>The share of probes that are off by 4 to 10 sd.</summary>
    public double Outliers { get; init; }

    public long Seed { get; init; } = 1;

    /// <summary>Padded, so that the files sort in the order of their samples.</summary>
    public string NameOf(int sample) => "tumour" + $"{sample + 1}".PadLeft($"{Samples}".Length, '0');

    /// <summary>One sample's chromosomes. Its true changes are the same with or without waves and outliers.</summary>
    public IEnumerable<SimulatedChromosome> Profile(int sample)
    {
        Draws truth = new(Seed, 3L * sample), noise = new(Seed, 3L * sample + 1), faults = new(Seed, 3L * sample + 2);
        double sd = truth.Uniform(0.08, 0.2), purity = truth.Uniform(0.6, 1);

        // A wave's memory is 5 to 30 probes.
        double memory = Math.Exp(-1 / faults.Uniform(5, 30));
        long genome = Lengths.Sum(), before = 0;
        for (int c = 0; c < Lengths.Length; before += Lengths[c++])
        {
            int probes = (int)(Probes * (before + Lengths[c]) / genome - Probes * before / genome);
            (int from, int to, double level) = Event(truth, probes, purity);
            long[] positions = new long[probes];
            double[] values = new double[probes];
            double wave = faults.Normal();
            for (int i = 0; i < probes; i++)
            {
                wave = memory * wave + Math.Sqrt(1 - memory * memory) * faults.Normal();
                double spike = faults.Uniform() < Outliers ? Math.CopySign(faults.Uniform(4, 10), faults.Normal()) : 0;
                positions[i] = 1 + (long)((i + 0.5) * Lengths[c] * 1e6 / probes);
                values[i] = (i >= from && i < to ? level : 0) + sd * (noise.Normal() + Waves * wave + spike);
            }

            yield return new($"{c + 1}", positions, values, [.. new[] { from, to }.Where(row => row > 0 && row < probes)]);
        }
    }

    /// <summary>The rows that are gained or lost: none, all, one end, or a stretch inside.</summary>
    private static (int From, int To, double Level) Event(Draws draws, int probes, double purity)
    {
        int copies = draws.Uniform() switch { < 0.45 => 1, < 0.9 => 3, _ => 5 };
        double level = Math.Log2(1 + purity * (copies - 2) / 2), kind = draws.Uniform();
        int cut = Math.Clamp((int)(probes * draws.Uniform(0.1, 0.9)), 1, probes - 1);
        int length = Math.Max(1, (int)(probes * Math.Exp(draws.Uniform(Math.Log(0.05), Math.Log(0.5)))));
        int start = draws.Between(1, probes - length);
        return kind switch
        {
            < 0.5 => (0, 0, 0),
            < 0.6 => (0, probes, level),
            < 0.72 => (0, cut, level),
            < 0.85 => (cut, probes, level),
            _ => (start, start + length, level),
        };
    }
}

/// <param name="Name">From 1 to 22.</param>
/// <param name="Positions">Each probe's base.</param>
/// <param name="LogRatios">Each probe's value.</param>
/// <param name="ChangePoints">For each true change, how many probes lie before it.</param>
internal sealed record SimulatedChromosome(string Name, long[] Positions, double[] LogRatios, int[] ChangePoints)
{
    /// <summary>Regions as one would mark them on a plot: a window around each true change, and the stretches between.</summary>
    public IEnumerable<(long From, long To, int Changes)> Labels()
    {
        int last = Positions.Length - 1, margin = Math.Max(2, last / 40), free = 0;
        for (int i = 0; i < ChangePoints.Length; i++)
        {
            // A window stops half way to the next change, so that it holds exactly one.
            int limit = i + 1 < ChangePoints.Length ? (ChangePoints[i] + ChangePoints[i + 1] - 1) / 2 : last;
            int from = Math.Max(free, ChangePoints[i] - 1 - margin), to = Math.Min(limit, ChangePoints[i] + margin);
            if (from > free)
                yield return (Positions[free], Positions[from], 0);
            yield return (Positions[from], Positions[to], 1);
            free = to;
        }

        if (free < last)
            yield return (Positions[free], Positions[last], 0);
    }
}
