using System.Text.Json;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Reports.Pages;

namespace GeomFpop.Reports.Runs;

/// <summary>Gathers the comparison of a run's methods: whether they agree, and their times and candidates.</summary>
internal sealed class MethodsSection(Analysis analysis)
{
    private static readonly TableColumn[] Columns =
    [
        new("Method", CellStyle.Text),
        new("Series"),
        new("Processor time (ms, log scale)", CellStyle.LogBar),
        new("Wall time (ms)"),
        new("Candidates at the end, mean", CellStyle.Bar),
        new("Candidates, most"),
    ];

    private readonly CohortTable table = new(analysis.Settings);

    public void Add(IReadOnlyList<Outcome> outcomes) => table.Add(outcomes);

    public Section Build()
    {
        JsonElement[] rows = [.. RowForEachMethod().OrderBy(row => Number(row, "cpu_seconds") ?? Number(row, "seconds"))];
        bool disagree = Array.Exists(rows, row => row.GetProperty("methods_agree").ValueKind == JsonValueKind.False);
        List<Block> blocks =
        [
            disagree
                ? new Paragraph("The methods did not all find the same penalised cost. --cohort shows where.", Tone.Error)
                : new Paragraph("Wherever several methods solved a series, they found the same penalised cost.", Tone.Good),
            new Table("Time and candidates over all settings, fastest first", Columns, Array.ConvertAll(rows, CellsOf))
            {
                PageSize = Math.Max(1, rows.Length),
            },
        ];
        if (rows.All(row => Number(row, "seconds") is null))
            blocks.Add(new Paragraph("This job did not measure time or candidates. Submit it with --stats.", Tone.Warning));
        return new Section("Methods", blocks);
    }

    private static object?[] CellsOf(JsonElement row) =>
    [
        row.GetProperty("method").GetString(),
        Number(row, "series"),
        1000 * Number(row, "cpu_seconds"),
        1000 * Number(row, "seconds"),
        Number(row, "candidates_mean"),
        Number(row, "candidates_max"),
    ];

    private static double? Number(JsonElement row, string name) =>
        row.GetProperty(name) is { ValueKind: JsonValueKind.Number } cell ? cell.GetDouble() : null;

    /// <summary>Reads back the table that <c>--cohort</c> would write, so that the report shows the same figures.</summary>
    private JsonElement[] RowForEachMethod()
    {
        using var written = new MemoryStream();
        table.Write(written, OutputFormat.Jsonl);
        written.Position = 0;
        JsonElement[] rows =
            [.. JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(written, topLevelValues: true).ToBlockingEnumerable()];

        // The table has rows of totals only if there are several settings.
        JsonElement[] totals = Array.FindAll(rows, row => row.GetProperty("setting").GetString() == "all");
        return totals.Length > 0 ? totals : rows;
    }
}
