using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Solving;

public sealed class IntervalTests
{
    [Fact]
    [Trait("Kind", "Exactness")]
    public void An_interval_runs_between_the_outermost_places_that_cost_little_more() => Case.Check(500, 90, problem =>
    {
        double level = new Random(problem.Seed).Pick(0.5, 0.95, 0.999), threshold = -2 * Math.Log(1 - Math.Sqrt(level));
        var reference = new Unpruned(problem.Series, problem.Options);
        Segmentation found = Segmenter.Segment(problem.Series, problem.Options with { Confidence = level });
        int[] ends = [0, .. found.ChangePoints.Select(reference.RowsBefore), reference.Count];
        int minLength = problem.Options.MinLength;

        Assert.Equal(found.ChangePoints.Count, found.Intervals.Count);
        for (int i = 1; i < ends.Length - 1; i++)
        {
            // A place that rounding could put on either side of the threshold may be in the interval or not.
            double best = Total(ends[i]), doubt = 1e-5 + 1e-9 * best + problem.Slack;
            int[] places = [.. Enumerable.Range(ends[i - 1] + minLength, ends[i + 1] - ends[i - 1] - 2 * minLength + 1)];
            int[] certain = [ends[i], .. places.Where(place => Total(place) <= best + threshold - doubt)];
            int[] possible = [.. places.Where(place => Total(place) <= best + threshold + doubt)];
            (int first, int last) = found.Intervals[i - 1];
            Assert.InRange(first, reference.ChangePoint(possible.Min()), reference.ChangePoint(certain.Min()));
            Assert.InRange(last, Latest(certain.Max()), Latest(possible.Max()));

            // The latest change point of a place lies just before the next row that has a value.
            int Latest(int place) => reference.ChangePoint(place + 1) - 1;

            double Total(int place) => reference.Cost(ends[i - 1], place) + reference.Cost(place, ends[i + 1]);
        }
    });

    [Fact]
    public void A_huge_spike_leaves_the_other_intervals_as_they_are()
    {
        var random = new Random(5);
        double[] values = Draws.Column(400, row => (row < 250 ? 0 : 1) + random.Normal());
        var options = new SegmenterOptions { Sigma = [1], Confidence = 0.95 };
        (int First, int Last) clean = Assert.Single(Segmenter.Segment(Series.FromColumns(values[11..]), options).Intervals);
        values[10] = 1e90;

        Segmentation found = Segmenter.Segment(Series.FromColumns(values), options);

        Assert.Equal([(10, 10), (11, 11), (clean.First + 11, clean.Last + 11)], found.Intervals);
    }

    [Fact]
    public void Every_piece_of_a_path_and_a_number_of_changes_have_intervals_only_when_asked()
    {
        var random = new Random(6);
        Series series = Draws.Table(300, 1, row => row / 100 + random.Normal());
        PreparedSeries prepared = Segmenter.Prepare(series, new() { Confidence = 0.9 });

        Assert.Equal(2, prepared.SegmentWithChanges(2).Intervals.Count);
        Assert.All(prepared.Path(3, 300), piece =>
            Assert.Equal(piece.Segmentation.ChangePoints.Count, piece.Segmentation.Intervals.Count));
        Assert.Empty(Segmenter.Segment(series).Intervals);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(95)]
    [InlineData(double.NaN)]
    public void A_level_outside_0_to_1_is_refused(double level) => Assert.Contains("0.95", Assert.Throws<ArgumentException>(() =>
        Segmenter.Segment(Series.FromColumns([1, 2, 3]), new() { Confidence = level })).Message);
}
