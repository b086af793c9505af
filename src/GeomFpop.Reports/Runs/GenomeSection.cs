using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Genome;
using GeomFpop.Reports.Figures;
using GeomFpop.Reports.Pages;

namespace GeomFpop.Reports.Runs;

/// <summary>The heat map, the gains and losses and the recurrent breakpoints. Web/genome.js draws them on one axis.</summary>
/// <param name="Chromosomes">The chromosomes, in the order of the genome.</param>
/// <param name="Coordinates">What their positions mean.</param>
/// <param name="Profiles">The heat map's rows.</param>
/// <param name="Measure">What the colours stand for.</param>
/// <param name="Rules">The thresholds, which also set the colours' scale.</param>
/// <param name="Bins">How many equal bins the whole genome is cut into.</param>
/// <param name="Pack">Holds the rows' runs of bins, each bin's shares of gains and losses, and the breakpoints.</param>
internal sealed record Genome(
    IReadOnlyList<ChromosomeRange> Chromosomes, Coordinates Coordinates, IReadOnlyList<HeatRow> Profiles, string Measure,
    CallRules Rules, int Bins, int Pack) : Block;

/// <summary>A chromosome, the positions on it that the cohort covers, and how many profiles have it.</summary>
internal sealed record ChromosomeRange(string Name, double From, double To, int Profiles);

/// <summary>A profile's name, and the place in the list of the sample that a click on it opens.</summary>
internal sealed record HeatRow(string Name, int Sample);

/// <summary>Gathers the section about a cohort along its genome.</summary>
internal sealed class GenomeSection
{
    private const int MostRows = 5_000;
    private const int MostSegments = 4_000_000;
    private const int MostBins = 8_192;
    private const int MostRuns = 600_000;
    private const int MostBreakpoints = 2_000;
    private const int MostChromosomes = 2_000;

    private readonly CohortGenome genome;
    private readonly Dictionary<string, int> placesInList = [];
    private readonly List<(HeatRow Row, HeatSegment[] Segments)> rows = [];
    private string? measure;
    private int segmentCount;

    public GenomeSection(CallRules rules) => genome = new CohortGenome(rules) { Found = AddRow };

    /// <summary>A sentence for each thing that the section leaves out.</summary>
    public List<string> LeftOut { get; } = [];

    /// <summary>A level is kept to about a twentieth of the distance from neutral to a threshold, or better.</summary>
    private int LevelDecimals => (int)Math.Clamp(-Math.Floor(Math.Log10(genome.Rules.Margin / 20.001)), -15, 15);

    public void Add(SolvedSample sample, int placeInList)
    {
        if (rows.Count < MostRows)
            placesInList[sample.Name] = placeInList;
        foreach (SolvedSeries series in sample.Series.Where(series => series.Chromosome is not null))
            genome.Add(sample.Name, series.Featured);
    }

    /// <returns>The section, or null if fewer than two profiles have chromosomes.</returns>
    public Section? Build(PagePacks packs, Choices choices)
    {
        genome.Complete();
        ChromosomeTally[] all = [.. genome.InOrder.Where(chromosome => chromosome.To > chromosome.From)];
        if (genome.Profiles < 2 || all.Length == 0)
            return null;
        ChromosomeTally[] chromosomes = [.. all.Take(MostChromosomes)];
        Genome plots = BuildPlots(packs, chromosomes);
        if (rows.Count < genome.Profiles)
            LeftOut.Add($"The heat map shows the first {rows.Count:N0} profiles. The counts are of all {genome.Profiles:N0}.");
        if (chromosomes.Length < all.Length)
            LeftOut.Add($"The cohort's plots show the first {MostChromosomes:N0} of {all.Length:N0} chromosomes.");

        List<Block> blocks = [];
        if (choices.HasSlider)
            blocks.Add(new Paragraph($"At {choices.FeaturedText}, the middle of the sweep."));
        if (genome.Warning is { } warning)
            blocks.Add(new Paragraph(char.ToUpperInvariant(warning[0]) + warning[1..], Tone.Warning));
        blocks.Add(plots);
        return new Section("Cohort", blocks);
    }

