using GeomFpop.Formats.Output.Writers;

namespace GeomFpop.Formats.Output;

/// <summary>Makes the cell of a position in a result.</summary>
internal delegate Cell PositionCell(SeriesResult result, double position);

/// <summary>The columns of a table that has a row for each segment or, in a summary, for each series and setting.</summary>
/// <remarks>Every result is added first, since inputs may differ in their columns. Then the table can be written.</remarks>
internal sealed class ResultColumns(bool summary, PositionCell position)
{
    /// <summary>The names of the value columns that any result has, each with its index.</summary>
    private readonly OrderedDictionary<string, int> valueColumns = [];
    private readonly ParameterColumns parameters = new();

    /// <summary>For each value column, its index among the means of the result that is being written, or -1.</summary>
    private int[] meanIndexes = [];
    private string? firstMethod;

    // These say what any of the results has, and so which columns the table needs.
    private bool hasSeveralColumns;
    private bool hasChromosomes;
    private bool hasSettings;
    private bool hasSeveralMethods;
    private bool hasRanges;
    private bool hasPersistence;
    private bool hasStatistics;
    private bool hasSlopeUnits;
    private bool hasIntervals;
    private bool hasCalls;
    private bool hasAlleles;

    private delegate Cell CellOf(SeriesResult result, SegmentResult segment);

    public void Add(SeriesResult result)
    {
        foreach (string column in result.Columns)
            valueColumns.TryAdd(column, valueColumns.Count);

        // A called sample's second column is its allele frequency, which has a column of its own at the end.
        hasSeveralColumns |= result.Columns.Count > 1 && result.Centring is null;
        hasCalls |= result.Centring is not null;
        hasAlleles |= result.Columns.Count > 1 && result.Centring is not null;
        hasChromosomes |= result.Chromosome is not null;
        hasSettings |= result.Setting is not null;
        firstMethod ??= result.Method;
        hasSeveralMethods |= result.Method != firstMethod;
        hasRanges |= result.PenaltyFrom is not null;
        hasPersistence |= result.Segments[^1].Persistence is not null;
        hasStatistics |= result.Seconds is not null || result.Candidates is not null;
        if (summary)
            return;
        parameters.Add(result);
        hasSlopeUnits |= SlopeUnit.Of(result) is not null;
        hasIntervals |= result.Confidence is not null;
    }

    /// <param name="results">Those that were added.</param>
    /// <param name="open">Makes the table, given the names of its columns.</param>
    public void Write(IEnumerable<SeriesResult> results, Func<IReadOnlyList<string>, TableWriter> open)
    {
        List<Column> columns = Columns().FindAll(column => column.Shown);
        using TableWriter table = open(columns.ConvertAll(column => column.Name));
        var row = new Cell[columns.Count];
        foreach (SeriesResult result in results)
        {
            LocateMeans(result);
            parameters.Select(result);
            for (int i = 0; i < (summary ? 1 : result.Segments.Count); i++)
            {
                SegmentResult segment = result.Segments[i];
                for (int k = 0; k < row.Length; k++)
                    row[k] = columns[k].Value(result, segment);
                table.Write(row);
            }
        }

        table.Complete();
    }

    private List<Column> Columns() =>
    [
        new("sample", true, (r, _) => r.Sample),
        new("chromosome", hasChromosomes, (r, _) => r.Chromosome),
        new("n", summary, (r, _) => r.Rows),
        new("setting", hasSettings, (r, _) => r.Setting),
        new("method", summary || hasSeveralMethods, (r, _) => r.Method),
        new("penalty", summary || hasSettings || hasRanges, (r, _) => r.Penalty),
        new("penalty_from", hasRanges, (r, _) => r.PenaltyFrom),
        new("penalty_to", hasRanges, (r, _) => r.PenaltyTo),
        new("changes", summary, (r, _) => r.Changes),
        new("cost", summary, (r, _) => r.Cost),
        new("start", !summary, (r, s) => position(r, s.Start)),
        new("end", !summary, (r, s) => position(r, s.End)),
        new("first_row", !summary, (_, s) => s.From + 1),
        new("last_row", !summary, (_, s) => s.To),
        new("count", !summary, (_, s) => s.Count),
        .. MeanColumns(),
        new("gain", !summary, (_, s) => s.Gain),
        new("persistence", !summary && hasPersistence, (_, s) => s.Persistence),
        new("seconds", hasStatistics, (r, _) => r.Seconds),
        new("candidates", hasStatistics, (r, _) => r.Candidates),
        .. parameters.Headers(hasSeveralColumns).Select((name, k) => new Column(name, true, (r, s) => parameters.Value(r, s, k))),
        new("slope_unit", hasSlopeUnits, (r, _) => SlopeUnit.Of(r)?.Name),
        new("start_earliest", hasIntervals, (r, s) => s.Interval is { } i ? position(r, i.Start) : default),
        new("start_latest", hasIntervals, (r, s) => s.Interval is { } i ? position(r, i.End) : default),
        new("first_row_earliest", hasIntervals, (_, s) => s.Interval?.First + 1),
        new("first_row_latest", hasIntervals, (_, s) => s.Interval?.Last + 1),
        new("call", hasCalls && !summary, (_, s) => s.Call?.Name),
        new("focal", hasCalls && !summary, (_, s) => s.Call is { } call ? call.IsFocal : default(Cell)),
        new("baf", hasAlleles && !summary, (_, s) => s.Means is [_, double frequency] ? frequency : default(Cell)),
        new("shift", hasCalls, (r, _) => r.Centring?.Shift),
        new("cpu_seconds", hasStatistics, (r, _) => r.CpuSeconds),
    ];

    /// <summary>There is one column of means, unless a result has several. Then each value column has its own.</summary>
    private IEnumerable<Column> MeanColumns()
    {
        if (!hasSeveralColumns)
            return [new("mean", !summary, (_, segment) => segment.Means[0])];
        return valueColumns.Keys.Select((name, k) => new Column($"mean_{name}", !summary, (_, segment) => Mean(segment, k)));

        double Mean(SegmentResult segment, int k) => meanIndexes[k] < 0 ? double.NaN : segment.Means[meanIndexes[k]];
    }

    private void LocateMeans(SeriesResult result)
    {
        if (!hasSeveralColumns || summary)
            return;
        meanIndexes = new int[valueColumns.Count];
        Array.Fill(meanIndexes, -1);
        for (int k = 0; k < result.Columns.Count; k++)
            meanIndexes[valueColumns[result.Columns[k]]] = k;
    }

    private sealed record Column(string Name, bool Shown, CellOf Value);
}
