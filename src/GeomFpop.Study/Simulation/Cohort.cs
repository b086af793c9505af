namespace GeomFpop.Study.Simulation;

/// <summary>Copy-number profiles of made-up tumours: log ratios on 22 chromosomes, with known gains and losses.</summary>
internal sealed record Cohort
{
    /// <summary>With this many probes, the shortest chromosome still has a few.</summary>
    public const int FewestProbes = 220;

    /// <summary>The human autosomes' lengths, in megabases.</summary>
    private static readonly int[] Lengths =
        [249, 242, 198, 190, 182, 171, 159, 145, 138, 134, 135, 133, 114, 107, 102, 90, 83, 80, 59, 64, 47, 51];

    public int Samples { get; init; } = 1;

    /// <summary>The number of probes in each sample, over all its chromosomes.</summary>
    public int Probes { get; init; } = 3960;

    /// <summary>The sd of a slow, autocorrelated error, as a multiple of the sample's noise. Arrays have about 0.5.</summary>
    public double Waves { get; init; }

    /// <summary>The share of probes that are off by 4 to 10 sd.</summary>
    public double Outliers { get; init; }

    /// <summary>The share of chromosomes that get a focal amplification or homozygous deletion of 3 to 12 probes.</summary>
    public double Focal { get; init; }

    /// <summary>Whether probes have B-allele frequencies. Some chromosomes then lose heterozygosity at two copies.</summary>
    public bool HasBaf { get; init; }

    public long Seed { get; init; } = 1;

    /// <summary>A sample's name. Its number is padded with zeros, so that the files sort in the order of their samples.</summary>
    public string NameOf(int sample) => "tumour" + $"{sample + 1}".PadLeft($"{Samples}".Length, '0');

    /// <summary>One sample's chromosomes. Its true changes are the same with or without waves and outliers.</summary>
    public IEnumerable<SimulatedChromosome> Profile(int sample)
    {
        // Each source of randomness has its own stream, so that using one leaves the others as they are.
        var truth = new Draws(Seed, 3L * sample);
        var noise = new Draws(Seed, 3L * sample + 1);
        var artefacts = new Draws(Seed, 3L * sample + 2);
        var focal = new Draws(Seed, -2L * sample - 1);
        var alleles = new Draws(Seed, -2L * sample - 2);
        double sd = truth.Uniform(0.08, 0.2);
        double purity = truth.Uniform(0.6, 1);

        // A wave's autocorrelation falls by a factor of e over 5 to 30 probes.
        double correlation = Math.Exp(-1 / artefacts.Uniform(5, 30));
        long genomeLength = Lengths.Sum();
        long lengthBefore = 0;
        foreach ((int index, int length) in Lengths.Index())
        {
            int probes = (int)(Probes * (lengthBefore + length) / genomeLength - Probes * lengthBefore / genomeLength);
            lengthBefore += length;
            Copies[] copies = CopiesOf(probes, truth, focal, alleles);
            long[] positions = new long[probes];
            double[] values = new double[probes];
            double wave = artefacts.Normal();
            for (int i = 0; i < probes; i++)
            {
                wave = correlation * wave + Math.Sqrt(1 - correlation * correlation) * artefacts.Normal();
                bool isOutlier = artefacts.Uniform() < Outliers;
                double spike = isOutlier ? Math.CopySign(artefacts.Uniform(4, 10), artefacts.Normal()) : 0;
                double mean = Math.Log2(1 + purity * (copies[i].Total - 2) / 2);
                positions[i] = 1 + (long)((i + 0.5) * length * 1e6 / probes);
                values[i] = mean + sd * (noise.Normal() + Waves * wave + spike);
            }

            int[] changePoints = [.. Enumerable.Range(1, probes - 1).Where(row => copies[row] != copies[row - 1])];
            yield return new SimulatedChromosome($"{index + 1}", positions, values, changePoints)
            {
                Copies = copies,
                Frequencies = HasBaf ? Array.ConvertAll(copies, one => Frequency(one, purity, sd, alleles)) : null,
            };
        }
    }

    /// <summary>A third of the markers are heterozygous. The sample's normal cells have one copy of each allele.</summary>
    private static double Frequency(Copies copies, double purity, double sd, Draws random)
    {
        bool isHeterozygous = random.Uniform() < 1.0 / 3;
        double major = isHeterozygous ? (1 - purity + purity * copies.Major) / (2 - 2 * purity + purity * copies.Total) : 1;
        double measured = major + (isHeterozygous ? 0.25 : 0.1) * sd * random.Normal();
        return Math.Clamp(random.Uniform() < 0.5 ? measured : 1 - measured, 0, 1);
    }

    private Copies[] CopiesOf(int probes, Draws truth, Draws focal, Draws alleles)
    {
        var copies = new Copies[probes];
        Array.Fill(copies, new(1, 1));
        (int from, int to, Copies changed) = GainOrLoss(truth, probes);
        if (HasBaf && to == 0 && alleles.Uniform() < 0.15)
            (from, to, changed) = ((int)(probes * alleles.Uniform(0.3, 0.7)), probes, new(2, 0));
        copies.AsSpan(from..to).Fill(changed);

        int rows = focal.Between(3, 12);
        if (focal.Uniform() < Focal && probes > 4 * rows)
        {
            Copies inEvent = focal.Uniform() < 0.5 ? new(0, 0) : new(focal.Between(6, 20), 1);
            copies.AsSpan(focal.Between(rows, probes - 2 * rows), rows).Fill(inEvent);
        }

        return copies;
    }

    /// <summary>Chooses the rows of a chromosome that are gained or lost: none, all, one end, or a part inside.</summary>
    private static (int From, int To, Copies Copies) GainOrLoss(Draws random, int probes)
    {
        Copies copies = random.Uniform() switch { < 0.45 => new(1, 0), < 0.9 => new(2, 1), _ => new(4, 1) };
        double kind = random.Uniform();
        int cut = Math.Clamp((int)(probes * random.Uniform(0.1, 0.9)), 1, probes - 1);
        int length = Math.Max(1, (int)(probes * Math.Exp(random.Uniform(Math.Log(0.05), Math.Log(0.5)))));
        int start = random.Between(1, probes - length);
        return kind switch
        {
            < 0.5 => (0, 0, copies),
            < 0.6 => (0, probes, copies),
            < 0.72 => (0, cut, copies),
            < 0.85 => (cut, probes, copies),
            _ => (start, start + length, copies),
        };
    }
}
