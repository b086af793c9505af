using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Models;

/// <summary>With no options but the model, awkward data get the right answer or a clear error.</summary>
public sealed class AwkwardDataTests
{
    public static TheoryData<Model> Models => [.. Enum.GetValues<Model>().Where(model => model != Model.NegativeBinomial)];

    [Theory]
    [MemberData(nameof(Models))]
    public void Too_few_rows_and_constant_rows_are_one_segment_with_finite_numbers(Model model)
    {
        double[][] columns = [[1], [1, 1], [0, 0, 0], new double[300], Draws.Column(300, _ => 1)];
        foreach (double[] values in columns)
        {
            Series series = Series.FromColumns(values).WithCovariates([new double[values.Length]]);

            Segmentation found = Segmenter.Segment(series, new() { Models = [model], Confidence = 0.95 });

            Segment only = Assert.Single(found.Segments);
            Assert.All([found.Cost, only.Means[0], .. only.Parameters.Select(parameter => parameter.Value)],
                number => Assert.True(double.IsFinite(number)));
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void A_series_without_rows_or_without_values_has_no_change(Model model)
    {
        var options = new SegmenterOptions { Models = [model], Lags = 1 };
        Assert.Empty(Segmenter.Segment(Series.FromColumns([[]]), options).Segments);
        Assert.Equal(0, Assert.Single(Segmenter.Segment(Series.FromColumns([double.NaN, double.NaN]), options).Segments).Count);
    }

    [Theory]
    [InlineData(Model.MeanVariance)]
    [InlineData(Model.Variance)]
    [InlineData(Model.Covariance)]
    public void A_stuck_sensor_is_one_segment(Model model)
    {
        var random = new Random(1);
        AssertChangesNear([300, 500], Draws.Table(900, 1, row => row is >= 300 and < 500 ? 0.01 : random.Normal()), model);
    }

    [Theory]
    [InlineData(Model.MeanVariance, 0.25)]
    [InlineData(Model.MeanVariance, 1)]
    [InlineData(Model.Variance, 0.25)]
    [InlineData(Model.Covariance, 0.5)]
    public void Rounded_noise_gets_no_segment_for_its_runs_of_ties(Model model, double sd)
    {
        var random = new Random(2);
        AssertChangesNear([], Draws.Table(5000, 1, _ => Math.Round(sd * random.Normal())), model);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.3)]
    public void Waiting_times_of_0_get_no_segments_of_their_own(double shareOfZeros)
    {
        var random = new Random(3);
        Series series = Draws.Table(4000, 1, row =>
            random.NextDouble() < shareOfZeros ? 0 : -(row < 2000 ? 1 : 4) * Math.Log(1 - random.NextDouble()));
        AssertChangesNear([2000], series, Model.Exponential, within: 25);
    }

    [Theory]
    [InlineData(0, 0, false)]
    [InlineData(1e9, 0, false)]
    [InlineData(1e9, 1e4, false)]
    [InlineData(0, 0, true)]
    [InlineData(1e9, 1e4, true)]
    public void A_trend_changes_in_the_same_places_whatever_its_offset_and_slope(double offset, double slope, bool isUneven)
    {
        const int Rows = 30_000;
        var random = new Random(4);
        double[] times = Draws.Column(Rows, row => 1.7e9 + 60.0 * row + (isUneven ? random.Next(60) : 0));
        double[] noise = Draws.Column(Rows, row => Math.Round(1024 * random.Normal()) / 1024 + row / 10_000 % 2);
        var options = new SegmenterOptions { Models = [Model.Trend] };
        Segmentation plain = Segmenter.Segment(Series.FromColumns(noise).WithPositions(times), options);

        double[] tilted = Draws.Column(Rows, row => noise[row] + offset + slope / 64 * (times[row] - 1.7e9));
        Segmentation found = Segmenter.Segment(Series.FromColumns(tilted).WithPositions(times), options);

        Assert.Equal(2, plain.ChangePoints.Count);
        Assert.Equal(plain.ChangePoints, found.ChangePoints);
        Assert.Equal(plain.Cost, found.Cost, 1e-5);
        Assert.Equal(1, found.Sigma[0], 0.02);
    }

    [Fact]
    public void A_faint_step_is_found_between_two_opposite_steep_slopes()
    {
        var random = new Random(5);
        Series series = Draws.Table(40_000, 1, row => 1e4 * Math.Abs(row - 20_000.5) + (row < 30_000 ? 0 : 1) + random.Normal());
        AssertChangesNear([20_001, 30_000], series, Model.Trend, within: 15);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(1e-7)]
    public void Lines_without_noise_change_only_where_they_break(double slope)
    {
        Series series = Draws.Table(900, 1, row => slope * (row < 403 ? row : 3 * (700.5 - row)));
        AssertChangesNear([403], series, Model.Trend, within: 0);
        Assert.Equal([403], Segmenter.Prepare(series, new() { Models = [Model.Trend] }).SegmentWithChanges(1).ChangePoints);
    }

    [Fact]
    public void The_noise_under_a_regression_is_that_about_each_segments_own_fit()
    {
        var random = new Random(6);
        double[] x = Draws.Column(6000, _ => 100 * random.Normal());
        Series series =
            Draws.Table(6000, 1, row => (row / 500 % 2 * 2 - 1) * x[row] + 0.5 * random.Normal()).WithCovariates([x, x]);

        Segmentation found = Segmenter.Segment(series, new() { Models = [Model.Regression] });

        Assert.Equal(0.5, found.Sigma[0], 0.02);
        Assert.Equal(Enumerable.Range(1, 11).Select(k => 500 * k), found.ChangePoints);
    }

    [Fact]
    public void The_long_run_noise_under_a_trend_counts_autocorrelation()
    {
        var random = new Random(7);
        double noise = 0;
        Series series = Draws.Table(200_000, 1, row => 0.3 * row + (noise = 0.8 * noise + random.Normal()));

        SegmenterOptions estimated =
            Segmenter.Calibrate([series], new() { Models = [Model.Trend], Noise = NoiseEstimator.LongRun });

        Assert.Equal(1 / (1 - 0.8), estimated.Sigma[0], 0.5);
    }

    [Fact]
    public void A_placeholder_that_hides_a_covariate_is_refused()
    {
        var random = new Random(8);
        Series series =
            Draws.Table(200, 1, _ => random.Normal()).WithCovariates([Draws.Column(200, row => row == 7 ? 1e30 : row)]);
        Assert.Contains("placeholder", Refusal(series, Model.Regression).Problem);
    }

    [Fact]
    public void Cells_that_a_model_cannot_take_are_refused_with_their_row()
    {
        var counts = Series.FromColumns([1, 5, 0]);

        Assert.Equal(1, Refusal(counts, Model.Binomial).Row);
        Assert.Equal(1, Refusal(counts.WithTrials(new double[] { 4, 4, 4 }), Model.Binomial).Row);
        Assert.Equal(2, Refusal(counts.WithTrials(new double[] { 9, 9, -1 }), Model.Binomial).Row);
        Assert.Equal(1, Refusal(Series.FromColumns([1, -2, 3]), Model.Exponential).Row);
        Assert.Equal(2, Refusal(counts.WithCovariates([new[] { 1, 2, double.PositiveInfinity }]), Model.Regression).Row);
        Assert.Equal(0, Refusal(counts.WithPositions(new[] { -1e200, 2, 3 }), Model.Trend).Row);
        Assert.Contains("covariates or lags", Refusal(counts, Model.Regression).Problem);
        Assert.Contains("at most 32", Refusal(Draws.Table(5, 33, row => row), Model.Covariance).Problem);
    }

    [Fact]
    public void A_method_that_does_not_suit_a_model_is_refused_with_one_that_does() => Assert.Contains("auto",
        Assert.Throws<SeriesException>(() =>
            Segmenter.Segment(Series.FromColumns([1, 2]), new() { Models = [Model.Trend], Method = Method.GeomFpop() })).Problem);

    private static SeriesException Refusal(Series series, Model model) =>
        Assert.Throws<SeriesException>(() => Segmenter.Segment(series, new() { Models = [model] }));

    private static void AssertChangesNear(int[] expected, Series series, Model model, int within = 3)
    {
        IReadOnlyList<int> found = Segmenter.Segment(series, new() { Models = [model] }).ChangePoints;
        Assert.Equal(expected, found, (one, other) => Math.Abs(one - other) <= within);
    }
}
