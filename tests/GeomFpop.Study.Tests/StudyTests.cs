using GeomFpop.Engine;
using GeomFpop.Pipeline;
using GeomFpop.Study.Experiments;
using GeomFpop.Study.Simulation;

namespace GeomFpop.Study.Tests;

public class StudyTests
{
    private static readonly StudyPlan Tiny = new(new() { Size = "tiny", TimeLimit = "3600" });

    [Fact]
    public void The_full_size_is_the_papers()
    {
        var full = new StudyPlan(new() { Size = "full" });
        Assert.Equal((100, 180), (full.DataSets, full.TimeLimit));
        Assert.Equal([(10_000, 1), (10_000, 5), (10_000, 10), (10_000, 50), (10_000, 100)], Series(Measure.Output));
        Assert.Equal([(10_000, 1)], Series(Measure.Candidates));
        Assert.Equal(Enumerable.Range(10, 14).Select(power => (1 << power, 1)), Series(Measure.TimeByLength));
        Assert.Equal(
            ((int[])[1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000]).Select(segments => (1_000_000, segments)),
            Series(Measure.TimeBySegments));

        IEnumerable<(int, int)> Series(Measure measure) => full.Size.Series(new(measure, Rivals.Rectangles, 10));
    }

    [Fact]
    public void Every_timing_figure_has_auto_in_each_of_its_dimensions()
    {
        var panels = Experiment.All.SelectMany(experiment => experiment.Curves.Where(curve => curve.IsTimed)
            .GroupBy(curve => (curve.Columns, curve.Unchanged), curve => curve.Method)).ToList();
        Assert.Equal(3 + 10 + 10 + 3 + 3 + 9, panels.Count);
        Assert.All(panels, methods => Assert.Contains(Rivals.Auto, methods));
    }

    [Fact]
    public void Experiments_share_a_curve_and_each_data_set_has_its_seed()
    {
        var study = new StudyPlan(new() { Experiments = "slope,time,random", Columns = "2", DataSets = "2", Seed = "7" });
        Assert.Equal(
            from seed in (long[])[7, 8]
            from method in (string[])[Rivals.Auto, Rivals.Pelt, Rivals.Rectangles, Rivals.Spheres, Rivals.Random]
            select new Trial(new(Measure.TimeByLength, method, 2), seed),
            Enumerable.Range(0, study.TrialCount).Select(study.TrialAt));
    }

    [Theory]
    [InlineData("""{"size":"huge"}""", "--size 'huge'")]
    [InlineData("""{"experiments":"time,slop"}""", "did you mean 'slope'")]
    [InlineData("""{"columns":"1"}""", "--columns '1'")]
    [InlineData("""{"columns":"7","experiments":"subset"}""", "'subset' has 2 to 4 columns")]
    [InlineData("""{"data-sets":"1e9"}""", "from 1 to 1000")]
    [InlineData("""{"time-limit":"0"}""", "--time-limit '0'")]
    [InlineData("""{"rows":"5"}""", "a newer version")]
    public void A_wrong_spec_is_refused(string json, string message) =>
        Assert.Contains(message, Assert.Throws<UsageException>(() => new StudyPlan(StudySpec.FromJson(json))).Message);

    [Theory]
    [InlineData(Rivals.Pelt)]
    [InlineData(Rivals.Rectangles)]
    [InlineData(Rivals.Spheres)]
    [InlineData(Rivals.Random)]
    public void The_count_at_a_row_is_what_a_search_that_ends_there_is_left_with(string method)
    {
        TrialResult counts = Run(Tiny, new(Measure.Candidates, method, 3), seed: 5);
        Assert.Equal([10, 13, 16, 20, 25, 32, 40, 50, 63, 79, 100], counts.Observations.Select(one => one.Rows));
        var options = new SegmenterOptions { Sigma = [1], Method = Method.Parse(method), Seed = 5, Penalty = 6 * Math.Log(100) };

        // Rectangles start as the box round all the data, so a shorter series may lose a candidate sooner.
        Assert.All(method is Rivals.Pelt or Rivals.Spheres ? counts.Observations : counts.Observations.TakeLast(1), one =>
            Assert.Equal(Segmenter.Segment(Data(new() { Rows = one.Rows, Columns = 3, Seed = 5 }), options).Candidates,
                one.Candidates));
    }

    [Fact]
    public void A_timed_search_solves_the_signal_that_simulate_writes()
    {
        TrialResult timed = Run(Tiny, new(Measure.TimeBySegments, Rivals.Random, 3, Unchanged: 1), seed: 9);
        Assert.Equal([1, 2, 5, 10, 20], timed.Observations.Select(one => one.Segments));
        Assert.All(timed.Observations, one =>
        {
            var signal = new Signal { Rows = 500, Columns = 3, ChangingColumns = 2, Segments = one.Segments, Seed = 9 };
            Segmentation expected = Segmenter.Segment(Data(signal), new() { Sigma = [1], Method = Method.Op });
            Assert.Equal((expected.Cost, expected.ChangePoints.Count), (one.Cost, one.Changes));
            Assert.True(one.Seconds > 0);
        });
        Assert.Equal(4, timed.Observations[2].Changes);
    }

    /// <summary>The searches on a million rows would take hours, so this ends only if the limit stops them.</summary>
    [Fact]
    public void The_time_limit_stops_a_search_and_ends_a_curve_of_lengths()
    {
        var study = new StudyPlan(new() { Size = "full", TimeLimit = "1e-6" });
        Assert.Equal([new(1024, 1) { OverLimit = true }], Run(study, new(Measure.TimeByLength, Rivals.Pelt, 2)).Observations);
        Assert.Equal(
            Enumerable.Repeat((true, (double?)null), 13),
            Run(study, new(Measure.TimeBySegments, "op", 1)).Observations.Select(one => (one.OverLimit, one.Seconds)));
    }

    [Fact]
    public void On_Linux_time_spent_off_the_processor_does_not_count_towards_the_limit()
    {
        var clock = new SearchClock();
        Assert.Equal(OperatingSystem.IsLinux() && Environment.Is64BitProcess, clock.IsProcessorTime);
        string? ended = clock.Limit(0.1, limit => limit.WaitHandle.WaitOne(400) ? "stopped" : "slept", default);
        Assert.Equal(clock.IsProcessorTime ? "slept" : "stopped", ended);
    }

    [Fact]
    public void Cancelling_is_not_taken_for_the_time_limit()
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMilliseconds(300));
        var runner = new TrialRunner(new(new() { Size = "full" }), new(new(Measure.TimeByLength, "op", 2), 1), stop.Token);
        Assert.ThrowsAny<OperationCanceledException>(runner.Run);
    }

    private static TrialResult Run(StudyPlan study, CurveKey curve, long seed = 1) =>
        new TrialRunner(study, new(curve, seed), default).Run();

    private static Series Data(Signal signal) =>
        Series.FromColumns([.. Enumerable.Range(0, signal.Columns).Select(column => signal.Column(column).ToArray())]);
}
