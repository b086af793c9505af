using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Tuning;
using GeomFpop.Reports.Pages;

namespace GeomFpop.Reports.Runs;

/// <summary>The list of series and the plots of the chosen one. Web/explorer.js draws it.</summary>
/// <param name="Samples">Every listed sample's name.</param>
/// <param name="Chromosomes">The names that the index refers to.</param>
/// <param name="Index">The pack with a row for each series.</param>
/// <param name="Stops">The penalties.</param>
/// <param name="Methods">The methods.</param>
/// <param name="Featured">Where the slider starts.</param>
/// <param name="Drawn">The samples whose data is in the page.</param>
internal sealed record Explorer(
    IReadOnlyList<string> Samples, IReadOnlyList<string?> Chromosomes, int Index, IReadOnlyList<Stop> Stops,
    IReadOnlyList<string> Methods, Choice Featured, IReadOnlyList<DrawnEntry> Drawn) : Block;

/// <inheritdoc cref="DrawnSample"/>
internal sealed record DrawnEntry(
    int Sample, IReadOnlyList<string> Columns, Coordinates Coordinates, long Values, long Kept, int[] Packs);

/// <summary>Gathers the report's last section: a row for each series, and the data of as many samples as fit.</summary>
internal sealed class SeriesList(Choices choices, SampleFilter filter)
{
    private const int MostSamples = 50_000;
    private const int MostSeries = 200_000;

    private readonly SampleShelf shelf = new();
    private readonly List<string> samples = [];
    private readonly OrderedDictionary<string, string?> chromosomes = [];
    private readonly List<Row> rows = [];
    private long unlisted;
    private long chosen;

    /// <returns>The sample's place in the list, or -1 if there is no room for it.</returns>
    public int Add(SolvedSample sample, bool isChosen)
    {
        // Samples that were asked for by name have room of their own.
        int allowance = isChosen && !filter.ChoosesAll ? 2 : 1;
        if (samples.Count >= allowance * MostSamples || rows.Count >= allowance * MostSeries)
        {
            unlisted++;
            return -1;
        }

        int index = samples.Count;
        samples.Add(sample.Name);
        foreach ((_, SeriesResult result, _, Label[] labels) in sample.Series)
        {
            chromosomes.TryAdd(result.Chromosome ?? "", result.Chromosome);
            rows.Add(new Row(index, chromosomes.IndexOf(result.Chromosome ?? ""), result.Rows, result.Changes, result.Cost,
                labels.Length == 0 ? double.NaN : labels.Sum(label => label.Judge(result.Segments).Total)));
        }

        if (isChosen)
        {
            chosen++;
            shelf.Offer(index, sample);
        }

        return index;
    }

    /// <summary>The list, with no sample's data yet.</summary>
    public Explorer Outline(PackShelf packs)
    {
        Pack index = new Pack()
            .Exact([.. rows.Select(row => (double)row.Sample)], rising: true).Exact(rows, row => row.Chromosome)
            .Exact(rows, row => row.Rows).Exact(rows, row => row.Changes).Approximate(rows, row => row.Cost)
            .Exact(rows, row => row.Errors);
        return new Explorer(
            samples, chromosomes.Values, packs.Add(index.Compress()), choices.Stops, choices.Methods, choices.Featured, []);
    }

    /// <summary>Adds the samples' data to the outline.</summary>
    /// <returns>The block, and a sentence for each thing that it leaves out.</returns>
    public (Explorer Block, List<string> LeftOut) Fill(Explorer outline, PackShelf packs, long room, CancellationToken token)
    {
        List<(DrawnSample Sample, int[] Packs)> drawn = shelf.Fill(packs, room, token);
        List<string> leftOut = [];
        if (unlisted > 0)
            leftOut.Add($"The list ends after {Words.Count(samples.Count, "sample")}, and leaves out {unlisted:N0}.");
        if (shelf.Problem is { } problem)
            leftOut.Add($"The data of {Words.Count(shelf.Unreadable, "sample")} could not be read: {problem}");
        if (drawn.Count + shelf.Unreadable < samples.Count)
        {
            leftOut.Add($"The data of {drawn.Count:N0} of the {samples.Count:N0} samples is in this report, " + (
                drawn.Count + shelf.Unreadable == chosen ? "as --samples chose."
                    : "since no more fit. --samples chooses which."));
        }

        if (drawn.Count(entry => entry.Sample.Kept < entry.Sample.Values) is > 0 and int thinned)
        {
            leftOut.Add($"{(thinned == 1 ? "1 sample is" : $"{thinned:N0} samples are")} thinned: of each run of neighbouring "
                + "rows the first, lowest, highest and last are drawn, so spikes survive. The segments come from all the rows.");
        }

        if (drawn.Exists(entry => entry.Sample.SkipsFits))
            leftOut.Add("The sweep has too many segments to hold, so at some settings the slider draws none.");
        DrawnEntry[] entries = [.. drawn.Select(entry => Describe(entry.Sample, entry.Packs))];
        return (outline with { Drawn = entries }, leftOut);
    }

    private static DrawnEntry Describe(DrawnSample sample, int[] packs) =>
        new(sample.Index, sample.Columns, sample.Coordinates, sample.Values, sample.Kept, packs);

    private readonly record struct Row(int Sample, int Chromosome, int Rows, int Changes, double Cost, double Errors);
}
