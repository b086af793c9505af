using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Searches;

/// <summary>Long segments with faint changes, where the bounded search's groups sleep over long horizons.</summary>
[Trait("Kind", "Exactness")]
public sealed class LongSeriesTests
{
    [Fact]
    public void Faint_changes_and_trends_get_the_optimum_of_op() =>
        Case.ForSeeds(24, seed => AssertAgrees(seed, 6000, 2, Method.Op));

    [Fact]
    public void Faint_changes_get_the_optimum_of_pelt_under_every_model_with_sums() => Case.ForSeeds(3, seed =>
    {
        const int Rows = 5000;
        var random = new Random(seed);
        foreach (Model model in Enum.GetValues<Model>().Where(model => ModelCatalogue.Of(model).Suits(Method.Pelt)))
        {
            int period = Rows / random.Next(2, 5), lags = random.Next(1, 3);
            double size = random.Pick(4, 8) / Math.Sqrt(period), missing = random.Pick(0, 0, 0.1);
            Series series = Draws.Table(Rows, model == Model.Covariance ? 2 : 1, row =>
                random.NextDouble() < missing ? double.NaN : random.Value(model, size * (row / period % 2)));
            series = series.WithTrials(Draws.Column(Rows, _ => Draws.Trials));
            PreparedSeries prepared =
                Segmenter.Prepare(series, new() { Models = [model], Lags = lags, Dispersion = [Draws.Phi] });
            double penalty = random.Pick(12, 20);

            Segmentation expected = prepared.Segment(penalty, Method.Pelt), found = prepared.Segment(penalty);

            Unpruned.AssertClose(Total(expected), Total(found), $"{model}");

            double Total(Segmentation result) => result.Cost + penalty * result.ChangePoints.Count;
        }
    });

    [Fact]
    public void Very_long_segments_get_the_optimum_of_fpop() =>
        Case.ForSeeds(8, seed => AssertAgrees(seed, 80_000, 1, Method.Fpop));

    [Fact]
    public void The_runtime_hides_the_vectors_that_it_was_told_to() => Assert.InRange(
        Lanes.Widest, 1, int.TryParse(Environment.GetEnvironmentVariable("GEOMFPOP_TEST_MAX_LANES"), out int most) ? most : 8);

    private static void AssertAgrees(int seed, int rows, int maxColumns, Method reference)
    {
        var random = new Random(seed);
        Model model = random.Pick(Model.Gaussian, Model.Gaussian, Model.Gaussian, Model.Poisson, Model.NegativeBinomial);
        (int period, double missing, double baseline) = (rows / random.Next(2, 7), random.Pick(0, 0, 0.2), random.Pick(0.3, 20));
        (double size, bool isTrend) = (random.Pick(0, 3, 6, 10) / Math.Sqrt(period), random.Next(3) == 0);
        Series series = Draws.Table(rows, random.Next(1, maxColumns + 1), row =>
        {
            double level = size * (isTrend ? 2.0 * row / period : row / period % 2),
                mean = baseline + level * Math.Sqrt(baseline);
            return random.NextDouble() < missing ? double.NaN : model == Model.Gaussian
                ? level + random.Normal()
                : random.Poisson(mean);
        });
        series = random.Next(4) > 0 ? series : series.WithWeights(Draws.Column(rows, _ => 2 * random.NextDouble()));
        PreparedSeries prepared = Segmenter.Prepare(
            series, new() { Models = [model], Sigma = [1], Dispersion = [50], MinLength = random.Pick(1, 1, 1, 5, 100) });
        double penalty = random.Pick(8, 12, 20) * Math.Sqrt(series.ColumnCount);

        Segmentation expected = prepared.Segment(penalty, reference), found = prepared.Segment(penalty);
        Unpruned.AssertClose(Total(expected), Total(found), "A penalty");
        if (expected.ChangePoints.Count < 10)
            Unpruned.AssertClose(
                expected.Cost, prepared.SegmentWithChanges(expected.ChangePoints.Count).Cost, "A number of changes");

        double Total(Segmentation result) => result.Cost + penalty * result.ChangePoints.Count;
    }
}
