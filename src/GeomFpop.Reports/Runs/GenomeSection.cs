using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Genome;
using GeomFpop.Reports.Pages;

namespace GeomFpop.Reports.Runs;

/// <summary>The heat map, the gains and losses and the recurrent breakpoints. Web/genome.js draws them on one axis.</summary>
/// <param name="Chromosomes">In order.</param>
/// <param name="Coordinates">What their positions mean.</param>
/// <param name="Profiles">The heat map's rows.</param>
/// <param name="Measure">What the colours stand for.</param>
/// <param name="Rules">The thresholds, which also set the colours' scale.</param>
/// <param name="Bins">How many equal bins the whole genome is cut into.</param>
/// <param name="Pack">Holds the rows' runs of bins, each bin's shares of gains and losses, and the breakpoints.</param>
internal sealed record Genome(
    IReadOnlyList<Span> Chromosomes, Coordinates Coordinates, IReadOnlyList<HeatRow> Profiles, string Measure, CallRules Rules,
    int Bins, int Pack) : Block;

/// <summary>A chromosome, the positions that the cohort covers of it, and how many profiles have it.</summary>
internal sealed record Span(string Name, double From, double To, int Profiles);

/// <summary>A profile, and the place in the list of the sample that it opens; -1 if that is not listed.</summary>
internal sealed record HeatRow(string Name, int Sample);

/// <summary>Gathers the section about a cohort along its genome.</summary>
internal sealed class GenomeSection
{
    private const int MostRows = 5_000;
    private const int MostStretches = 4_000_000;
    private const int MostBins = 8_192;
    private const int MostRuns = 600_000;
    private const int MostBreakpoints = 2_000;
    private const int MostChromosomes = 2_000;

    private readonly CohortGenome genome;
    private readonly Dictionary<string, int> listed = [];
    private readonly List<(HeatRow Row, Stretch[] Stretches)> rows = [];
    private string? measure;
    private int stretches;

    public GenomeSection(CallRules rules) => genome = new CohortGenome(rules) { Found = Keep };

    /// <summary>A sentence for each thing that the section leaves out.</summary>
    public List<string> LeftOut { get; } = [];

    public void Add(SolvedSample sample, int listed)
    {
        if (rows.Count < MostRows)
            this.listed[sample.Name] = listed;
        foreach (SolvedSeries series in sample.Series.Where(series => series.Chromosome is not null))
            genome.Add(sample.Name, series.Featured);
    }

    /// <returns>Null unless there are two profiles with chromosomes.</returns>
    public Section? Build(PackShelf packs, Choices choices)
    {
        genome.Complete();
        ChromosomeTally[] all = [.. genome.InOrder.Where(chromosome => chromosome.To > chromosome.From)];
        if (genome.Profiles < 2 || all.Length == 0)
            return null;
        ChromosomeTally[] chromosomes = [.. all.Take(MostChromosomes)];
        var axis = new BinnedAxis(chromosomes, MostBins);
        List<(int End, double Level)>[] binned;
        while ((binned = [.. rows.Select(row => Runs(axis, row.Stretches))]).Sum(runs => (long)runs.Count) > MostRuns)
            axis = new BinnedAxis(chromosomes, axis.Bins / 2);
        Pack pack = new Pack().Exact(binned, runs => runs.Count)
            .Exact([.. binned.SelectMany(runs => runs).Select(run => (double)run.End)], rising: true)
            .Rounded([.. binned.SelectMany(runs => runs).Select(run => run.Level)], LevelDecimals);
        AddShares(pack, axis, chromosomes);
        AddBreakpoints(pack, chromosomes);
        if (rows.Count < genome.Profiles)
            LeftOut.Add($"The heat map shows the first {rows.Count:N0} profiles. The counts are of all {genome.Profiles:N0}.");
        if (chromosomes.Length < all.Length)
            LeftOut.Add($"The cohort's plots show the first {MostChromosomes:N0} of {all.Length:N0} chromosomes.");

        List<Block> blocks = [];
        if (choices.HasSlider)
            blocks.Add(new Paragraph($"At {choices.FeaturedText}, the middle of the sweep."));
        if (genome.Warning is { } warning)
            blocks.Add(new Paragraph(char.ToUpperInvariant(warning[0]) + warning[1..], Tone.Warning));
        blocks.Add(new Genome(
            [.. chromosomes.Select(one => new Span(one.Name!, one.From, one.To, one.Profiles))], chromosomes[0].Coordinates,
            [.. rows.Select(row => row.Row)], measure!, genome.Rules, axis.Bins, packs.Add(pack.Compress())));
        return new Section("Cohort", blocks);
    }

    private int LevelDecimals => (int)Math.Clamp(-Math.Floor(Math.Log10(genome.Rules.Margin / 20.001)), -15, 15);

