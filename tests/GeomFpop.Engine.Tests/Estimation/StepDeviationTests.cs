using GeomFpop.Engine.Estimation;
using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Estimation;

[Trait("Kind", "Exactness")]
public sealed class StepDeviationTests
{
    [Fact]
    public void The_noise_is_that_of_sorting_the_usable_steps()
    {
        int trials = 0;
        int inPlace = 0;
        Case.ForSeeds(300, seed =>
        {
            var random = new Random(seed);
            double grain = random.Pick(1e-9, 1e-9, 0.01, 0.5);
            double odd = random.Pick(3, 3, 3, double.NaN, 1e200);
            double[][] parts = [.. Enumerable.Range(0, random.Next(1, 30)).Select(_ => Draws.Column(random.Next(900), Cell))];
            Series[] series = Array.ConvertAll(parts, part => Series.FromColumns(part));
            double[] steps =
            [
                .. parts.Select(part => Array.FindAll(part, cell => cell < 1e100))
                    .SelectMany(part => part.Skip(1).Zip(part, (after, before) => after - before)),
            ];
            if (steps.Length < 100)
                return;
            double median = Median(steps);
            double expected = 1.4826 * Median([.. steps.Select(step => Math.Abs(step - median))]) / Math.Sqrt(2);
            Assert.Equal(expected, Noise.Estimate(series, column: 0, NoiseEstimator.Mad));
            trials++;
            inPlace += StepDeviation.Of(series, column: 0) is null ? 0 : 1;

            double Cell(int row) => random.Next(2000) == 0 ? odd : grain * Math.Round(random.Normal() / grain);
        });
        Assert.InRange((double)inPlace / trials, 0.25, 0.9);

        static double Median(double[] values)
        {
            double[] sorted = [.. values.Order()];
            return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
        }
    }
}
