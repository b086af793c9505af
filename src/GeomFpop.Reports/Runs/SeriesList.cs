using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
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
    IReadOnlyList<string> Samples, IReadOnlyList<string?> Chromosomes, int Index, IReadOnlyList<SliderStop> Stops,
    IReadOnlyList<string> Methods, SliderPosition Featured, IReadOnlyList<DrawnEntry> Drawn) : Block;

/// <summary>What the page's JSON says of a <see cref="DrawnSample"/>, with the indices of its three packs.</summary>
internal sealed record DrawnEntry(
    int Sample, IReadOnlyList<string> Columns, Coordinates Coordinates, long Values, long Kept, int[] Packs,
    FitDescription? Fitted, ShownChange[]? Changes, double Offset, string? Zone);

/// <summary>Gathers the report's last section: a row for each series, and the data of as many samples as fit.</summary>
internal sealed class SeriesList(Choices choices, SampleFilter filter)
{
    /// <summary>The place of a sample for which the list had no room.</summary>
    public const int NotListed = -1;

    private const int MostSamples = 50_000;
    private const int MostSeries = 200_000;

    private readonly DrawnSampleSet data = new();
    private readonly List<string> samples = [];
    private readonly OrderedDictionary<string, string?> chromosomes = [];
    private readonly List<SeriesRow> rows = [];
    private long unlistedSamples;
    private long chosenSamples;

    /// <returns>The sample's place in the list, or <see cref="NotListed"/>.</returns>
    public int Add(SolvedSample sample, bool isChosen)
    {
        // The limits are doubled for samples that were asked for by name, so that other samples cannot crowd them out.
        int allowance = isChosen && !filter.ChoosesAll ? 2 : 1;
        if (samples.Count >= allowance * MostSamples || rows.Count >= allowance * MostSeries)
        {
            unlistedSamples++;
            return NotListed;
        }

        int index = samples.Count;
        samples.Add(sample.Name);
        foreach (SolvedSeries series in sample.Series)
        {
            SeriesResult result = series.Featured;
            string key = result.Chromosome ?? "";
            chromosomes.TryAdd(key, result.Chromosome);
            double errors = series.Labels.Length == 0
                ? double.NaN
                : series.Labels.Sum(label => label.CountErrors(result.Segments).Total);
            rows.Add(new SeriesRow(index, chromosomes.IndexOf(key), result.Rows, result.Changes, result.Cost, errors));
        }

        if (isChosen)
        {
            chosenSamples++;
            data.AddIfRoom(index, sample);
        }

        return index;
    }

    public Explorer BuildWithoutData(PagePacks packs)
    {
        var index = new ArrayPack();
        index.AddExact(rows, row => row.Sample, rising: true);
        index.AddExact(rows, row => row.Chromosome);
        index.AddExact(rows, row => row.Rows);
        index.AddExact(rows, row => row.Changes);
        index.AddApproximate(rows, row => row.Cost);
        index.AddExact(rows, row => row.LabelErrors);
        return new Explorer(
            samples, chromosomes.Values, packs.Add(index.Compress()), choices.Stops, choices.Methods, choices.Featured, []);
    }

    /// <summary>Adds to the list as much of the samples' data as fits in some bytes.</summary>
    /// <returns>The block, and a sentence for each thing that it leaves out.</returns>
    public (Explorer Block, List<string> LeftOut) AddData(Explorer list, PagePacks packs, long room, CancellationToken token)
    {
        List<(DrawnSample Sample, int[] Packs)> drawn = data.AddToPage(packs, room, token);
        DrawnEntry[] entries = [.. drawn.Select(entry => EntryOf(entry.Sample, entry.Packs))];
        return (list with { Drawn = entries }, [.. LeftOut([.. drawn.Select(entry => entry.Sample)])]);
    }

    private static DrawnEntry EntryOf(DrawnSample sample, int[] packs) => new(
        sample.Index, sample.Columns, sample.Coordinates, sample.Values, sample.Kept, packs, sample.Fitted, sample.Changes,
        sample.Offset?.Milliseconds ?? 0, sample.Offset is { } offset ? $"UTC{offset}" : null);

    private IEnumerable<string> LeftOut(DrawnSample[] drawn)
    {
        if (unlistedSamples > 0)
            yield return $"The list ends after {Words.Count(samples.Count, "sample")}, and leaves out {unlistedSamples:N0}.";
        if (data.FirstReadError is { } error)
            yield return $"The data of {Words.Count(data.Unreadable, "sample")} could not be read: {error}";
        int accountedFor = drawn.Length + data.Unreadable;
        if (accountedFor < samples.Count)
        {
            string reason = accountedFor == chosenSamples ? "as --samples chose." : "since no more fit. --samples chooses which.";
            yield return $"The data of {drawn.Length:N0} of the {samples.Count:N0} samples is in this report, {reason}";
        }

        int thinned = drawn.Count(sample => sample.IsThinned);
        if (thinned > 0)
        {
            yield return $"{Words.Count(thinned, "sample")} {(thinned == 1 ? "is" : "are")} thinned: of each run of neighbouring "
                + "rows the first, lowest, highest and last are drawn, so spikes survive. The segments come from all the rows.";
        }

        int withMeans = drawn.Count(sample => sample.SkipsFittedValues);
        if (withMeans > 0)
        {
            yield return $"Fitted values need every row and covariate, so means are drawn for {Words.Count(withMeans, "sample")} "
                + "with too many. --plot draws the fitted values.";
        }

        if (drawn.Any(sample => sample.SkipsFits))
            yield return "The sweep has too many segments to hold, so at some settings the slider draws none.";
    }

    private readonly record struct SeriesRow(int Sample, int Chromosome, int Rows, int Changes, double Cost, double LabelErrors);
}
