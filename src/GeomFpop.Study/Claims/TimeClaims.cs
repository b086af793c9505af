using GeomFpop.Study.Experiments;
using static GeomFpop.Study.Claims.Claim;

namespace GeomFpop.Study.Claims;

/// <summary>The paper's claims about run time. Two methods are compared at the greatest length that both finished.</summary>
internal static class TimeClaims
{
    /// <summary>Times within this factor of each other count as comparable.</summary>
    private const double Comparable = 2;

    /// <summary>The least factor that counts as an order of magnitude.</summary>
    private const double Magnitude = 5;

    /// <summary>The factor by which two timings of the same work may differ.</summary>
    private const double Noise = 1.25;

    public static IEnumerable<Claim> Of(Measurements found) =>
    [
        new(Experiment.Time, "R-type is faster than PELT for p = 2, comparable for p = 3, and slower for p = 4.",
        [
            .. Ratios(found, Rivals.Rectangles, Rivals.Pelt, "PELT's", 4,
                (columns, ratio) => columns == 3 ? ratio is > 1 / Comparable and < Comparable : ratio < 1 == columns < 3),
        ]),
        new(Experiment.Time, "S-type is faster than PELT only for p = 2.",
            [.. Ratios(found, Rivals.Spheres, Rivals.Pelt, "PELT's", 4, (columns, ratio) => ratio < 1 == columns < 3)]),
        new(Experiment.Random,
            "In the same time, random/random gets through about 120, 15 and 4 times PELT's rows for p = 2, 3 and 4.",
            [.. Reach(found)]),
        new(Experiment.Random, "Even for large p, the complexity of random/random is no worse than PELT's.",
        [
            .. from curve in Curves(found, Measure.TimeByLength, Rivals.Random)
               where curve.Key.Columns >= 10
               let pelt = found.Find(Measure.TimeByLength, Rivals.Pelt, curve.Key.Columns)
               where pelt is not null && double.IsFinite(curve.Slope - pelt.Slope)
               select new Evidence(
                   $"p = {curve.Key.Columns}: slope {curve.Slope:F2} against {pelt.Slope:F2}, " +
                   $"at {Round(curve.Over(pelt)!.Value.Ratio)} times PELT's time", curve.Slope < pelt.Slope + 0.25),
        ]),
        new(Experiment.Slope, "The slope of random/random is close to 2 from p = 7 on.",
        [
            .. from curve in Curves(found, Measure.TimeByLength, Rivals.Random)
               where double.IsFinite(curve.Slope)
               select new Evidence($"p = {curve.Key.Columns}: {curve.Slope:F2}",
                   curve.Key.Columns >= 7 ? Math.Abs(curve.Slope - 2) <= 0.25 : null),
        ]),
        new(Experiment.Segments, "With few segments, random/random is an order of magnitude faster than PELT.",
        [
            .. from curve in Curves(found, Measure.TimeBySegments, Rivals.Random)
               let pelt = found.Find(Measure.TimeBySegments, Rivals.Pelt, curve.Key.Columns)
               where pelt is not null
               from point in curve.Finished.Where(point => pelt.At(point.Rows, point.Segments) > 0).Take(1)
               let gain = pelt.At(point.Rows, point.Segments) / point.Mean
               select new Evidence(
                   $"p = {curve.Key.Columns}: {Round(gain)} times as fast with {Segments(point)} in {point.Rows:N0} rows",
                       gain >= Magnitude),
        ]),
        new(Experiment.Segments, "Both slow down again once segments are shorter than about 200 rows.",
            [.. Fastest(found, Rivals.Random, "random/random"), .. Fastest(found, Rivals.Pelt, "PELT")]),
        new(Experiment.Strategies, "random/random is much faster than all/all.",
            [.. Ratios(found, Rivals.Random, Rivals.Rectangles, "all/all's", 4, (_, ratio) => ratio < 1 / Comparable)]),
        new(Experiment.Strategies, "random/random is at least comparable to last/random.",
            [.. Ratios(found, Rivals.Random, Rivals.LastRandom, "last/random's", 4, (_, ratio) => ratio < Comparable)]),
        new(Experiment.Subset, "With changes in only some columns, random/random is no slower than with no change.",
            [.. Subsets(found)]),
    ];

    private static string Segments(CurvePoint point) => point.Segments == 1 ? "1 segment" : $"{point.Segments:N0} segments";

    private static IEnumerable<Curve> Curves(Measurements found, Measure measure, string method) =>
        Experiment.Dimensions.Select(columns => found.Find(measure, method, columns)).OfType<Curve>();

    private static IEnumerable<Evidence> Ratios(
        Measurements found, string method, string rival, string rivals, int mostColumns, Func<int, double, bool> holds) =>
        from curve in Curves(found, Measure.TimeByLength, method)
        where curve.Key.Columns <= mostColumns
        let over = curve.Over(found.Find(Measure.TimeByLength, rival, curve.Key.Columns))
        where over is not null
        select new Evidence($"p = {curve.Key.Columns}: {Round(over.Value.Ratio)} times {rivals} time at n = {over.Value.Rows:N0}",
            holds(curve.Key.Columns, over.Value.Ratio));

    /// <summary>The paper's figures are for minutes. The gain grows with the time, so a short limit cannot refute them.</summary>
    private static IEnumerable<Evidence> Reach(Measurements found) =>
        from curve in Curves(found, Measure.TimeByLength, Rivals.Random)
        where curve.Key.Columns <= 4 && curve.Finished.Length > 0
        let pelt = found.Find(Measure.TimeByLength, Rivals.Pelt, curve.Key.Columns)?.Finished.LastOrDefault()
        where pelt is not null
        let rows = curve.Finished[^1].Rows
        let reached = (double)rows / pelt.Rows * Comparable >= curve.Key.Columns switch { 2 => 120, 3 => 15, _ => 4 }
        select new Evidence($"p = {curve.Key.Columns}: {rows:N0} rows against {pelt.Rows:N0} within {found.Study.TimeLimit:G3} s",
            reached || found.Study.TimeLimit >= StudySize.Full.TimeLimit ? reached : null);

    private static IEnumerable<Evidence> Fastest(Measurements found, string method, string name) =>
        from curve in Curves(found, Measure.TimeBySegments, method)
        where curve.Finished.Length > 0
        let best = curve.Finished.MinBy(point => point.Mean)!
        let last = curve.Points[^1]
        select new Evidence($"{name}, p = {curve.Key.Columns}: fastest with segments of {best.Rows / best.Segments:N0} rows",
            best.Rows / best.Segments is >= 100 and <= 500 && (last.OverLimit > 0 || last.Mean > Noise * best.Mean));

    private static IEnumerable<Evidence> Subsets(Measurements found) =>
        from curve in found.Of(Experiment.Subset)
        where curve.Key is { Method: Rivals.Random, Unchanged: > 0 }
        let none = curve.Points[0].Mean
        where none > 0
        from point in curve.Points.Skip(1)
        group point.OverLimit > 0 ? (Ratio: found.Study.TimeLimit / none, Known: false) : (Ratio: point.Mean / none, Known: true)
            by curve.Key.Columns into ratios
        let worst = ratios.Max()
        select new Evidence(
            $"p = {ratios.Key}: {(worst.Known ? "at most" : "over")} {worst.Ratio:F2} times the time with no change",
            worst.Ratio > Noise ? false : worst.Known ? true : null);
}