    /// <summary>The heat map with the gains and losses, as a figure.</summary>
    /// <exception cref="UsageException">No profile has chromosomes.</exception>
    public Figure Draw(Action<string> note)
    {
        genome.Complete();
        ChromosomeTally[] chromosomes = [.. genome.InOrder.Where(one => one.To > one.From).Take(MostChromosomes)];
        if (chromosomes.Length == 0)
            throw new UsageException("--plot-cohort draws along chromosomes, and the inputs have none. Check --chromosome.");
        if (rows.Count < genome.Profiles)
            note($"the heat map shows the first {rows.Count:N0} profiles. The counts are of all {genome.Profiles:N0}.");
        var binned = new BinnedGenome(chromosomes, CohortFigure.Bins);
        return new CohortFigure(chromosomes, binned, genome.Rules)
            .Draw([.. rows.Select(row => (row.Row.Name, binned.RunsOf(row.Segments)))], genome.Profiles, measure!);
    }

    private static string MeasureOf(Profile profile)
    {
        if (profile.Series[0].Centring is not null)
            return "Centred log2 ratio";
        if (profile.IsOfCounts)
            return "log2 of mean / median";
        return profile.Name.Contains(profile.Column, StringComparison.Ordinal) ? "Mean" : $"Mean {profile.Column}";
    }

    private void AddRow(Profile profile)
    {
        measure ??= MeasureOf(profile);
        if (rows.Count == MostRows || segmentCount > MostSegments)
            return;
        HeatSegment[] segments =
        [
            .. from result in profile.Series
               let chromosome = genome.Of(result.Chromosome)
               from segment in profile.Regions(result)
               select new HeatSegment(chromosome, segment.From, segment.To, segment.Level),
        ];
        segmentCount += segments.Length;
        rows.Add((new HeatRow(profile.Name, placesInList.GetValueOrDefault(profile.Sample, SeriesList.NotListed)), segments));
    }

    private Genome BuildPlots(PagePacks packs, ChromosomeTally[] chromosomes)
    {
        (BinnedGenome binned, List<BinRun>[] runsOfRows) = BinRows(chromosomes);
        BinRun[] runs = [.. runsOfRows.SelectMany(row => row)];
        (double[] gains, double[] losses) = binned.CallPercentages();
        var pack = new ArrayPack();
        pack.AddExact(runsOfRows, row => row.Count);
        pack.AddExact(runs, run => run.End, rising: true);
        pack.AddRounded(runs, run => run.Level, LevelDecimals);
        pack.AddRounded(gains, decimals: 1);
        pack.AddRounded(losses, decimals: 1);
        AddBreakpoints(pack, chromosomes);
        return new Genome(
            [.. chromosomes.Select(one => new ChromosomeRange(one.Name!, one.From, one.To, one.Profiles))],
            chromosomes[0].Coordinates, [.. rows.Select(row => row.Row)], measure!, genome.Rules, binned.Bins,
            packs.Add(pack.Compress()));
    }

    /// <summary>Halves the number of bins until the rows have few enough runs.</summary>
    private (BinnedGenome Binned, List<BinRun>[] RunsOfRows) BinRows(ChromosomeTally[] chromosomes)
    {
        for (int bins = MostBins; ; bins /= 2)
        {
            var binned = new BinnedGenome(chromosomes, bins);
            List<BinRun>[] runsOfRows = [.. rows.Select(row => binned.RunsOf(row.Segments))];
            if (runsOfRows.Sum(row => (long)row.Count) <= MostRuns)
                return (binned, runsOfRows);
        }
    }

    private void AddBreakpoints(ArrayPack pack, ChromosomeTally[] chromosomes)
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

        pack.AddExact(found, entry => entry.Chromosome);
        pack.AddExact(found, entry => chromosomes[entry.Chromosome].Start(entry.At.From).Number);
        pack.AddExact(found, entry => entry.At.To);
        pack.AddExact(found, entry => entry.At.Samples);
        pack.AddExact(found, entry => entry.At.Up);
    }
}
