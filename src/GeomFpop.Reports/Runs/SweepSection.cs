using System.Text.Json;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Reports.Pages;

namespace GeomFpop.Reports.Runs;

/// <summary>Gathers how a sweep went over all the samples: changes and cost against the penalty, and the methods.</summary>
internal sealed class SweepSection
{
    private const int PointsOfARange = 49;
    private const int MostPoints = 200;

    private readonly Choices choices;
    private readonly Point[] points;
    private readonly CohortTable? methods;
    private long samples;

    public SweepSection(Analysis analysis, Choices choices)
    {
        this.choices = choices;
        methods = choices.Methods.Count > 1 ? new CohortTable(analysis.Settings) : null;
        Choice[] all = choices.HasSlider ? [.. choices.Stops.SelectMany(PointsOf)] : [];
        points = [.. all.Where((_, i) => i % (1 + (all.Length / MostPoints)) == 0).Select(choice => new Point(choice))];
    }

    public void Add(IReadOnlyList<Outcome> outcomes) => methods?.Add(outcomes);

    public void Add(SolvedSample sample)
    {
        samples++;
        ILookup<int, Fit>[] fits =
            points.Length == 0 ? [] : [.. sample.Series.Select(one => one.Fits.ToLookup(fit => fit.Stop))];
        foreach (Point point in points)
        {
            SeriesResult[] results =
                [.. fits.Select(own => Choices.At(own[point.Choice.Stop], point.Choice)?.Result).OfType<SeriesResult>()];
            if (results.Length == 0)
                continue;
            point.Changes.Add(results.Sum(result => result.Changes));
            point.Cost += results.Sum(result => result.Cost);
        }
    }

    /// <returns>Null for a single sample, whose own curves are beside its slider.</returns>
    public Section? Curves()
    {
        List<Chart> charts = [];
        foreach (IGrouping<string?, Point> unit in points.Where(point => point.Changes.Count > 0 && samples > 1)
            .GroupBy(point => choices.Stops[point.Choice.Stop].Unit).Where(unit => unit.Count() > 1))
        {
            var axis = new Axis(Choices.AxisLabel(unit.Key), Log: unit.Key is not null);
            double[] x = [.. unit.Select(point => point.Choice.At)];
            LineStyle style = x.Length > 25 ? LineStyle.Solid : LineStyle.Points;
            charts.Add(new Chart("Changes in a sample", axis, new Axis("Changes"),
            [
                new("Median", x, Quantile(0.5), style), new("Upper quartile", x, Quantile(0.75), LineStyle.Dashed),
                new("Lower quartile", x, Quantile(0.25), LineStyle.Dashed),
            ]));
            charts.Add(new Chart("Cost of all samples", axis, new Axis("Cost, without the penalty"),
                [new("Cost", x, [.. unit.Select(point => point.Cost)], style)]));

            double[] Quantile(double share) => [.. unit.Select(
                point => (double)point.Changes.Order().ElementAt((int)Math.Ceiling(share * point.Changes.Count) - 1))];
        }

        return charts.Count == 0 ? null : new Section("Sweep", [new Charts(charts)]);
    }

    /// <summary>The same figures as <c>--cohort</c> writes.</summary>
    public Section? Methods()
    {
        if (methods is null)
            return null;
        using var written = new MemoryStream();
        methods.Write(written, OutputFormat.Jsonl);
        written.Position = 0;
        JsonElement[] rows = [.. JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(written, topLevelValues: true)
            .ToBlockingEnumerable()];
        if (Array.FindAll(rows, row => row.GetProperty("setting").GetString() == "all") is [_, ..] totals)
            rows = totals;
        List<Block> blocks =
        [
            Array.Exists(rows, row => row.GetProperty("methods_agree").ValueKind == JsonValueKind.False)
                ? new Paragraph("The methods did not all find the same penalised cost. --cohort shows where.", Tone.Error)
                : new Paragraph("Wherever several methods solved a series, they found the same penalised cost.", Tone.Good),
            new Table("Time and candidates, over all settings",
            [
                new("Method", CellStyle.Text), new("Series"), new("Engine time (ms)", CellStyle.Bar),
                new("Candidates at the end, mean", CellStyle.Bar), new("Candidates, most"),
            ],
            Array.ConvertAll(rows, row => (object?[])
            [
                row.GetProperty("method").GetString(), Number(row, "series"), 1000 * Number(row, "seconds"),
                Number(row, "candidates_mean"), Number(row, "candidates_max"),
            ])),
        ];
        if (rows.All(row => Number(row, "seconds") is null))
            blocks.Add(new Paragraph("This job did not measure time or candidates. Submit it with --stats.", Tone.Warning));
        return new Section("Methods", blocks);

        static double? Number(JsonElement row, string name) =>
            row.GetProperty(name) is { ValueKind: JsonValueKind.Number } cell ? cell.GetDouble() : null;
    }

    private static IEnumerable<Choice> PointsOf(Stop stop, int index) => stop.To == stop.From
        ? [new Choice(index, stop.From)]
        : Enumerable.Range(0, PointsOfARange).Select(i =>
            new Choice(index, Math.Min(stop.To, stop.From * Math.Pow(stop.To / stop.From, i / (PointsOfARange - 1.0)))));

    private sealed class Point(Choice choice)
    {
        public Choice Choice => choice;

        /// <summary>For each sample, over all its series.</summary>
        public List<int> Changes { get; } = [];

        public double Cost { get; set; }
    }
}
