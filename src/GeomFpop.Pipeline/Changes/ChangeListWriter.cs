using GeomFpop.Engine.Seasons;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Aggregation;

namespace GeomFpop.Pipeline.Changes;

/// <summary>Writes a row for each change. The aligned table comes below a drawing of each of the first series.</summary>
/// <remarks>The header is known only at the end, so results wait in a spool.</remarks>
internal sealed class ChangeListWriter(Stream stream, OutputSpec output) : ResultWriter
{
    private const int MostDrawings = 6;

    private readonly ChangeColumns columns = new(
        (result, position) => result.Shown(position), (result, start, end) => EndOfInterval(result, start, end, output))
    {
        IsForTerminal = output.DrawsSeries,
    };

    /// <summary>The results that have changes to list.</summary>
    private readonly SpooledResults spooled = new();
    private readonly List<string> drawings = [];
    private long results;
    private int drawnSeries;

    /// <summary>An empty table for programs cannot say that it is the answer, so a note does.</summary>
    public string? Note =>
        spooled.Count > 0 || output.DrawsSeries ? null : $"no {(output.Known is null ? "" : "new ")}change found.";

    public void Draw(SeriesResult result, Func<SampleSeries> readRows)
    {
        if (output.DrawsSeries && drawnSeries++ < MostDrawings)
            drawings.AddRange([.. new TextPlot(result, readRows().Unwound(), output.TextWidth).Lines(), ""]);
    }

    public override void Write(SeriesResult result)
    {
        results++;
        ListedChange[] changes = result.Changes == 0 ? [] : [.. ChangesOf(result)];
        columns.Add(result, changes);
        if (changes.Length > 0)
            spooled.Add(result);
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
        if (spooled.Count == 0)
        {
            text.WriteLine("No change found.");
            return;
        }

        WriteTable();
        if (spooled.Count < results)
            text.WriteLine($"\nNo change found in {results - spooled.Count:N0} of the {results:N0} results.");
    }

    public override void Dispose()
    {
        spooled.Dispose();
        base.Dispose();
    }

    /// <summary>Three whole times would not fit a terminal, so there the two ends are durations from the start.</summary>
    private static Cell EndOfInterval(SeriesResult result, double start, double end, OutputSpec output)
    {
        bool hasTimesOfDay = result.Coordinates == Coordinates.DateTime || result.Clock is not null;
        if (!output.DrawsSeries || !hasTimesOfDay)
            return result.Shown(end);
        double milliseconds = Math.Round((end - start) * (result.Clock?.MillisecondsPerPosition ?? 1));
        return milliseconds == 0 ? "0" : $"{(milliseconds > 0 ? "+" : "")}{new Distance(milliseconds, DistanceUnit.Time)}";
    }

    private IEnumerable<ListedChange> ChangesOf(SeriesResult result) => output.Known?.NewIn(result) ?? ChangeList.Of(result);

    private void WriteTable() =>
        columns.Write(spooled.Read(), ChangesOf, names => TableWriter.Create(stream, output.Format, names));
}