    /// <summary>A bin shows the greatest share within it, so that a narrow peak survives.</summary>
    private static void AddShares(Pack pack, BinnedAxis axis, ChromosomeTally[] chromosomes)
    {
        (double[] gains, double[] losses) = (new double[axis.Bins], new double[axis.Bins]);
        foreach (ChromosomeTally chromosome in chromosomes)
        {
            foreach ((double from, double to, Calls calls) in chromosome.Regions())
            {
                (double start, double end) = axis.Place(chromosome, from, to);
                for (int bin = (int)start; bin < end; bin++)
                {
                    gains[bin] = Math.Max(gains[bin], 100.0 * calls.Gains / calls.Samples);
                    losses[bin] = Math.Max(losses[bin], 100.0 * calls.Losses / calls.Samples);
                }
            }
        }

        pack.Rounded(gains, 1).Rounded(losses, 1);
    }

    private void AddBreakpoints(Pack pack, ChromosomeTally[] chromosomes)
    {
        List<(int Chromosome, Breakpoint At)> found =
        [
            .. chromosomes.SelectMany((chromosome, i) => chromosome.Breakpoints().Select(at => (i, at)))
                .OrderByDescending(entry => entry.at.Samples),
        ];
        if (found.Count > MostBreakpoints)
        {
            LeftOut.Add($"The {MostBreakpoints:N0} most frequent of {found.Count:N0} recurrent breakpoints are shown. "
                + "--breakpoints writes them all.");
            found = found[..MostBreakpoints];
        }

        pack.Exact(found, entry => entry.Chromosome)
            .Exact(found, entry => chromosomes[entry.Chromosome].Start(entry.At.From).Number)
            .Exact(found, entry => entry.At.To).Exact(found, entry => entry.At.Samples).Exact(found, entry => entry.At.Up);
    }

    private void Keep(Profile profile)
    {
        measure ??= profile.IsOfCounts ? "log2 of mean / median"
            : profile.Name.Contains(profile.Column, StringComparison.Ordinal) ? "Mean" : $"Mean {profile.Column}";
        if (rows.Count == MostRows || this.stretches > MostStretches)
            return;
        Stretch[] stretches =
        [
            .. from result in profile.Series
               let chromosome = genome.Of(result.Chromosome)
               from stretch in profile.Stretches(result)
               select new Stretch(chromosome, stretch.From, stretch.To, stretch.Level),
        ];
        this.stretches += stretches.Length;
        rows.Add((new HeatRow(profile.Name, listed.GetValueOrDefault(profile.Sample, -1)), stretches));
    }

    /// <summary>Each bin takes the level of the segment that covers most of it, so every colour is some segment's mean.</summary>
    private static List<(int End, double Level)> Runs(BinnedAxis axis, Stretch[] stretches)
    {
        Span<float> cover = stackalloc float[axis.Bins];
        Span<double> levels = stackalloc double[axis.Bins];
        levels.Fill(double.NaN);
        foreach (Stretch stretch in stretches)
        {
            (double start, double end) = axis.Place(stretch.Chromosome, stretch.From, stretch.To);
            for (int bin = (int)start; bin < end; bin++)
            {
                float share = (float)((end < bin + 1 ? end : bin + 1) - (start > bin ? start : bin));
                if (share > cover[bin])
                    (cover[bin], levels[bin]) = (share, stretch.Level);
            }
        }

        List<(int, double)> runs = [];
        for (int bin = 0; bin < levels.Length; bin++)
        {
            if (bin + 1 == levels.Length || !levels[bin].Equals(levels[bin + 1]))
                runs.Add((bin + 1, levels[bin]));
        }

        return runs;
    }

    private readonly record struct Stretch(ChromosomeTally Chromosome, double From, double To, double Level);

    /// <summary>The chromosomes end to end, measured in bins.</summary>
    private sealed class BinnedAxis
    {
        private readonly Dictionary<ChromosomeTally, double> offsets = [];
        private readonly double length;

        public BinnedAxis(ChromosomeTally[] chromosomes, int bins)
        {
            Bins = bins;
            foreach (ChromosomeTally chromosome in chromosomes)
            {
                offsets.Add(chromosome, length - chromosome.From);
                length += chromosome.To - chromosome.From;
            }
        }

        public int Bins { get; }

        /// <summary>Empty for a chromosome that is not shown.</summary>
        public (double Start, double End) Place(ChromosomeTally chromosome, double from, double to) =>
            offsets.TryGetValue(chromosome, out double offset)
                ? (Math.Max(0, (offset + from) / length * Bins), Math.Min(Bins, (offset + to) / length * Bins))
                : default;
    }
}
