using GeomFpop.Pipeline.Options;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Tests.Solving;

public class EstimateTests
{
    [Theory]
    [InlineData("op", 10_000_000, true)]
    [InlineData("pelt", 10_000_000, true)]
    [InlineData("geomfpop-r:all/all", 10_000_000, true)]
    [InlineData("op", 10_000, false)]
    [InlineData("geomfpop-r:all/all", 10_000, false)]
    [InlineData("auto", 1_000_000_000, false)]
    public void Only_a_search_that_would_take_hours_gets_a_warning_that_names_auto(string method, long rows, bool warned)
    {
        string? warning = Estimate.SlowSearchWarning(new(rows, Columns: 3), Sweep.Expand(null, null, method)[0]);
        Assert.Equal(warned, warning?.Contains("--method auto", StringComparison.Ordinal) ?? false);
    }

    [Theory]
    [InlineData("gaussian", false)]
    [InlineData("gaussian,poisson", true)]
    public void Counts_get_the_warning_on_shorter_series(string model, bool warned)
    {
        Setting setting = new Analysis(new() { Method = "op", Model = model }).Settings[0];
        Assert.Equal(warned, Estimate.SlowSearchWarning(new(1_000_000, Columns: 2), setting) is not null);
    }

    /// <summary>Nine variables have 54 sums and products, which a regression keeps in two doubles each. Eight have 44.</summary>
    [Theory]
    [InlineData("regression", 1, 7, "1", 108)]
    [InlineData("regression", 2, 0, "8", 216)]
    [InlineData("covariance", 8, 0, null, 44)]
    public void The_memory_covers_the_sums_of_products(string model, int columns, int covariates, string? lags, int sums)
    {
        const long Rows = 1000;
        Setting setting = new Analysis(new AnalysisSpec { Model = model }.With(SolvingOptions.Lags, lags)).Settings[0];

        long bytes = Estimate.BytesToSolve(new(Rows, columns, covariates), setting);

        Assert.InRange((double)bytes / (sizeof(double) * Rows), sums, 2.5 * sums);
    }
}
