using GeomFpop.Study.Experiments;
using static GeomFpop.Study.Claims.Claim;
using static GeomFpop.Study.Claims.Ratios;

namespace GeomFpop.Study.Claims;

/// <summary>The paper's claims about run time. Two methods are compared at the greatest length that both finished.</summary>
internal static class TimeClaims
{
    /// <summary>The least factor that counts as an order of magnitude.</summary>
    private const double OrderOfMagnitude = 5;

    /// <summary>The factor by which two timings of the same work may differ.</summary>
    private const double TimingNoise = 1.25;

    /// <summary>The amount by which two slopes may differ and still count as equal.</summary>
    private const double SlopeTolerance = 0.25;

    /// <summary>The paper compares run times for two, three and four columns.</summary>
    private const int MostComparedColumns = 4;

    public static IEnumerable<Claim> Of(Measurements measurements) =>
    [
        new(Experiment.Time, "R-type is faster than PELT for p = 2, comparable for p = 3, and slower for p = 4.",
            [.. CompareTimes(measurements, Rivals.Rectangles, Rivals.Pelt, "PELT", CrossesOneAtThreeColumns)]),
        new(Experiment.Time, "S-type is faster than PELT only for p = 2.",
            [.. CompareTimes(measurements, Rivals.Spheres, Rivals.Pelt, "PELT", IsBelowOneOnlyForTwoColumns)]),
        new(Experiment.Random,
            "In the same time, random/random gets through about 120, 15 and 4 times PELT's rows for p = 2, 3 and 4.",
            [.. RowsWithinTimeLimit(measurements)]),
        new(Experiment.Random, "Even for large p, the complexity of random/random is no worse than PELT's.",
            [.. SlopeAgainstPelt(measurements)]),
        new(Experiment.Slope, "The slope of random/random is close to 2 from p = 7 on.", [.. QuadraticSlope(measurements)]),
        new(Experiment.Segments, "With few segments, random/random is an order of magnitude faster than PELT.",
            [.. GainWithFewSegments(measurements)]),
        new(Experiment.Segments, "Both slow down again once segments are shorter than about 200 rows.",
        [
            .. FastestSegmentLength(measurements, Rivals.Random, "random/random"),
            .. FastestSegmentLength(measurements, Rivals.Pelt, "PELT"),
        ]),
        new(Experiment.Strategies, "random/random is much faster than all/all.",
            [.. CompareTimes(measurements, Rivals.Random, Rivals.Rectangles, "all/all", IsMuchFaster)]),
        new(Experiment.Strategies, "random/random is at least comparable to last/random.",
            [.. CompareTimes(measurements, Rivals.Random, Rivals.LastRandom, "last/random", IsComparableOrFaster)]),
        new(Experiment.Subset, "With changes in only some columns, random/random is no slower than with no change.",
            [.. ChangesInSomeColumns(measurements)]),
    ];

    private static bool IsMuchFaster(int _, double ratio) => ratio < 1 / ComparableFactor;

    private static bool IsComparableOrFaster(int _, double ratio) => ratio < ComparableFactor;

    /// <summary>In each dimension, judges the ratio of a method's time to a rival's.</summary>
    private static IEnumerable<Evidence> CompareTimes(
        Measurements measurements, string method, string rival, string rivalName, Func<int, double, bool> holds)
    {
        foreach (Curve curve in measurements.CurvesOf(Measure.TimeByLength, method))
        {
            int columns = curve.Key.Columns;
            Curve? other = measurements.Find(Measure.TimeByLength, rival, columns);
            if (columns > MostComparedColumns || curve.RatioTo(other) is not (double ratio, int rows))
                continue;
            yield return new($"p = {columns}: {Round(ratio)} times {rivalName}'s time at n = {rows:N0}", holds(columns, ratio));
        }
    }

    private static IEnumerable<Evidence> RowsWithinTimeLimit(Measurements measurements)
    {
        double limit = measurements.Study.TimeLimit;
        foreach (Curve curve in measurements.CurvesOf(Measure.TimeByLength, Rivals.Random))
        {
            int columns = curve.Key.Columns;
            CurvePoint? pelt = measurements.Find(Measure.TimeByLength, Rivals.Pelt, columns)?.Finished.LastOrDefault();
            if (columns > MostComparedColumns || curve.Finished.Length == 0 || pelt is null)
                continue;
            int rows = curve.Finished[^1].Rows;
            int paperGain = columns switch { 2 => 120, 3 => 15, _ => 4 };
            bool reached = (double)rows / pelt.Rows * ComparableFactor >= paperGain;

            // The gain grows with the time allowed, so a limit below the paper's cannot refute the claim.
            bool isDecided = reached || limit >= StudySize.Full.TimeLimit;
            yield return new(
                $"p = {columns}: {rows:N0} rows against {pelt.Rows:N0} within {limit:G3} s", isDecided ? reached : null);
        }
    }

