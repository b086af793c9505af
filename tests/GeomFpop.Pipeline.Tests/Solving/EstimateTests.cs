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
}
