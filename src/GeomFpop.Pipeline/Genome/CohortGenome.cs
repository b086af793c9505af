using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Pipeline.Genome;

/// <summary>Gathers a cohort's profiles along the genome, from one result for each series, in the order of the output.</summary>
/// <remarks>
/// A sample gives one profile, of its first column: the second is often an allele frequency. But each column is a profile
/// after a join, and in a run's only sample if that has more than two, as a table with a column for each tumour does.
/// </remarks>
internal sealed class CohortGenome(CallRules rules)
{
    private readonly Dictionary<string, ChromosomeTally> chromosomes = [];
    private List<SeriesResult> open = [];
    private string? openSample;
    private int offCentre;

    public CallRules Rules => rules;

    /// <summary>Told of each profile once it is whole.</summary>
    public Action<Profile>? Found { get; init; }

    public int Profiles { get; private set; }

    /// <summary>In the order 1, 2, 10, X, Y, and then the others as they came.</summary>
    public IReadOnlyList<ChromosomeTally> InOrder => [.. chromosomes.Values.OrderBy(tally => Chromosomes.Rank(tally.Name))];

    /// <summary>Set where the thresholds plainly do not suit the values.</summary>
    public string? Warning => 2 * offCentre <= Profiles ? null
        : $"most profiles lie mainly outside {rules.Loss} to {rules.Gain}, so nearly everything counts as a gain or a loss. "
            + "If the values are not centred log ratios, give --threshold LOSS,GAIN in their unit.";

    public ChromosomeTally Of(string? chromosome) => chromosomes[Chromosomes.Key(chromosome)];

    public void Add(string sample, SeriesResult result)
    {
        if (sample != openSample)
            Close(isLast: false);
        openSample = sample;
        open.Add(result);
    }

    /// <summary>Call it after the last series.</summary>
    public void Complete() => Close(isLast: true);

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

    private void Close(bool isLast)
    {
        if (open.Count == 0)
            return;
        int columns = open[0].Columns.Count;
        bool eachColumn = columns > 1 && (open[0].ColumnsAreSamples || (isLast && Profiles == 0 && columns > 2));
        for (int column = 0; column < (eachColumn ? columns : 1); column++)
        {
            var profile = new Profile(openSample!, open, column, eachColumn);
            foreach (SeriesResult result in open)
            {
                string key = Chromosomes.Key(result.Chromosome);
                if (!chromosomes.TryGetValue(key, out ChromosomeTally? tally))
                    chromosomes.Add(key, tally = new ChromosomeTally(result, rules));
                tally.Add(profile, result);
            }

            Profiles++;
            offCentre += Math.Abs(profile.TypicalLevel - rules.Neutral) > rules.Margin ? 1 : 0;
            Found?.Invoke(profile);
        }

        open = [];
    }
}
