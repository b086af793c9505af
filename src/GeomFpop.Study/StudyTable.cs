using System.Text.Json;
using GeomFpop.Formats.Output;
using GeomFpop.Study.Claims;
using GeomFpop.Study.Experiments;

namespace GeomFpop.Study;

/// <summary>One of the tables that a study writes.</summary>
internal sealed record StudyTable(string Name, string[] Columns, IEnumerable<Cell[]> Rows)
{
    /// <summary>The claims, the experiments' own tables, and every observation.</summary>
    public static IEnumerable<StudyTable> All(Measurements measurements) =>
    [
        Claims(measurements),
        .. measurements.Study.Experiments.SelectMany(experiment => TablesOf(experiment, measurements)),
        Observations(measurements),
    ];

    public static StudyTable Claims(Measurements measurements) => new("claims",
        ["experiment", "source", "paper", "measured", "verdict", "cached"],
        from claim in Claim.All(measurements)
        select (Cell[])
            [claim.Experiment.Name, claim.Experiment.Source, claim.Paper, claim.Measured, claim.Verdict, claim.Cached]);

    public static StudyTable Observations(Measurements measurements) => new("observations",
        [
            "measure", "method", "columns", "unchanged", "seed", "n", "segments", "seconds", "over_limit", "candidates",
            "changes", "cost", "cached", "taken", "machine",
        ],
        from trial in measurements.Trials
        let curve = trial.Trial.Curve
        let measure = JsonNamingPolicy.KebabCaseLower.ConvertName($"{curve.Measure}")
        from observation in trial.Observations
        select (Cell[])
        [
            measure, curve.Method, curve.Columns, curve.Unchanged, trial.Trial.Seed, observation.Rows, observation.Segments,
            observation.Seconds, observation.OverLimit, observation.Candidates, observation.Changes, observation.Cost,
            measurements.IsCached(trial), $"{trial.Taken.UtcDateTime:s}Z", trial.Machine.Name,
        ]);

    public void WriteTo(Stream stream, OutputFormat format)
    {
        using var table = TableWriter.Create(stream, format, Columns);
        foreach (Cell[] row in Rows)
            table.Write(row);
        table.Complete();
    }

    private static StudyTable[] TablesOf(Experiment experiment, Measurements measurements) => experiment.Name switch
    {
        "zones" => [Zones(LivingZones.Example)],
        "agreement" => [Agreement(measurements)],
        "slope" => [Slopes(measurements)],
        "squares" => [Squares(measurements)],
        "candidates" => [Counts(experiment.Name, measurements.CurvesOf(experiment))],
        "strategies" =>
        [
            Counts("strategies-candidates", measurements.CurvesOf(experiment, Measure.Candidates)),
            Times("strategies-time", measurements.CurvesOf(experiment, Measure.TimeByLength)),
        ],
        _ => [Times(experiment.Name, measurements.CurvesOf(experiment))],
    };

    private static StudyTable Zones(LivingZones zones) => new(Experiment.Zones.Name,
        ["t", "living", "living_in_range", "kept_r", "kept_s", "kept_pelt"],
        from t in Enumerable.Range(1, zones.Points.Count)
        select (Cell[])
        [
            t, string.Join(' ', zones.Living(t)), string.Join(' ', zones.Living(t, withinRange: true)),
            zones.KeptBy(Rivals.Rectangles)[t], zones.KeptBy(Rivals.Spheres)[t], zones.KeptBy(Rivals.Pelt)[t],
        ]);

    private static StudyTable Agreement(Measurements measurements) => new(Experiment.Agreement.Name,
        ["method", "columns", "n", "signals", "identical", "changes", "cost_gap"],
        from one in measurements.Comparisons
        select (Cell[])[one.Method, one.Columns, one.Rows, one.Signals, one.Identical, one.Changes, one.CostGap]);

    private static StudyTable Counts(string name, Curve[] curves) => new(name,
        ["method", "columns", "t", "data_sets", "candidates", "percent"],
        from curve in curves
        from point in curve.Points
        select (Cell[])[curve.Key.Method, curve.Key.Columns, point.Rows, point.Values.Length, point.Mean, point.PercentOfRows]);

    private static StudyTable Squares(Measurements measurements) => new(Experiment.Squares.Name,
        ["method", "columns", "t", "ratio"],
        from curve in measurements.CurvesOf(Experiment.Squares)
        where curve.Key.Method != Rivals.Pelt
        from point in curve.Points
        select (Cell[])[curve.Key.Method, curve.Key.Columns, point.Rows, measurements.SquareOverPelt(curve, point)]);

    private static StudyTable Times(string name, Curve[] curves) => new(name,
        ["method", "columns", "unchanged", "n", "segments", "data_sets", "over_limit", "seconds", "fastest", "slowest", "cached"],
        from curve in curves
        from point in curve.Points
        let dataSets = point.Values.Length + point.OverLimit
        let fastest = point.Values.Length == 0 ? double.NaN : point.Values.Min()
        let slowest = point.OverLimit > 0 ? double.NaN : point.Values.Max()
        select (Cell[])
        [
            curve.Key.Method, curve.Key.Columns, curve.Key.Unchanged, point.Rows, point.Segments, dataSets, point.OverLimit,
            point.Mean, fastest, slowest, curve.Cached,
        ]);

    private static StudyTable Slopes(Measurements measurements) => new(Experiment.Slope.Name,
        ["method", "columns", "slope", "n_from", "n_to", "cached"],
        from curve in measurements.CurvesOf(Experiment.Slope)
        let shortest = curve.SlopePoints.FirstOrDefault()?.Rows
        let longest = curve.SlopePoints.LastOrDefault()?.Rows
        select (Cell[])[curve.Key.Method, curve.Key.Columns, curve.Slope, shortest, longest, curve.Cached]);
}
