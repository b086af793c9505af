namespace GeomFpop.Formats.Output;

/// <summary>Results as a table: a row for each segment or, in a summary, for each series and setting.</summary>
/// <remarks>
/// Inputs may differ in their columns, so the header is known only at the end. Until then results wait in a spool.
/// </remarks>
internal sealed class TabularResultWriter(Stream stream, OutputFormat format, bool summary) : ResultWriter
{
    private readonly BinaryWriter waiting = new(new Spool());
    private readonly OrderedDictionary<string, int> valueColumns = [];
    private long count;
    private string? firstMethod;
    private bool joint, chromosomes, sweep, methods, ranges, persistence, statistics;

    private delegate Cell CellOf(SeriesResult result, SegmentResult segment);

    public override void Write(SeriesResult result)
    {
        ResultCodec.Write(waiting, result);
        count++;
        foreach (string column in result.Columns)
            valueColumns.TryAdd(column, valueColumns.Count);
        joint |= result.Columns.Count > 1;
        chromosomes |= result.Chromosome is not null;
        sweep |= result.Setting is not null;
        methods |= (firstMethod ??= result.Method) != result.Method;
        ranges |= result.PenaltyFrom is not null;
        persistence |= result.Segments[^1].Persistence is not null;
        statistics |= result.Seconds is not null || result.Candidates is not null;
    }

    public override void Complete()
    {
        List<Column> columns = Columns().FindAll(column => column.Shown);
        List<string> names = columns.ConvertAll(column => column.Name);

        // With several value columns, "mean" stands for a run of cells: one for each column that any input has.
        int means = joint ? names.IndexOf("mean") : -1, extra = means < 0 ? 0 : valueColumns.Count - 1;
        if (means >= 0)
            names = [.. names[..means], .. valueColumns.Keys.Select(column => $"mean_{column}"), .. names[(means + 1)..]];

        using var table = TableWriter.Create(stream, format, names);
        using var reader = new BinaryReader(new BufferedStream(((Spool)waiting.BaseStream).OpenRead(), 1 << 16));
        var row = new Cell[names.Count];
        for (long i = 0; i < count; i++)
        {
            SeriesResult result = ResultCodec.Read(reader);
            foreach (SegmentResult segment in summary ? [result.Segments[0]] : result.Segments)
            {
                Array.Clear(row);
                for (int c = 0; c < columns.Count; c++)
                    row[c > means ? c + extra : c] = c == means ? default : columns[c].Value(result, segment);
                for (int k = 0; means >= 0 && k < result.Columns.Count; k++)
                    row[means + valueColumns[result.Columns[k]]] = segment.Means[k];
                table.Write(row);
            }
        }

        table.Complete();
    }

    public override void Dispose()
    {
        waiting.Dispose();
        base.Dispose();
    }

    private List<Column> Columns() =>
    [
        new("sample", true, (r, _) => r.Sample),
        new("chromosome", chromosomes, (r, _) => r.Chromosome),
        new("n", summary, (r, _) => r.Rows),
        new("setting", sweep, (r, _) => r.Setting),
        new("method", summary || methods, (r, _) => r.Method),
        new("penalty", summary || sweep || ranges, (r, _) => r.Penalty),
        new("penalty_from", ranges, (r, _) => r.PenaltyFrom),
        new("penalty_to", ranges, (r, _) => r.PenaltyTo),
        new("changes", summary, (r, _) => r.Changes),
        new("cost", summary, (r, _) => r.Cost),
        new("start", !summary, (r, s) => Cell.Position(s.Start, r.Coordinates)),
        new("end", !summary, (r, s) => Cell.Position(s.End, r.Coordinates)),
        new("first_row", !summary, (_, s) => s.From + 1),
        new("last_row", !summary, (_, s) => s.To),
        new("count", !summary, (_, s) => s.Count),
        new("mean", !summary, (_, s) => s.Means[0]),
        new("gain", !summary, (_, s) => s.Gain),
        new("persistence", !summary && persistence, (_, s) => s.Persistence),
        new("seconds", statistics, (r, _) => r.Seconds),
        new("candidates", statistics, (r, _) => r.Candidates),
    ];

    private sealed record Column(string Name, bool Shown, CellOf Value);
}
