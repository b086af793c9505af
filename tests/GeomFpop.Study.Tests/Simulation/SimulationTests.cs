using GeomFpop.Engine;
using GeomFpop.Pipeline.Tests.Support;
using GeomFpop.Study.Simulation;

namespace GeomFpop.Study.Tests.Simulation;

public class SimulationTests
{
    [Theory]
    [InlineData(Model.Gaussian, 3, 1)]
    [InlineData(Model.Poisson, 4, 4)]
    [InlineData(Model.NegativeBinomial, 4, 12)]
    [InlineData(Model.MeanVariance, 3, 16)]
    [InlineData(Model.Variance, 0, 16)]
    [InlineData(Model.Covariance, 0, 10)]
    [InlineData(Model.Trend, 0, 4)]
    [InlineData(Model.Regression, 0, 18)]
    [InlineData(Model.Exponential, 4, 16)]
    public void A_raised_segment_has_its_models_mean_and_variance(Model model, double mean, double variance)
    {
        double[] raised =
            [.. new Signal { Rows = 200_000, Segments = 2, Jump = 3, Models = [model], Dispersion = 2 }.Column(0).Skip(100_000)];

        Assert.Equal(mean, raised.Average(), tolerance: 0.05);
        Assert.Equal(variance, raised.Average(value => Math.Pow(value - mean, 2)), tolerance: 0.03 * variance);
    }

    [Fact]
    public void Every_model_can_be_simulated() => Assert.All(Enum.GetValues<Model>(), model =>
        Assert.Equal(20, new Signal { Rows = 20, Segments = 2, Models = [model] }.Column(0).Count(double.IsFinite)));

    [Fact]
    public void Values_follow_the_covariates_and_trials_of_their_rows()
    {
        var signal = new Signal { Rows = 50_000, Columns = 2, Models = [Model.Binomial, Model.Regression] };
        var table = signal.Table().ToDictionary(column => column.Name, column => column.Values.ToArray());
        double proportion = 1 / (1 + Math.E);

        Assert.Equal(["y1", "y2", "x1", "x2", "trials"], table.Keys);
        Assert.Equal((10, 30), (table["trials"].Min(), table["trials"].Max()));
        Assert.Equal(20 * proportion * (1 - proportion),
            MeanSquare(row => table["y1"][row] - proportion * table["trials"][row]), tolerance: 0.1);
        Assert.Equal(1, MeanSquare(row => table["y2"][row] - table["x1"][row] + table["x2"][row]), tolerance: 0.03);

        double MeanSquare(Func<int, double> residual) =>
            Enumerable.Range(0, signal.Rows).Average(row => Math.Pow(residual(row), 2));
    }

    [Fact]
    public void Segmenting_a_clear_signal_finds_its_true_changes()
    {
        var signal = new Signal { Rows = 1000, Columns = 3, Segments = 7, Jump = 8, ChangingColumns = 2 };
        Assert.Equal(signal.ChangePoints,
            InMemoryRun.ChangePoints(InMemoryRun.Of(new(), [InMemoryRun.Input(signal)]).Results[0]));
    }

    [Theory]
    [InlineData(Cohort.FewestProbes)]
    [InlineData(3960)]
    public void A_cohorts_labels_hold_as_many_true_changes_as_they_say(int probes)
    {
        var cohort = new Cohort { Samples = 20, Probes = probes };
        foreach (SimulatedChromosome[] profile in Enumerable.Range(0, cohort.Samples).Select(i => cohort.Profile(i).ToArray()))
        {
            Assert.Equal(probes, profile.Sum(chromosome => chromosome.Positions.Length));
            foreach (SimulatedChromosome chromosome in profile)
            {
                double[] middles =
                    [.. chromosome.ChangePoints.Select(row => (chromosome.Positions[row - 1] + chromosome.Positions[row]) / 2.0)];
                Assert.All(chromosome.Labels(),
                    label => Assert.Equal(label.Changes, middles.Count(at => at >= label.From && at <= label.To)));
                Assert.Equal(middles.Length, chromosome.Labels().Sum(label => label.Changes));
            }
        }
    }

    [Fact]
    public void Waves_and_outliers_leave_the_true_changes_alone() => Assert.Equal(
        new Cohort().Profile(0).Select(chromosome => chromosome.ChangePoints),
        new Cohort { Waves = 1, Outliers = 0.1 }.Profile(0).Select(chromosome => chromosome.ChangePoints));
}
