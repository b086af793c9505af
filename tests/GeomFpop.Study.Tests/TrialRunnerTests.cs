using GeomFpop.Engine;
using GeomFpop.Study.Experiments;
using GeomFpop.Study.Simulation;

namespace GeomFpop.Study.Tests;

public class TrialRunnerTests
{
    private static readonly StudyPlan Tiny = new(new() { Size = "tiny", TimeLimit = "3600" });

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
    public void Cancelling_is_not_taken_for_the_time_limit()
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMilliseconds(300));
        var trial = new Trial(new CurveKey(Measure.TimeByLength, "op", 2), Seed: 1);
        var runner = new TrialRunner(new StudyPlan(new() { Size = "full" }), trial, stop.Token);
        Assert.ThrowsAny<OperationCanceledException>(runner.Run);
    }

    private static TrialResult Run(StudyPlan study, CurveKey curve, long seed = 1) =>
        new TrialRunner(study, new(curve, seed), default).Run();

    private static Series Data(Signal signal) =>
        Series.FromColumns([.. Enumerable.Range(0, signal.Columns).Select(column => signal.Column(column).ToArray())]);
}