    private static IEnumerable<Evidence> SlopeAgainstPelt(Measurements measurements) =>
        from curve in measurements.CurvesOf(Measure.TimeByLength, Rivals.Random)
        where curve.Key.Columns >= 10
        let pelt = measurements.Find(Measure.TimeByLength, Rivals.Pelt, curve.Key.Columns)
        where pelt is not null && double.IsFinite(curve.Slope) && double.IsFinite(pelt.Slope)
        let ratio = curve.RatioTo(pelt)!.Value.Ratio
        select new Evidence(
            $"p = {curve.Key.Columns}: slope {curve.Slope:F2} against {pelt.Slope:F2}, at {Round(ratio)} times PELT's time",
            curve.Slope < pelt.Slope + SlopeTolerance);

    private static IEnumerable<Evidence> QuadraticSlope(Measurements measurements) =>
        from curve in measurements.CurvesOf(Measure.TimeByLength, Rivals.Random)
        where double.IsFinite(curve.Slope)
        select new Evidence(
            $"p = {curve.Key.Columns}: {curve.Slope:F2}",
            curve.Key.Columns >= 7 ? Math.Abs(curve.Slope - 2) <= SlopeTolerance : null);

    /// <summary>Compares the two methods at the fewest segments that both finished.</summary>
    private static IEnumerable<Evidence> GainWithFewSegments(Measurements measurements) =>
        from curve in measurements.CurvesOf(Measure.TimeBySegments, Rivals.Random)
        let pelt = measurements.Find(Measure.TimeBySegments, Rivals.Pelt, curve.Key.Columns)
        where pelt is not null
        let point = curve.Finished.FirstOrDefault(point => pelt.MeanAt(point.Rows, point.Segments) > 0)
        where point is not null
        let gain = pelt.MeanAt(point.Rows, point.Segments) / point.Mean
        let segments = point.Segments == 1 ? "1 segment" : $"{point.Segments:N0} segments"
        select new Evidence(
            $"p = {curve.Key.Columns}: {Round(gain)} times as fast with {segments} in {point.Rows:N0} rows",
            gain >= OrderOfMagnitude);

    private static IEnumerable<Evidence> FastestSegmentLength(Measurements measurements, string method, string name) =>
        from curve in measurements.CurvesOf(Measure.TimeBySegments, method)
        where curve.Finished.Length > 0
        let fastest = curve.Finished.MinBy(point => point.Mean)!
        let length = fastest.Rows / fastest.Segments
        let last = curve.Points[^1]
        let slowsDownAgain = last.OverLimit > 0 || last.Mean > TimingNoise * fastest.Mean
        select new Evidence(
            $"{name}, p = {curve.Key.Columns}: fastest with segments of {length:N0} rows",
            length is >= 100 and <= 500 && slowsDownAgain);

    /// <summary>In each dimension, judges the slowest series with changes against the series with none.</summary>
    private static IEnumerable<Evidence> ChangesInSomeColumns(Measurements measurements)
    {
        // A search that passed the time limit counts as taking the limit, which gives only a lower bound on its ratio.
        var ratios =
            from curve in measurements.CurvesOf(Experiment.Subset)
            where curve.Key is { Method: Rivals.Random, Unchanged: > 0 }
            let withoutChanges = curve.Points[0].Mean
            where withoutChanges > 0
            from point in curve.Points.Skip(1)
            let finished = point.OverLimit == 0
            let seconds = finished ? point.Mean : measurements.Study.TimeLimit
            group (Ratio: seconds / withoutChanges, Finished: finished) by curve.Key.Columns;
        foreach (var dimension in ratios)
        {
            (double worst, bool finished) = dimension.Max();
            bool isDecided = finished || worst > TimingNoise;
            yield return new(
                $"p = {dimension.Key}: {(finished ? "at most" : "over")} {worst:F2} times the time with no change",
                isDecided ? worst <= TimingNoise : null);
        }
    }
}
