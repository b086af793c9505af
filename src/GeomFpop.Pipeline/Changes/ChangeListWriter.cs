using GeomFpop.Engine.Seasons;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Streams;
using GeomFpop.Pipeline.Aggregation;

namespace GeomFpop.Pipeline.Changes;

/// <summary>Writes a row for each change. The aligned table comes below a drawing of each of the first series.</summary>
/// <remarks>The header is known only at the end, so results wait in a spool.</remarks>
internal sealed class ChangeListWriter(Stream stream, OutputSpec output) : ResultWriter
{
    private const int MostDrawings = 6;

    private readonly Column[] columns =
    [
        new("sample", (r, _) => r.Sample) { IsOptionalInTable = true },
        new("chromosome", (r, _) => r.Chromosome) { IsOptional = true },
        new("setting", (r, _) => r.Setting) { IsOptional = true },
        new("method", (r, _) => r.Setting is null ? null : r.Method) { IsOptional = true },
        new("penalty", (r, _) => r.Setting is null ? null : r.Penalty) { IsOptional = true },
        new("start", (r, c) => r.Shown(c.Segment.Start)),
        new("earliest", (r, c) => EndOfInterval(r, c, c.Segment.Interval?.Start, output)) { IsOptional = true },
        new("latest", (r, c) => EndOfInterval(r, c, c.Segment.Interval?.End, output)) { IsOptional = true },
        new("column", (_, c) => c.Column) { IsOptionalInTable = true },
        new("what", (_, c) => c.What),
        new("before", (_, c) => c.Before),
        new("after", (_, c) => c.After),
        new("size", (_, c) => c.Size),
        new("percent", (_, c) => c.Percent),
        new("changepoint", (_, c) => c.Segment.From) { IsOptionalInTable = true },
        new("unit", (_, c) => c.Unit) { IsOptional = true },
        new("also", (_, c) => c.Also) { IsOptional = true },
    ];

    private readonly BinaryWriter spooled = new(new Spool());
    private readonly List<string> drawings = [];

    /// <summary>The columns that some change has a cell in, or that people need to tell the changes apart.</summary>
    private readonly HashSet<string> filled = [];
    private readonly HashSet<string> needed = [];
    private string? firstSample;
    private long results;
    private long resultsWithChanges;
    private int drawnSeries;

    /// <summary>An empty table for programs cannot say that it is the answer, so a note does.</summary>
    public string? Note =>
        resultsWithChanges > 0 || output.DrawsSeries ? null : $"no {(output.Known is null ? "" : "new ")}change found.";

    public void Draw(SeriesResult result, Func<SampleSeries> readRows)
    {
        if (output.DrawsSeries && drawnSeries++ < MostDrawings)
            drawings.AddRange([.. new TextPlot(result, readRows().Unwound(), output.TextWidth).Lines(), ""]);
    }

    public override void Write(SeriesResult result)
    {
        results++;
        firstSample ??= result.Sample;
        if (result.Sample != firstSample)
            needed.Add("sample");
        if (result.Columns.Count > 1)
            needed.Add("column");
        if (result.Confidence is not null)
            filled.UnionWith(["earliest", "latest"]);
        if (result.Changes == 0 || (output.Known is not null && !ChangesOf(result).Any()))
            return;
        resultsWithChanges++;
        ResultCodec.Write(spooled, result);
        foreach (ListedChange change in ChangesOf(result))
        {
            foreach (Column column in columns)
            {
                if (column.IsOptional && column.Value(result, change).Kind != CellKind.Missing)
                    filled.Add(column.Name);
            }
        }
    }

    public override void Complete()
    {
        if (!output.DrawsSeries)
        {
            WriteTable();
            return;
        }

        using StreamWriter text = TableWriter.OpenText(stream);
        drawings.ForEach(text.WriteLine);
        if (drawnSeries > MostDrawings)
            text.WriteLine($"{drawnSeries - MostDrawings:N0} more series are not drawn. --report draws them all.\n");
        text.Flush();
        if (resultsWithChanges == 0)
        {
            text.WriteLine("No change found.");
            return;
        }

        WriteTable();
        if (resultsWithChanges < results)
            text.WriteLine($"\nNo change found in {results - resultsWithChanges:N0} of the {results:N0} results.");
    }

    public override void Dispose()
    {
        spooled.Dispose();
        base.Dispose();
    }

    /// <summary>Three whole times would not fit a terminal, so there the two ends are durations from the start.</summary>
    private static Cell EndOfInterval(SeriesResult result, ListedChange change, double? place, OutputSpec output)
    {
        if (place is not double end)
            return default;
        bool hasTimesOfDay = result.Coordinates == Coordinates.DateTime || result.Clock is not null;
        if (!output.DrawsSeries || !hasTimesOfDay)
            return result.Shown(end);
        double milliseconds = Math.Round((end - change.Segment.Start) * (result.Clock?.MillisecondsPerPosition ?? 1));
        return milliseconds == 0 ? "0" : $"{(milliseconds > 0 ? "+" : "")}{new Distance(milliseconds, DistanceUnit.Time)}";
    }

    private IEnumerable<ListedChange> ChangesOf(SeriesResult result) => output.Known?.NewIn(result) ?? ChangeList.Of(result);

    private void WriteTable()
    {
        Column[] shown = Array.FindAll(columns, column => column.IsOptional
            ? filled.Contains(column.Name)
            : !(column.IsOptionalInTable && output.DrawsSeries) || needed.Contains(column.Name));
        using var table = TableWriter.Create(stream, output.Format, Array.ConvertAll(shown, column => column.Name));
        using var reader = new BinaryReader(new BufferedStream(((Spool)spooled.BaseStream).OpenRead(), 1 << 16));
        for (long i = 0; i < resultsWithChanges; i++)
        {
            SeriesResult result = ResultCodec.Read(reader);
            foreach (ListedChange change in ChangesOf(result))
                table.Write(Array.ConvertAll(shown, column => column.Value(result, change)));
        }

        table.Complete();
    }

    private sealed record Column(string Name, Func<SeriesResult, ListedChange, Cell> Value)
    {
        /// <summary>Whether it is left out when no change has a cell in it.</summary>
        public bool IsOptional { get; init; }

        /// <summary>Whether the aligned table leaves it out unless it is needed, to fit a terminal.</summary>
        public bool IsOptionalInTable { get; init; }
    }
}
