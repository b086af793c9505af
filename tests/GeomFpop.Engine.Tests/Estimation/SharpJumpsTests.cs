namespace GeomFpop.Engine.Tests.Estimation;

public class SharpJumpsTests
{
    private static readonly SegmenterOptions LongRun = new() { Noise = NoiseEstimator.LongRun };

    [Theory]
    [InlineData(1, 200, 13, 4.5)]
    [InlineData(20, 40, 8, 1.5)]
    [InlineData(1, 20_000, 150, 1)]
    public void Events_that_fill_the_blocks_do_not_inflate_the_long_run_sd(int chromosomes, int rows, int length, double height)
    {
        const double Sd = 0.2;
        var random = new Random(1);
        Series[] sample =
        [
            .. Enumerable.Range(0, chromosomes).Select(_ => Series.FromColumns(
                Enumerable.Range(0, rows).Select(row => (row / length % 2 * height) + (Sd * Uniform(random))).ToArray())),
        ];
        Assert.InRange(Segmenter.Calibrate(sample, LongRun).Sigma[0], 0.8 * Sd, 1.6 * Sd);
    }

    [Fact]
    public void Strong_waves_still_count_as_noise()
    {
        var random = new Random(1);
        double wave = 0;
        double[] values =
            [.. Enumerable.Range(0, 5000).Select(_ => (wave = (0.9 * wave) + (0.44 * Uniform(random))) + Uniform(random))];
        Assert.InRange(Segmenter.Calibrate([Series.FromColumns(values)], LongRun).Sigma[0], 3, 5.5);
    }

    /// <summary>Its mean is 0, and its sd is 1.</summary>
    private static double Uniform(Random random) => Math.Sqrt(12) * (random.NextDouble() - 0.5);
}
