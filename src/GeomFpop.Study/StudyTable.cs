using GeomFpop.Formats.Output;
using GeomFpop.Study.Claims;
using GeomFpop.Study.Experiments;

namespace GeomFpop.Study;

/// <summary>One of the tables that a study writes.</summary>
internal sealed record StudyTable(string Name, string[] Columns, IEnumerable<Cell[]> Rows)
{
    /// <summary>The claims, the experiments' own tables, and every observation.</summary>
    public static IEnumerable<StudyTable> All(Measurements found) =>
        [Claims(found), .. found.Study.Experiments.SelectMany(experiment => Of(experiment, found)), Observations(found)];

    public static StudyTable Claims(Measurements found) => new("claims",
        ["experiment", "source", "paper", "measured", "verdict", "cached"],
        from claim in Claim.All(found)
        select (Cell[])
            [claim.Experiment.Name, claim.Experiment.Source, claim.Paper, claim.Measured, claim.Verdict, claim.Cached]);

    public static StudyTable Observations(Measurements found) => new("observations",
        [
            "measure", "method", "columns", "unchanged", "seed", "n", "segments", "seconds", "over_limit", "candidates",
            "changes", "cost", "cached", "taken", "machine",
        ],
        from trial in found.Trials
        let curve = trial.Trial.Curve
        let measure = System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName($"{curve.Measure}")
        from one in trial.Observations
        select (Cell[])
        [
            measure, curve.Method, curve.Columns, curve.Unchanged, trial.Trial.Seed, one.Rows, one.Segments, one.Seconds,
            one.OverLimit, one.Candidates, one.Changes, one.Cost, found.IsCached(trial), $"{trial.Taken.UtcDateTime:s}Z",
            trial.Machine.Name,
        ]);

    public void WriteTo(Stream stream, OutputFormat format)
    {
        using var table = TableWriter.Create(stream, format, Columns);
        foreach (Cell[] row in Rows)
            table.Write(row);
        table.Complete();
    }

    private static StudyTable[] Of(Experiment experiment, Measurements found) =>
        experiment == Experiment.Zones ? [Zones(LivingZones.Example)]
        : experiment == Experiment.Agreement ? [Agreement(found)]
        : experiment == Experiment.Slope ? [Slopes(found)]
        : experiment == Experiment.Squares ? [Squares(found)]
        : experiment == Experiment.Candidates ? [Counts(experiment.Name, found.Of(experiment))]
        : experiment != Experiment.Strategies ? [Times(experiment.Name, found.Of(experiment))]
        :
        [
            Counts("strategies-candidates", found.Of(experiment, Measure.Candidates)),
            Times("strategies-time", found.Of(experiment, Measure.TimeByLength)),
        ];

    private static StudyTable Zones(LivingZones zones) => new(Experiment.Zones.Name,
        ["t", "living", "living_in_range", "kept_r", "kept_s", "kept_pelt"],
        from t in Enumerable.Range(1, zones.Points.Count)
        select (Cell[])
        [
            t, string.Join(' ', zones.Living(t)), string.Join(' ', zones.Living(t, withinRange: true)),
            zones.KeptBy(Rivals.Rectangles)[t], zones.KeptBy(Rivals.Spheres)[t], zones.KeptBy(Rivals.Pelt)[t],
        ]);

    private static StudyTable Agreement(Measurements found) => new(Experiment.Agreement.Name,
        ["method", "columns", "n", "signals", "identical", "changes", "cost_gap"],
        from one in found.Comparisons
        select (Cell[])[one.Method, one.Columns, one.Rows, one.Signals, one.Identical, one.Changes, one.CostGap]);

    private static StudyTable Counts(string name, Curve[] curves) => new(name,
        ["method", "columns", "t", "data_sets", "candidates", "percent"],
        from curve in curves
        from point in curve.Points
        select (Cell[])
            [curve.Key.Method, curve.Key.Columns, point.Rows, point.Values.Length, point.Mean, 100 * point.Mean / point.Rows]);

    private static StudyTable Squares(Measurements found) => new(Experiment.Squares.Name, ["method", "columns", "t", "ratio"],
        from curve in found.Of(Experiment.Squares)
        where curve.Key.Method != Rivals.Pelt
        from point in curve.Points
        select (Cell[])[curve.Key.Method, curve.Key.Columns, point.Rows, found.SquareOverPelt(curve, point)]);

    private static StudyTable Times(string name, Curve[] curves) => new(name,
        ["method", "columns", "unchanged", "n", "segments", "data_sets", "over_limit", "seconds", "fastest", "slowest", "cached"],
        from curve in curves
        from point in curve.Points
        select (Cell[])
        [
            curve.Key.Method, curve.Key.Columns, curve.Key.Unchanged, point.Rows, point.Segments,
            point.Values.Length + point.OverLimit, point.OverLimit, point.Mean, point.Values.DefaultIfEmpty(double.NaN).Min(),
            point.OverLimit > 0 ? double.NaN : point.Values.Max(), curve.Cached,
        ]);

    private static StudyTable Slopes(Measurements found) => new(Experiment.Slope.Name,
        ["method", "columns", "slope", "n_from", "n_to", "cached"],
        from curve in found.Of(Experiment.Slope)
        let fitted = curve.Finished.TakeLast(Curve.PointsInASlope)
        select (Cell[])
            [curve.Key.Method, curve.Key.Columns, curve.Slope, fitted.FirstOrDefault()?.Rows, fitted.LastOrDefault()?.Rows,
                curve.Cached]);
}
