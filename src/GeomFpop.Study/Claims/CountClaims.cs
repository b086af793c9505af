using GeomFpop.Study.Experiments;
using static GeomFpop.Study.Claims.Claim;
using static GeomFpop.Study.Claims.Ratios;

namespace GeomFpop.Study.Claims;

/// <summary>The paper's claims about outputs and candidates. What is measured here depends on the seeds alone.</summary>
internal static class CountClaims
{
    /// <summary>The length for which the paper gives percentages.</summary>
    private const int PaperRows = 10_000;

    public static IEnumerable<Claim> Of(Measurements measurements) =>
    [
        new(Experiment.Zones, "In the five-point example, candidate 2 is pruned at t = 3.", SecondCandidatePruned()),
        new(Experiment.Agreement, "PELT and GeomFPOP give identical outputs.",
        [
            .. Identical(measurements.Comparisons.Where(one => one.Method != Rivals.Auto), "GeomFPOP"),
            .. Identical(measurements.Comparisons.Where(one => one.Method == Rivals.Auto), "auto"),
            .. Identical(measurements.TimedComparisons, "timed searches"),
        ]),
        new(Experiment.Candidates, "On noise, PELT keeps almost every candidate.", PeltKeepsAlmostAll(measurements)),
        new(Experiment.Candidates, "For p = 2 at t = 10,000, R-type keeps at most 1% of the candidates, and S-type 3%.",
        [
            .. KeepsAtMost(measurements, Rivals.Rectangles, "R-type", percent: 1),
            .. KeepsAtMost(measurements, Rivals.Spheres, "S-type", percent: 3),
        ]),
        new(Experiment.Candidates, "R-type keeps fewer than S-type for p = 2 to 5, and more from p = 6 on.",
        [
            .. CompareLastCounts(measurements, Rivals.Rectangles, Rivals.Spheres,
                (columns, rectangles, spheres) => columns <= 5 ? rectangles.Mean < spheres : rectangles.Mean >= spheres),
        ]),
        new(Experiment.Strategies, "random/random keeps more candidates than all/all, but fewer than PELT.",
        [
            .. CompareLastCounts(measurements, Rivals.Random, Rivals.Rectangles,
                (_, random, allAll) => allAll < random.Mean && random.Mean < random.Rows),
        ]),
        new(Experiment.Squares,
            "For R-type, squared candidates over PELT's are below 1 for p = 2, about 1 for p = 3, and then above.",
            [.. SquaredCounts(measurements, Rivals.Rectangles, CrossesOneAtThreeColumns)]),
        new(Experiment.Squares, "For S-type, that ratio is below 1 for p = 2 alone.",
            [.. SquaredCounts(measurements, Rivals.Spheres, IsBelowOneOnlyForTwoColumns)]),
    ];

    private static string Percent(double kept, int rows) => $"{Round(100 * kept / rows)}%";

    private static Evidence[] SecondCandidatePruned()
    {
        const int Candidate = 2;
        const int PaperTime = 3;
        LivingZones zones = LivingZones.Example;
        int[] times = [.. Enumerable.Range(Candidate, zones.Points.Count - 1)];
        int[] kept = zones.KeptBy(Rivals.Rectangles);
        int emptyAt = times.First(t => !zones.Living(t).Contains(Candidate));
        int prunedAt = times.First(IsPruned);
        return
        [
            new($"R-type, which looks within the data's range, prunes it at t = {prunedAt}", prunedAt == PaperTime),
            new($"in the whole plane its zone is first empty at t = {emptyAt}", emptyAt == PaperTime),
        ];

        // A search keeps every candidate that lives within the range. If it keeps no more than those, it has dropped the rest.
        bool IsPruned(int t)
        {
            int[] living = zones.Living(t, withinRange: true);
            return !living.Contains(Candidate) && kept[t] == living.Length;
        }
    }

    private static Evidence[] Identical(IEnumerable<PeltComparison> comparisons, string name)
    {
        int signals = comparisons.Sum(comparison => comparison.Signals);
        int identical = comparisons.Sum(comparison => comparison.Identical);
        return signals == 0 ? [] : [new($"{name}: {identical:N0} of {signals:N0} identical", identical == signals)];
    }

    private static Evidence[] PeltKeepsAlmostAll(Measurements measurements)
    {
        Curve[] curves = measurements.CurvesOf(Measure.Candidates, Rivals.Pelt);
        if (curves.Length == 0)
            return [];
        double leastShare = curves.Min(curve => curve.Points[^1].Mean / curve.Points[^1].Rows);
        return [new($"at least {100 * leastShare:F1}% at the end, in each dimension", leastShare > 0.95)];
    }

    private static Evidence[] KeepsAtMost(Measurements measurements, string method, string name, double percent)
    {
        if (measurements.Find(Measure.Candidates, method, columns: 2) is not { } curve)
            return [];
        CurvePoint last = curve.Points[^1];
        bool? holds = last.Rows == PaperRows ? last.PercentOfRows <= percent : null;
        return [new($"{name} {Percent(last.Mean, last.Rows)} at t = {last.Rows:N0}", holds)];
    }

    /// <summary>In each dimension, judges the end of a method's curve against a rival's count at the same row.</summary>
    private static IEnumerable<Evidence> CompareLastCounts(
        Measurements measurements, string method, string rival, Func<int, CurvePoint, double, bool> holds) =>
        from curve in measurements.CurvesOf(Measure.Candidates, method)
        let last = curve.Points[^1]
        let other = measurements.Find(Measure.Candidates, rival, curve.Key.Columns)?.MeanAt(last.Rows) ?? double.NaN
        where !double.IsNaN(other)
        select new Evidence(
            $"p = {curve.Key.Columns}: {Percent(last.Mean, last.Rows)} against {Percent(other, last.Rows)} at t = {last.Rows:N0}",
            holds(curve.Key.Columns, last, other));

    private static IEnumerable<Evidence> SquaredCounts(Measurements measurements, string method, Func<int, double, bool> holds) =>
        from curve in measurements.CurvesOf(Measure.Candidates, method)
        let last = curve.Points[^1]
        let ratio = measurements.SquareOverPelt(curve, last)
        where !double.IsNaN(ratio)
        select new Evidence($"p = {curve.Key.Columns}: {Round(ratio)} at t = {last.Rows:N0}", holds(curve.Key.Columns, ratio));
}
