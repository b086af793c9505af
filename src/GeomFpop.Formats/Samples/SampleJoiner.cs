using GeomFpop.Formats.Inputs;

namespace GeomFpop.Formats.Samples;

/// <summary>Makes several samples the columns of one. <see cref="SeriesMerger"/> matches the rows of each chromosome.</summary>
internal sealed class SampleJoiner
{
    /// <summary>A join of more samples than this is named after the first alone.</summary>
    private const int MaxNamesInTitle = 3;

    /// <summary>If the join is this many times as long as its longest sample, few of the positions can have matched.</summary>
    private const double SuspiciousGrowth = 1.5;

    private readonly List<Source> sources = [];
    private readonly List<string> columns = [];

    /// <summary>Adds a sample's columns after those that were added before.</summary>
    public void Add(ReadContext context, string name, Sample sample)
    {
        if (sample.Series.Any(series => series.GoesBack))
        {
            throw context.Error(
                "its positions go back, so --join cannot match its rows. Give --order position, or --position none.");
        }

        sources.Add(new(context, name, sample, FirstColumn: columns.Count));
        if (sample.Columns.Count == 1)
            columns.Add(name);
        else
            columns.AddRange(sample.Columns.Select(column => $"{name}:{column}"));
    }

    /// <summary>Joins the samples. A chromosome that failed in any of them fails in the result.</summary>
    public Sample Join()
    {
        var merger = new SeriesMerger(columns.Count, CommonCoordinates());
        OrderedDictionary<string, SeriesFailure> failures = [];
        foreach (SeriesFailure failure in sources.SelectMany(source => source.Sample.Failures))
            failures.TryAdd(Chromosomes.Key(failure.Chromosome), failure);

        List<SampleSeries> joined = [];
        foreach ((string chromosome, List<SeriesToMerge> parts) in GroupByChromosome())
        {
            if (!failures.ContainsKey(chromosome))
                joined.Add(merger.Merge(parts));
        }

        WarnOfPoorMatch(CountRows(joined));
        string name = sources.Count <= MaxNamesInTitle
            ? string.Join('+', sources.Select(source => source.Name))
            : $"{sources[0].Name}+{sources.Count - 1} more";
        return new(name, columns, joined, [.. failures.Values]) { ColumnsAreSamples = true };
    }

    private static long CountRows(IEnumerable<SampleSeries> all) => all.Sum(series => (long)series.Length);

    /// <summary>Says what a series' rows are matched by. Series can be joined if this is the same for them all.</summary>
    private static string DescribeKeys(SampleSeries series)
    {
        string positions = series.Coordinates switch
        {
            Coordinates.Rows => "no positions",
            Coordinates.OneBased or Coordinates.ZeroBased => "numbers as positions",
            Coordinates.Kilobases => "kilobases as positions",
            Coordinates.Megabases => "megabases as positions",
            Coordinates.Time => "times of day as positions",
            _ => "dates as positions",
        };
        return series.Chromosome is null ? positions : positions + " and chromosomes";
    }

    private Coordinates CommonCoordinates()
    {
        List<Source> readable = sources.FindAll(source => source.Sample.Series.Count > 0);
        foreach (Source source in readable)
        {
            string keys = DescribeKeys(source.Sample.Series[0]);
            string expected = DescribeKeys(readable[0].Sample.Series[0]);
            if (keys != expected)
            {
                throw source.Context.Error($"it has {keys}, but {UserText.Printable(readable[0].Context.Name)} has {expected}, "
                    + "so --join cannot match their rows. Check --chromosome and --position.");
            }
        }

        // Only two mixtures are left: dates with and without times, and positions that count from 0 and from 1.
        Coordinates[] kinds = [.. readable.Select(source => source.Sample.Series[0].Coordinates).Distinct()];
        if (kinds.Length == 1)
            return kinds[0];
        return kinds.Contains(Coordinates.DateTime) ? Coordinates.DateTime : Coordinates.OneBased;
    }

    private OrderedDictionary<string, List<SeriesToMerge>> GroupByChromosome()
    {
        OrderedDictionary<string, List<SeriesToMerge>> groups = [];
        foreach (Source source in sources)
        {
            foreach (SampleSeries series in source.Sample.Series)
            {
                string key = Chromosomes.Key(series.Chromosome);
                groups.TryAdd(key, []);
                List<SeriesToMerge> parts = groups[key];
                if (parts is [.., var last] && last.FirstColumn == source.FirstColumn)
                {
                    throw source.Context.Error($"it has both {UserText.Quote(last.Series.Chromosome ?? "")} and "
                        + $"{UserText.Quote(series.Chromosome ?? "")}, which --join takes for one chromosome. "
                        + "Rename one of them.");
                }

                parts.Add(new(source.Context, series, source.FirstColumn));
            }
        }

        return groups;
    }

    private void WarnOfPoorMatch(long joinedRows)
    {
        long[] rows = [.. sources.Select(source => CountRows(source.Sample.Series))];
        if (sources.Count > 1 && joinedRows > SuspiciousGrowth * rows.Max())
        {
            sources[0].Context.Warn($"--join made {joinedRows:N0} rows of inputs that have at most {rows.Max():N0}, so few "
                + "positions match. Check that the inputs have the same bins.");
        }
        else if (rows.Distinct().Count() > 1 && sources[0].Sample.Series is [{ Positions: null }, ..])
        {
            sources[0].Context.Warn(
                "the inputs have no positions and differ in length. --join matched their rows from the first on.");
        }
    }

    /// <summary>One of the samples, with the index of its first column in the result.</summary>
    private sealed record Source(ReadContext Context, string Name, Sample Sample, int FirstColumn);
}
