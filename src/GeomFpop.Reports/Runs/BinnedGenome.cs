using GeomFpop.Pipeline.Genome;

namespace GeomFpop.Reports.Runs;

/// <summary>One segment of a profile, with the level that gives it its colour in the heat map.</summary>
internal readonly record struct HeatSegment(ChromosomeTally Chromosome, double From, double To, double Level);

/// <summary>Neighbouring bins of one level. The run starts where the one before it ends, and excludes its own end.</summary>
internal readonly record struct BinRun(int End, double Level);

/// <summary>Lays chromosomes end to end, cuts them into equal bins, and finds what each bin shows.</summary>
internal sealed class BinnedGenome
{
    private readonly ChromosomeTally[] chromosomes;

    /// <summary>Adding a chromosome's offset to a position on it gives the distance from the start of the genome.</summary>
    private readonly Dictionary<ChromosomeTally, double> offsets = [];
    private readonly double length;

    public BinnedGenome(ChromosomeTally[] chromosomes, int bins)
    {
        this.chromosomes = chromosomes;
        Bins = bins;
        foreach (ChromosomeTally chromosome in chromosomes)
        {
            offsets.Add(chromosome, length - chromosome.From);
            length += chromosome.To - chromosome.From;
        }
    }

    public int Bins { get; }

    /// <summary>Each bin takes the level of the segment that covers most of it, so every colour is some segment's mean.</summary>
    public List<BinRun> RunsOf(HeatSegment[] profile)
    {
        Span<float> greatestCover = stackalloc float[Bins];
        Span<double> levels = stackalloc double[Bins];
        levels.Fill(double.NaN);
        foreach (HeatSegment segment in profile)
        {
            (double start, double end) = InBins(segment.Chromosome, segment.From, segment.To);
            for (int bin = (int)start; bin < end; bin++)
            {
                float cover = (float)((end < bin + 1 ? end : bin + 1) - (start > bin ? start : bin));
                if (cover > greatestCover[bin])
                {
                    greatestCover[bin] = cover;
                    levels[bin] = segment.Level;
                }
            }
        }

        // Unlike ==, Equals takes two NaNs as equal, so bins without data form runs too.
        List<BinRun> runs = [];
        for (int bin = 0; bin < levels.Length; bin++)
        {
            if (bin + 1 == levels.Length || !levels[bin].Equals(levels[bin + 1]))
                runs.Add(new BinRun(bin + 1, levels[bin]));
        }

        return runs;
    }

    /// <summary>The percentage of profiles with a gain, and with a loss. A bin takes its greatest, so peaks survive.</summary>
    public (double[] Gains, double[] Losses) CallPercentages()
    {
        double[] gains = new double[Bins];
        double[] losses = new double[Bins];
        foreach (ChromosomeTally chromosome in chromosomes)
        {
            foreach ((double from, double to, Calls calls) in chromosome.Regions())
            {
                (double start, double end) = InBins(chromosome, from, to);
                for (int bin = (int)start; bin < end; bin++)
                {
                    gains[bin] = Math.Max(gains[bin], 100.0 * calls.Gains / calls.Samples);
                    losses[bin] = Math.Max(losses[bin], 100.0 * calls.Losses / calls.Samples);
                }
            }
        }

        return (gains, losses);
    }

    /// <summary>Converts two positions to fractional bins. The range is empty on a chromosome that is not shown.</summary>
    public (double Start, double End) InBins(ChromosomeTally chromosome, double from, double to) =>
        offsets.TryGetValue(chromosome, out double offset)
            ? (Math.Max(0, (offset + from) / length * Bins), Math.Min(Bins, (offset + to) / length * Bins))
            : (0, 0);
}
