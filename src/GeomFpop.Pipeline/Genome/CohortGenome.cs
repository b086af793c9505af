using GeomFpop.Formats;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tables;

namespace GeomFpop.Pipeline.Genome;

/// <summary>Gathers a cohort's profiles along the genome, from one result for each series, in the order of the output.</summary>
/// <remarks>
/// Each column of a sample is a profile after a join, and where there are more than two, such as a column for each tumour.
/// Otherwise only the first is, because the others may be allele frequencies. So it is if a header says that they are.
/// </remarks>
internal sealed class CohortGenome(CallRules rules)
{
    private readonly Dictionary<string, ChromosomeTally> chromosomes = [];
    private List<SeriesResult> currentSeries = [];
    private string? currentSample;
    private int offCentreProfiles;
    private string? uncountedColumn;
    private bool hasCalls;

    public CallRules Rules => rules;

    /// <summary>This is called with each profile once all its chromosomes have arrived.</summary>
    public Action<Profile>? Found { get; init; }

    public int Profiles { get; private set; }

    /// <summary>The chromosomes in the order 1, 2, 10, X, Y, and then the others as they came.</summary>
    public IReadOnlyList<ChromosomeTally> InOrder => [.. chromosomes.Values.OrderBy(tally => Chromosomes.Rank(tally.Name))];

    /// <summary>
    /// A warning if the thresholds plainly do not suit the values or columns were left out, and otherwise null.
    /// </summary>
    public string? Warning
    {
        get
        {
            if (2 * offCentreProfiles > Profiles)
            {
                return $"most profiles lie mainly outside {rules.Loss} to {rules.Gain}, so nearly everything counts as a gain or "
                    + "a loss. If the values are not centred log ratios, give --threshold LOSS,GAIN in their unit.";
            }

            return uncountedColumn is null ? null
                : $"only a sample's first column was counted, and not {UserText.Quote(uncountedColumn)}. "
                    + "If each column is a sample, give --separately.";
        }
    }

    public ChromosomeTally Of(string? chromosome) => chromosomes[Chromosomes.Key(chromosome)];

    public void Add(string sample, SeriesResult result)
    {
        if (sample != currentSample)
            FinishSample(isLast: false);
        currentSample = sample;
        currentSeries.Add(result);
        hasCalls |= result.Centring is not null;
    }

    /// <summary>Call it after the last series.</summary>
    public void Complete() => FinishSample(isLast: true);

    public void WriteGainsAndLosses(Stream stream, OutputFormat format)
    {
        string[] ofCalls = hasCalls ? ["amplifications", "deletions", "loh"] : [];
        using var table = TableWriter.Create(stream, format,
            ["chromosome", "start", "end", "samples", "gains", "losses", "gain_share", "loss_share", .. ofCalls]);
        foreach (ChromosomeTally chromosome in InOrder)
        {
            foreach ((double from, double to, Calls calls) in chromosome.Regions())
            {
                Cell[] counts = hasCalls ? [calls.Amplifications, calls.Deletions, calls.Loh] : [];
                table.Write(
                [
                    chromosome.Name, chromosome.Start(from), chromosome.Position(to), calls.Samples, calls.Gains, calls.Losses,
                    (double)calls.Gains / calls.Samples, (double)calls.Losses / calls.Samples, .. counts,
                ]);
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
        IReadOnlyList<string> columns = currentSeries[0].Columns;
        bool isOnlySample = isLast && Profiles == 0;
        bool hasOtherSignals = columns.Any(ColumnNames.SuggestsOtherSignal);
        bool isWide = columns.Count > 2 && (isOnlySample || !hasOtherSignals);
        bool eachColumn = columns.Count > 1 && (currentSeries[0].ColumnsAreSamples || isWide);
        if (!eachColumn)
            uncountedColumn ??= columns.Skip(1).FirstOrDefault(column => !ColumnNames.SuggestsOtherSignal(column));
        for (int column = 0; column < (eachColumn ? columns.Count : 1); column++)
        {
            string name = currentSample!;
            if (eachColumn)
                name = isOnlySample ? columns[column] : $"{name}:{columns[column]}";
            var profile = new Profile(currentSample!, name, currentSeries, column, eachColumn);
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
