using GeomFpop.Study.Experiments;
using static GeomFpop.Study.Claims.Claim;

namespace GeomFpop.Study.Claims;

/// <summary>The paper's claims about outputs and candidates. What is measured here depends on the seeds alone.</summary>
internal static class CountClaims
{
    /// <summary>The length for which the paper gives percentages.</summary>
    private const int PaperRows = 10_000;

    public static IEnumerable<Claim> Of(Measurements found) =>
    [
        new(Experiment.Zones, "In the five-point example, candidate 2 is pruned at t = 3.", Zone(LivingZones.Example)),
        new(Experiment.Agreement, "PELT and GeomFPOP give identical outputs.",
        [
            .. Identical(found.Comparisons.Where(one => one.Method != Rivals.Auto), "GeomFPOP"),
            .. Identical(found.Comparisons.Where(one => one.Method == Rivals.Auto), "auto"),
            .. Identical(found.TimedComparisons, "timed searches"),
        ]),
        new(Experiment.Candidates, "On noise, PELT keeps almost every candidate.", [.. PeltKeeps(found)]),
        new(Experiment.Candidates, "For p = 2 at t = 10,000, R-type keeps at most 1% of the candidates, and S-type 3%.",
            [.. Keeps(found, Rivals.Rectangles, "R-type", 1), .. Keeps(found, Rivals.Spheres, "S-type", 3)]),
        new(Experiment.Candidates, "R-type keeps fewer than S-type for p = 2 to 5, and more from p = 6 on.",
            [.. Against(found, Rivals.Rectangles, Rivals.Spheres, (p, r, spheres) => r.Mean < spheres == p <= 5)]),
        new(Experiment.Strategies, "random/random keeps more candidates than all/all, but fewer than PELT.",
            [.. Against(found, Rivals.Random, Rivals.Rectangles, (_, last, all) => all < last.Mean && last.Mean < last.Rows)]),
        new(Experiment.Squares,
            "For R-type, squared candidates over PELT's are below 1 for p = 2, about 1 for p = 3, and then above.",
            [.. Squares(found, Rivals.Rectangles, (p, ratio) => p == 3 ? ratio is > 0.5 and < 2 : ratio < 1 == p < 3)]),
        new(Experiment.Squares, "For S-type, that ratio is below 1 for p = 2 alone.",
            [.. Squares(found, Rivals.Spheres, (columns, ratio) => ratio < 1 == columns < 3)]),
    ];

    private static string Percent(double kept, int rows) => $"{Round(100 * kept / rows)}%";

    private static IEnumerable<Curve> Counts(Measurements found, string method) =>
        Experiment.Dimensions.Select(columns => found.Find(Measure.Candidates, method, columns)).OfType<Curve>();

    private static Evidence[] Zone(LivingZones zones)
    {
        int[] times = [.. Enumerable.Range(2, zones.Points.Count - 1)], kept = zones.KeptBy(Rivals.Rectangles);
        int inPlane = times.First(t => !zones.Living(t).Contains(2));

        // A search keeps every candidate that lives within the range. If it keeps no more than those, it has dropped the rest.
        int pruned = times.First(t => zones.Living(t, withinRange: true) is var living
            && !living.Contains(2) && kept[t] == living.Length);
        return
        [
            new($"R-type, which looks within the data's range, prunes it at t = {pruned}", pruned == 3),
            new($"in the whole plane its zone is first empty at t = {inPlane}", inPlane == 3),
        ];
    }

    private static IEnumerable<Evidence> Identical(IEnumerable<Comparison> comparisons, string name) =>
        from one in comparisons
        group one by name into all
        let signals = all.Sum(one => one.Signals)
        let identical = all.Sum(one => one.Identical)
        select new Evidence($"{name}: {identical:N0} of {signals:N0} identical", identical == signals);

    private static IEnumerable<Evidence> PeltKeeps(Measurements found) =>
        from curve in Counts(found, Rivals.Pelt)
        group curve.Points[^1].Mean / curve.Points[^1].Rows by 0 into shares
        select new Evidence($"at least {100 * shares.Min():F1}% at the end, in each dimension", shares.Min() > 0.95);

    private static IEnumerable<Evidence> Keeps(Measurements found, string method, string name, double percent) =>
        from curve in Counts(found, method)
        where curve.Key.Columns == 2
        let last = curve.Points[^1]
        select new Evidence($"{name} {Percent(last.Mean, last.Rows)} at t = {last.Rows:N0}",
            last.Rows == PaperRows ? 100 * last.Mean / last.Rows <= percent : null);

    /// <summary>In each dimension, judges the end of a method's curve against a rival's count at the same row.</summary>
    private static IEnumerable<Evidence> Against(
        Measurements found, string method, string rival, Func<int, CurvePoint, double, bool> holds) =>
        from curve in Counts(found, method)
        let last = curve.Points[^1]
        let other = found.Find(Measure.Candidates, rival, curve.Key.Columns)?.At(last.Rows) ?? double.NaN
        where !double.IsNaN(other)
        select new Evidence(
            $"p = {curve.Key.Columns}: {Percent(last.Mean, last.Rows)} against {Percent(other, last.Rows)} at t = {last.Rows:N0}",
            holds(curve.Key.Columns, last, other));

    private static IEnumerable<Evidence> Squares(Measurements found, string method, Func<int, double, bool> holds) =>
        from curve in Counts(found, method)
        let last = curve.Points[^1]
        let ratio = found.SquareOverPelt(curve, last)
        where !double.IsNaN(ratio)
        select new Evidence($"p = {curve.Key.Columns}: {Round(ratio)} at t = {last.Rows:N0}", holds(curve.Key.Columns, ratio));
}
