using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Estimation;

public sealed class EstimatorTests
{
    [Theory]
    [InlineData(new double[] { 0, 1, 3, 7, 15, 31 }, 3 * 1.4826)]
    [InlineData(new double[] { 0, 1, double.NaN, 3, 7, 15, double.NaN, 31 }, 3 * 1.4826)]
    [InlineData(new double[] { 5, 5, 5, 5, 9 }, 2)]
    [InlineData(new double[] { 5, 5, 5 }, 1.4142135623730951)]
    [InlineData(new double[] { 5 }, 1.4142135623730951)]
    public void The_default_is_the_mad_of_differences_then_their_rms_then_one(double[] values, double timesRootTwo) =>
        Assert.Equal(timesRootTwo / Math.Sqrt(2), Segmenter.Segment(Series.FromColumns(values)).Sigma[0], 1e-12);

    [Fact]
    public void Differences_are_not_taken_across_series() => Assert.Equal(
        1.5 * 1.4826 / Math.Sqrt(2),
        Segmenter.Calibrate([Series.FromColumns([0, 1, 3]), Series.FromColumns([1000, 1004, 1012])]).Sigma[0],
        1e-12);

    [Theory]
    [InlineData(NoiseEstimator.Mad, 0.02)]
    [InlineData(NoiseEstimator.Hall, 0.02)]
    [InlineData(NoiseEstimator.LongRun, 0.2)]
    public void Each_estimator_finds_the_sd_despite_an_offset_and_level_shifts(NoiseEstimator estimator, double share)
    {
        var random = new Random(1);
        Series series = Draws.Table(100_000, 1, row => 1e9 + 20 * (row / 20_000 % 2) + 3 * random.Normal());

        Assert.Equal(3, Segmenter.Calibrate([series], new() { Noise = estimator }).Sigma[0], 3 * share);
    }

    [Fact]
    public void The_long_run_estimate_counts_autocorrelation_as_noise()
    {
        (var random, double state) = (new Random(1), 0);
        Series series = Draws.Table(100_000, 1, _ => state = 0.8 * state + random.Normal());

        Assert.Equal(1 / (1 - 0.8), Segmenter.Calibrate([series], new() { Noise = NoiseEstimator.LongRun }).Sigma[0], 1.0);
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(3, 0.8)]
    [InlineData(3, 50)]
    [InlineData(20, 1e6)]
    public void Level_shifts_do_not_inflate_the_dispersion(int phi, double mean)
    {
        var random = new Random(1);
        Series series = Draws.Table(40_000, 1, row => random.NegativeBinomial(mean * (1 + 9 * (row / 500 % 2)), phi));

        Assert.Equal(phi, Segmenter.Calibrate([series], new() { Models = [Model.NegativeBinomial] }).Dispersion[0], 0.07 * phi);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    public void Counts_without_excess_variance_are_sent_to_the_poisson_model(double mean)
    {
        var random = new Random(1);
        Series series = Draws.Table(5000, 1, row => random.Poisson(mean * (1 + 4 * (row / 500 % 2))));

        var refusal =
            Assert.Throws<SeriesException>(() => Segmenter.Segment(series, new() { Models = [Model.NegativeBinomial] }));

        Assert.Contains("Use the Poisson model", refusal.Message);
    }

    [Fact]
    public void Clipping_pulls_in_a_lone_outlier_and_leaves_a_real_level()
    {
        double[] values = [0, 0, 0, 50, double.NaN, 0, 0, 0, 9, 9, 9, 0, 0, 0];

        Series clipped = Outliers.Clip(Series.FromColumns(values, values), [1, double.NaN], threshold: 3, halfWindow: 2);

        Assert.Equal([0, 0, 0, 3, double.NaN, 0, 0, 0, 9, 9, 9, 0, 0, 0], clipped.Column(0).ToArray());
        Assert.Equal(50, clipped.Column(1).Span[3]);
    }

    [Fact]
    public void Clipping_measures_each_value_against_the_median_of_its_nearest_usable_rows() => Case.ForSeeds(300, seed =>
    {
        var random = new Random(seed);
        (int rows, int half, double missing) = (random.Next(1, 60), random.Pick(1, 2, 5, 40), random.Pick(0, 0.2, 0.8));
        double[] values = Draws.Column(rows, _ => random.NextDouble() < missing ? double.NaN : random.Next(-9, 10));
        double[] weights = Draws.Column(rows, _ => random.Pick(0, 1, 1, 1, 2)), expected = [.. values];
        int[] usable = [.. Enumerable.Range(0, rows).Where(row => !double.IsNaN(values[row]) && weights[row] > 0)];
        for (int i = 0; i < usable.Length; i++)
        {
            double[] near =
                [.. Enumerable.Range(0, usable.Length).OrderBy(j => Math.Abs(j - i)).Take(2 * half + 1)
                    .Select(j => values[usable[j]]).Order()];
            double median = (near[(near.Length - 1) / 2] + near[near.Length / 2]) / 2;
            expected[usable[i]] = Math.Clamp(values[usable[i]], median - 3, median + 3);
        }

        Series clipped = Outliers.Clip(Series.FromColumns(values).WithWeights(weights), [1], threshold: 3, half);

        Assert.Equal(expected, clipped.Column(0).ToArray());
    });
}
