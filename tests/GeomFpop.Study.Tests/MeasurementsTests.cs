using GeomFpop.Study.Claims;
using GeomFpop.Study.Experiments;

namespace GeomFpop.Study.Tests;

public class MeasurementsTests
{
    private static readonly DateTimeOffset Run = DateTimeOffset.UnixEpoch;

    [Fact]
    public void A_length_has_no_mean_once_any_data_set_has_passed_the_limit()
    {
        TrialResult slow = Timed(Rivals.Pelt, 2, [3, null]);
        TrialResult fast = Timed(Rivals.Pelt, 2, [1, 4, 16]);
        var curve = Curve.Of([slow, fast], cached: 0);
        Assert.Equal([(100, 2, 0), (200, double.NaN, 1), (400, double.NaN, 1)],
            curve.Points.Select(at => (at.Rows, at.Mean, at.OverLimit)));
        Assert.Equal(double.NaN, curve.Slope);
    }

    [Fact]
    public void A_slope_is_fitted_to_the_longest_series_that_finished() =>
        Assert.Equal(3, Curve.Of([Timed(Rivals.Pelt, 2, [5, 5, 1, 8, 64, 512, null])], cached: 0).Slope, 1e-12);

    [Theory]
    [InlineData(0.5, 1.5, 3, "agrees")]
    [InlineData(0.5, 3, 3, "partly")]
    [InlineData(1.5, 0.2, 0.5, "differs")]
    public void A_verdict_follows_the_times_at_the_greatest_common_length(double two, double three, double four, string verdict)
    {
        Claim claim = Claim.All(Measured("time", [.. Trials(2, two), .. Trials(3, three), .. Trials(4, four)]))[0];
        Assert.Equal(verdict, claim.Verdict);
        Assert.EndsWith("times PELT's time at n = 200", claim.Measured);

        static TrialResult[] Trials(int columns, double ratio) =>
            [Timed(Rivals.Pelt, columns, [1, 10, 100]), Timed(Rivals.Rectangles, columns, [99, 10 * ratio, null])];
    }

    [Fact]
    public void With_nothing_measured_every_claim_but_the_zones_is_untested()
    {
        Measurements measurements = Measured(experiments: null, [Timed(Rivals.Random, 2, [null]), Timed(Rivals.Pelt, 2, [null])]);
        Assert.All(Claim.All(measurements).Skip(1), claim => Assert.Equal("untested", claim.Verdict));
        Assert.All(StudyTable.All(measurements),
            table => Assert.All(table.Rows, row => Assert.Equal(table.Columns.Length, row.Length)));
    }

    [Fact]
    public void A_search_that_finds_other_change_points_than_PELT_is_counted()
    {
        TrialResult wrong = Timed(Rivals.Auto, 2, [1, 2]);
        wrong = wrong with { Observations = [wrong.Observations[0], wrong.Observations[1] with { Digest = "other" }] };
        Measurements measurements = Measured("agreement", [Timed(Rivals.Pelt, 2, [1, 2]), wrong]);
        Assert.Equal(1, measurements.Disagreements);
        Assert.Equal(("timed searches: 1 of 2 identical", "differs"),
            Claim.All(measurements).Select(one => (one.Measured, one.Verdict)).Single());
    }

    [Fact]
    public void A_timing_of_an_earlier_run_marks_the_claims_that_it_belongs_to()
    {
        Measurements measurements = Measured("time,random",
            [Timed(Rivals.Pelt, 2, [1]), Timed(Rivals.Spheres, 2, [1]) with { Run = Run.AddDays(-1) }]);
        Assert.StartsWith("1 of 2 timed trials come from the store", measurements.CacheNotice);
        Assert.Equal([true, true, false, false], Claim.All(measurements).Select(claim => claim.Cached));
    }

    private static Measurements Measured(string? experiments, TrialResult[] trials) =>
        new(new StudyPlan(new() { Experiments = experiments }), trials, Run);

    /// <summary>A trial with these times for 100, 200, 400 and more rows. A null time is over the limit.</summary>
    private static TrialResult Timed(string method, int columns, double?[] seconds)
    {
        var trial = new Trial(new CurveKey(Measure.TimeByLength, method, columns), Seed: 1);
        IEnumerable<Observation> observations = seconds.Select((time, i) => time is null
            ? new Observation(100 << i, 1) { OverLimit = true }
            : new Observation(100 << i, 1) { Seconds = time, Candidates = 1, Changes = 0, Cost = 1, Digest = "none" });
        return new TrialResult(trial, [.. observations], TrialMachine.Current, AtOnce: 1, Taken: Run) { Run = Run };
    }
}
