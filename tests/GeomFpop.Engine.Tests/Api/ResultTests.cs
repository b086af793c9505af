using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Api;

public sealed class ResultTests
{
    private const double Missing = double.NaN;

    [Fact]
    public void A_change_goes_before_a_run_of_missing_rows_and_a_missing_cell_counts_in_its_column_alone()
    {
        var series = Series.FromColumns(
            [Missing, 0, 2, Missing, Missing, 20, 24, Missing], [Missing, 1, Missing, .. Enumerable.Repeat(Missing, 5)]);

        Segmentation found = Segmenter.Segment(series, new() { Sigma = [2], Penalty = 5 });

        Assert.Equal(
            [(0..3, 2, null), (3..8, 2, 21 * 21 / 4.0)], found.Segments.Select(part => (part.Rows, part.Count, part.Gain)));
        Assert.Equal([1, 1, 22, Missing], found.Segments.SelectMany(part => part.Means));
        Assert.Equal(2.5, found.Cost, 1e-12);
    }

    [Fact]
    public void Changes_keep_their_row_numbers_across_gaps_of_any_length() => Case.ForSeeds(100, seed =>
    {
        var random = new Random(seed);
        List<int> held = [random.Pick(0, 1, 63, 64, 300)];
        for (int more = random.Next(1, 200); more > 0; more--)
            held.Add(held[^1] + random.Pick(1, 1, 1, 1, 1, 2, 63, 64, 65, 300));
        double[] values = [.. Enumerable.Repeat(Missing, held[^1] + random.Pick(1, 2, 300))];
        held.ForEach(row => values[row] = 10 * row);

        Segmentation found = Segmenter.Segment(Series.FromColumns(values), new() { Sigma = [1], Penalty = 1 });

        Assert.Equal(held.SkipLast(1).Select(row => row + 1), found.ChangePoints);
        Assert.Equal(held.Select(row => values[row]), found.Segments.Select(part => part.Means[0]));
    });

    [Fact]
    public void A_whole_weight_acts_like_repeated_rows()
    {
        var options = new SegmenterOptions { Models = [Model.Poisson], Penalty = 3 };

        Segmentation weighted =
            Segmenter.Segment(Series.FromColumns([1, 2, 99, 20, 25]).WithWeights(new double[] { 2, 1, 0, 3, 1 }), options);
        Segmentation repeated = Segmenter.Segment(Series.FromColumns([1, 1, 2, 20, 20, 20, 25]), options);

        Assert.Equal([2], weighted.ChangePoints);
        Assert.Equal(repeated.Cost, weighted.Cost, 1e-10);
    }

    [Theory]
    [InlineData(5, 40)]
    [InlineData(5, 700)]
    [InlineData(2000, 700)]
    public void The_cost_of_counts_is_minus_twice_their_log_likelihood(double level, int rows)
    {
        const double Phi = 2.5;
        var random = new Random(1);
        double[] counts = Draws.Column(rows, _ => random.NegativeBinomial(level, 3));
        double mean = counts.Average(), theta = mean / (mean + Phi);
        double poisson = counts.Sum(y => y * Math.Log(mean) - mean - LogRising(1, y));
        double negbin = counts.Sum(y => LogRising(Phi, y) - LogRising(1, y) + y * Math.Log(theta) + Phi * Math.Log(1 - theta));

        Unpruned.AssertClose(-2 * poisson, Cost(Model.Poisson), "Poisson");
        Unpruned.AssertClose(-2 * negbin, Cost(Model.NegativeBinomial), "Negative binomial");

        double Cost(Model model) =>
            Segmenter.Segment(Series.FromColumns(counts), new() { Models = [model], Dispersion = [Phi], Penalty = 1e12 }).Cost;
        static double LogRising(double from, double count) => Enumerable.Range(0, (int)count).Sum(i => Math.Log(from + i));
    }

    [Fact]
    public void The_default_penalty_counts_the_rows_that_hold_a_value() => Assert.Equal(
        4 * Math.Log(3), Segmenter.Segment(Series.FromColumns([1, Missing, 2, Missing], [1, Missing, 4, 2])).Penalty, 1e-12);

    [Theory]
    [InlineData(new double[0], 0)]
    [InlineData(new[] { Missing, Missing }, 1)]
    [InlineData(new[] { 0, 100.0 }, 1)]
    public void A_series_shorter_than_the_minimum_length_is_one_segment(double[] values, int segments)
    {
        PreparedSeries series = Segmenter.Prepare(Series.FromColumns(values), new() { MinLength = 3 });

        Assert.All(Method.All(1), method => Assert.Equal(segments, series.Segment(1e-3, method).Segments.Count));
        Assert.Equal(segments, series.SegmentWithChanges(0).Segments.Count);
        Assert.Single(series.Path(1, 2));
    }

    [Fact]
    public void The_seed_alone_decides_the_random_choices()
    {
        var random = new Random(1);
        Series noise = Draws.Table(2000, 2, _ => random.Normal());
        int Kept(long seed) => Segmenter.Segment(noise, new() { Method = Method.GeomFpop(), Seed = seed }).Candidates;

        int[] kept = [.. new long[] { 1, 2, 3, 4, 1, 2, 3, 4 }.AsParallel().AsOrdered().Select(Kept)];

        Assert.Equal(kept[..4], kept[4..]);
        Assert.NotEqual(1, kept.Distinct().Count());
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("op")]
    [InlineData("pelt")]
    [InlineData("fpop")]
    [InlineData("geomfpop-s:all/all")]
    public void A_search_reports_rising_progress_and_stops_when_cancelled(string name)
    {
        var random = new Random(1);
        Series noise = Draws.Table(name == "auto" ? 200_000 : 8000, 1, _ => random.Normal());
        var options = new SegmenterOptions { Method = Method.Parse(name) };
        using var source = new CancellationTokenSource();
        List<double> whole = [], cut = [];

        Segmenter.Segment(noise, options, new Reports(whole.Add));
        Assert.ThrowsAny<OperationCanceledException>(() => Segmenter.Segment(noise, options, new Reports(Stop), source.Token));

        Assert.Equal(whole.Distinct().Order(), whole);
        Assert.True(whole is [< 0.5, _, .., 1], string.Join(' ', whole));
        Assert.Single(cut);

        void Stop(double share)
        {
            cut.Add(share);
            source.Cancel();
        }
    }

    private sealed class Reports(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
