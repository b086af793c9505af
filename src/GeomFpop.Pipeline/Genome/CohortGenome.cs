using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Pipeline.Genome;

/// <summary>Gathers a cohort's profiles along the genome, from one result for each series, in the order of the output.</summary>
/// <remarks>
/// A sample usually gives one profile, of its first column, because the second is often an allele frequency. Every column is a
/// profile in two cases: after a join, and when the run has one sample with over two columns, such as a column for each tumour.
/// </remarks>
internal sealed class CohortGenome(CallRules rules)
{
    private readonly Dictionary<string, ChromosomeTally> chromosomes = [];
    private List<SeriesResult> currentSeries = [];
    private string? currentSample;
    private int offCentreProfiles;

    public CallRules Rules => rules;

    /// <summary>This is called with each profile once all its chromosomes have arrived.</summary>
    public Action<Profile>? Found { get; init; }

    public int Profiles { get; private set; }

    /// <summary>The chromosomes in the order 1, 2, 10, X, Y, and then the others as they came.</summary>
    public IReadOnlyList<ChromosomeTally> InOrder => [.. chromosomes.Values.OrderBy(tally => Chromosomes.Rank(tally.Name))];

    /// <summary>A warning if the thresholds plainly do not suit the values, and otherwise null.</summary>
    public string? Warning => 2 * offCentreProfiles <= Profiles ? null
        : $"most profiles lie mainly outside {rules.Loss} to {rules.Gain}, so nearly everything counts as a gain or a loss. "
            + "If the values are not centred log ratios, give --threshold LOSS,GAIN in their unit.";

    public ChromosomeTally Of(string? chromosome) => chromosomes[Chromosomes.Key(chromosome)];

    public void Add(string sample, SeriesResult result)
    {
        if (sample != currentSample)
            FinishSample(isLast: false);
        currentSample = sample;
        currentSeries.Add(result);
    }

    /// <summary>Call it after the last series.</summary>
    public void Complete() => FinishSample(isLast: true);

    public void WriteGainsAndLosses(Stream stream, OutputFormat format)
    {
        using var table = TableWriter.Create(stream, format,
            ["chromosome", "start", "end", "samples", "gains", "losses", "gain_share", "loss_share"]);
        foreach (ChromosomeTally chromosome in InOrder)
        {
            foreach ((double from, double to, Calls calls) in chromosome.Regions())
            {
                table.Write(chromosome.Name, chromosome.Start(from), chromosome.Position(to), calls.Samples, calls.Gains,
                    calls.Losses, (double)calls.Gains / calls.Samples, (double)calls.Losses / calls.Samples);
            }
        }

        table.Complete();
    }

    public void WriteBreakpoints(Stream stream, OutputFormat format)
    {
        using var table = TableWriter.Create(stream, format, ["chromosome", "start", "end", "samples", "share", "up", "down"]);
        foreach (ChromosomeTally chromosome in InOrder)
        {
            foreach (Breakpoint found in chromosome.Breakpoints())
            {
                table.Write(chromosome.Name, chromosome.Start(found.From), chromosome.Position(found.To), found.Samples,
                    (double)found.Samples / chromosome.Profiles, found.Up, found.Samples - found.Up);
            }
        }

        table.Complete();
    }

    private void FinishSample(bool isLast)
    {
        if (currentSeries.Count == 0)
            return;
        int columns = currentSeries[0].Columns.Count;
        bool isOnlySample = isLast && Profiles == 0;
        bool eachColumn = columns > 1 && (currentSeries[0].ColumnsAreSamples || (isOnlySample && columns > 2));
        for (int column = 0; column < (eachColumn ? columns : 1); column++)
        {
            var profile = new Profile(currentSample!, currentSeries, column, eachColumn);
            foreach (SeriesResult result in currentSeries)
                TallyFor(result).Add(profile, result);
            Profiles++;
            if (Math.Abs(profile.TypicalLevel - rules.Neutral) > rules.Margin)
                offCentreProfiles++;
            Found?.Invoke(profile);
        }

        currentSeries = [];
    }

    private ChromosomeTally TallyFor(SeriesResult result)
    {
        string key = Chromosomes.Key(result.Chromosome);
        if (!chromosomes.ContainsKey(key))
            chromosomes.Add(key, new ChromosomeTally(result, rules));
        return chromosomes[key];
    }
}
