using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Models;

/// <summary>What is reported of a segment, on rows few enough to work out by hand.</summary>
public sealed class ParameterTests
{
    [Fact]
    public void A_spread_is_reported_without_its_floor()
    {
        Series series = Series.FromColumns([1, 3, double.NaN, 7]).WithWeights(new double[] { 2, 1, 1, 1 });

        AssertParameters(series, new() { Models = [Model.MeanVariance], SigmaFloor = [5] }, ("sd", Math.Sqrt(6)));
        AssertParameters(series, new() { Models = [Model.Variance], SigmaFloor = [5] }, ("level", 3), ("sd", Math.Sqrt(6)));
    }

    [Fact]
    public void A_covariance_is_reported_as_sds_and_correlations() => AssertParameters(
        Series.FromColumns([1, 2, 3, 4, 99], [4, 2, 8, 6, double.NaN]), new() { Models = [Model.Covariance] },
        ("sd", Math.Sqrt(1.25)), ("correlations", 1), ("correlations", 0.6),
        ("sd", Math.Sqrt(5)), ("correlations", 0.6), ("correlations", 1));

    [Fact]
    public void A_line_is_in_the_units_of_the_positions_or_counts_rows_from_1()
    {
        var options = new SegmenterOptions { Models = [Model.Trend] };

        AssertParameters(Series.FromColumns([5, 7, 9, 11]), options, ("intercept", 3), ("slope", 2));
        AssertParameters(Series.FromColumns([5, double.NaN, 9, 11]), options, ("intercept", 3), ("slope", 2));
        AssertParameters(Series.FromColumns([5, 7, 9]).WithPositions(new double[] { 100, 110, 120 }), options,
            ("intercept", -15), ("slope", 0.2));
        AssertParameters(Series.FromColumns([5, 7, 13]).WithPositions(new double[] { 100, 110, 140 }), options,
            ("intercept", -15), ("slope", 0.2));
        AssertParameters(Series.FromColumns([5, 7]).WithPositions(new double[] { 3, 3 }), options,
            ("intercept", 6), ("slope", 0));
    }

    [Fact]
    public void A_constant_or_collinear_covariate_gets_a_coefficient_of_0()
    {
        double[] x = [0.1, 0.7, 0.2, 0.9, 0.4, 0.3], z = [1, 0, 0, 1, 1, 0];
        Series series = Series.FromColumns([.. x.Select((cell, row) => 2 + 3 * cell - z[row])])
            .WithCovariates([Draws.Column(6, _ => 1e6), x, Draws.Column(6, row => 1e3 + 0.3 * x[row]), z]);

        AssertParameters(series, new() { Models = [Model.Regression] },
            ("intercept", 2), ("coefficients", 0), ("coefficients", 3), ("coefficients", 0), ("coefficients", -1));
    }

    [Fact]
    public void Lags_follow_the_covariates_and_leave_the_first_rows_out()
    {
        double[] x = [0, 0, 1, 5, 2, 7, 3, 1], y = [1, 4, 0, 0, 0, 0, 0, 0];
        for (int row = 2; row < y.Length; row++)
            y[row] = 1 + 2 * x[row] + 0.5 * y[row - 1] - 0.25 * y[row - 2];

        Segment segment = AssertParameters(
            Series.FromColumns(y).WithCovariates([x]), new() { Models = [Model.Regression], Lags = 2 },
            ("intercept", 1), ("coefficients", 2), ("coefficients", 0.5), ("coefficients", -0.25));

        Assert.Equal((0..8, 6), (segment.Rows, segment.Count));
    }

    [Fact]
    public void A_proportion_pools_the_trials_and_the_mean_stays_that_of_the_successes()
    {
        Series series = Series.FromColumns([1, 9, 0, 4]).WithTrials(new[] { 10, 30, 0, double.NaN });

        Segment segment = AssertParameters(series, new() { Models = [Model.Binomial] }, ("proportion", 0.25));

        Assert.Equal((5, 2), (segment.Means[0], segment.Count));
    }

    [Fact]
    public void Waiting_times_cost_their_likelihood_and_report_their_rate_without_the_floor()
    {
        var options = new SegmenterOptions { Models = [Model.Exponential] };

        AssertParameters(Series.FromColumns([0, 2, 10]), options, ("rate", 0.25));
        Assert.Equal(2 * 3 * (Math.Log(4) + 1), Segmenter.Segment(Series.FromColumns([1, 2, 9]), options).Cost, 1e-12);
    }

    [Fact]
    public void Each_parameter_names_its_column_and_is_nan_only_where_that_has_no_value()
    {
        Series series = Series.FromColumns([1, 2, 4], [3, 5, 6], [double.NaN, double.NaN, double.NaN]);

        Segmentation found = Segmenter.Segment(series, new() { Models = [Model.Poisson, Model.MeanVariance, Model.Trend] });

        Assert.Equal([(1, "sd", false), (2, "intercept", true), (2, "slope", true)],
            found.Segments[0].Parameters.Select(parameter => (parameter.Column, parameter.Name, double.IsNaN(parameter.Value))));
    }

    [Theory]
    [InlineData(Model.MeanVariance, 1, 1000, 3, 1000)]
    [InlineData(Model.Trend, 2, 1000, 6, 1000)]
    [InlineData(Model.Covariance, 2, 1000, 7, 1000)]
    [InlineData(Model.Variance, 1, 50, 2, 400)]
    [InlineData(Model.Trend, 1, 50, 3, 200)]
    [InlineData(Model.Gaussian, 1, 50, 2, 50)]
    public void Bic_counts_the_columns_and_their_parameters(Model model, int columns, int rows, int terms, int rowsInLogarithm)
    {
        var random = new Random(1);
        Segmentation found = Segmenter.Segment(Draws.Table(rows, columns, _ => random.Normal()), new() { Models = [model] });
        Assert.Equal(terms * Math.Log(rowsInLogarithm), found.Penalty, 1e-12);
    }

    private static Segment AssertParameters(
        Series series, SegmenterOptions options, params (string Name, double Value)[] expected)
    {
        Segment segment = Segmenter.Prepare(series, options).SegmentWithChanges(0).Segments[0];
        Assert.Equal(expected.Select(parameter => parameter.Name), segment.Parameters.Select(parameter => parameter.Name));
        Assert.All(expected, (parameter, i) => Assert.Equal(parameter.Value, segment.Parameters[i].Value, 1e-9));
        return segment;
    }
}
