using System.Text.Json;
using GeomFpop.Formats;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Options;
using GeomFpop.Pipeline.Tests.Support;

namespace GeomFpop.Pipeline.Tests.Solving;

/// <summary>
/// What the models use besides the values reaches the engine, and what they fit comes back in the input's terms.
/// </summary>
public class ParameterTests
{
    [Fact]
    public void A_trend_runs_against_dates_and_has_its_slope_per_day()
    {
        // The rows are unsorted and uneven, and lie on 3 + 2 x the days since 1970.
        const string Text = "date,y\n1970-01-11,23\n1970-01-02,5\n1970-01-03,7\n1970-02-01,65\n1970-01-06,13\n";

        JsonElement result = InMemoryRun.Of(new() { Model = "trend", Sigma = "1" }, Text).Results[0];

        Assert.Equal("day", result.GetProperty("slope_unit").GetString());
        Assert.Equal(3, Parameter(result, "intercept").GetDouble(), 1e-9);
        Assert.Equal(2, Parameter(result, "slope").GetDouble(), 1e-9);
    }

    [Theory]
    [InlineData("x", """["x","lag 1"]""")]
    [InlineData("lag 1", """["lag 1","own lag 1"]""")]
    public void A_regression_names_its_covariates_and_then_its_lags(string covariate, string names)
    {
        // Each value is 1 + 2 x - the value before it.
        string text = $"y,{covariate}\n0,0\n3,1\n6,4\n-1,2\n18,8\n-7,5\n22,7\n-21,0\n5,NA\n";
        var spec = new AnalysisSpec { Model = "regression", Sigma = "1", Read = new() { Covariates = covariate } };

        JsonElement result = InMemoryRun.Of(spec.With(SolvingOptions.Lags, "1"), text).Results[0];

        Assert.Equal(names, result.GetProperty("covariates").GetRawText());
        Assert.Equal([2, -1], Parameter(result, "coefficients").EnumerateArray().Select(one => Math.Round(one.GetDouble(), 9)));
        Assert.Equal(7, result.GetProperty("segments")[0].GetProperty("count").GetInt32());
    }

    [Fact]
    public void An_interval_starts_and_ends_at_the_positions_of_its_rows()
    {
        // The third row fits either side equally well.
        var spec = new AnalysisSpec { Sigma = "1" }.With(SolvingOptions.Confidence, "95%");

        JsonElement one = InMemoryRun.Of(spec with { Changes = "1" }, "pos,y\n10,0\n20,0\n30,5\n40,10\n50,10\n").Results[0];

        Assert.Equal("[[2,3]]", one.GetProperty("intervals").GetRawText());
        JsonElement second = one.GetProperty("segments")[1];
        Assert.Equal((30, 40), (second.GetProperty("start_earliest").GetInt32(), second.GetProperty("start_latest").GetInt32()));
    }

    [Theory]
    [InlineData(null, 9)]
    [InlineData("2", 4)]
    public void An_outlier_costs_the_square_of_the_cap_and_moves_the_mean_but_not_the_level(string? cap, double cost)
    {
        var spec = new AnalysisSpec { Model = "robust", Sigma = "1" }.With(SolvingOptions.Cap, cap);

        JsonElement result = InMemoryRun.Of(spec, "y\n5\n5\n505\n5\n5\n").Results[0];

        Assert.Equal(cost, result.GetProperty("cost").GetDouble());
        Assert.Equal(5, Parameter(result, "level").GetDouble());
        Assert.Equal(105, result.GetProperty("segments")[0].GetProperty("means")[0].GetDouble());
    }

    [Fact]
    public void An_interval_spans_the_empty_rows_at_its_change()
    {
        var spec = new AnalysisSpec { Sigma = "1" }.With(SolvingOptions.Confidence, "95%");

        JsonElement result = InMemoryRun.Of(spec, "y\n0\n0\nNA\nNA\nNA\n50\n50\n").Results[0];

        Assert.Equal("[[2,5]]", result.GetProperty("intervals").GetRawText());
    }

    [Fact]
    public void Several_columns_under_the_robust_model_are_refused_with_the_cure() =>
        Assert.Contains(InMemoryRun.Of(new() { Model = "robust" }, "a,b\n1,2\n").Messages, line => line.Contains("--separately"));

    [Fact]
    public void A_cohort_counts_a_binomial_segment_by_its_proportion()
    {
        // The successes are 10 on average, which as a level would be a gain.
        var spec = new AnalysisSpec { Model = "binomial", Read = new() { Trials = "m" } };

        InMemoryRun run = InMemoryRun.Of(spec, [InMemoryRun.Input("a.csv", "k,m\n9,100\n11,100\n")], View.GainsAndLosses);

        Assert.Equal(0, run.Results.Single().GetProperty("gains").GetInt32());
    }

    [Theory]
    [InlineData("binomial", "m", "5,4", "data.csv, line 2, column 'k': there are 5 successes in 4 trials")]
    [InlineData("binomial", "m", "0,-4", "data.csv, line 2, column 'k': the row has -4 trials")]
    [InlineData("binomial", null, "2,4", "--trials names their column")]
    [InlineData("exponential", null, "-2,4", "data.csv, line 2, column 'k': the waiting time -2 is negative")]
    [InlineData("regression", null, "1,1e200", "data.csv, line 2, column 'k': the row's covariate 1E+200")]
    public void A_bad_cell_names_its_line_and_fails_only_its_series(string model, string? trials, string cells, string message)
    {
        var read = new ReadOptions { Values = "k", Trials = trials, Covariates = model == "regression" ? "m" : null };

        InMemoryRun run = InMemoryRun.Of(new() { Model = model, Read = read }, $"chr,pos,k,m\n1,9,{cells}\n1,1,1,4\n2,1,1,4\n");

        Assert.Contains(message, Assert.Single(run.Errors));
        Assert.Equal("2", Assert.Single(run.Results).GetProperty("chromosome").GetString());
    }

    [Fact]
    public void A_short_series_is_warned_of_with_the_minimum_length_that_its_covariates_give()
    {
        var spec = new AnalysisSpec { Model = "regression", Read = new() { Covariates = "a,b,c" } };

        Assert.Contains("--min-length 7,", Assert.Single(InMemoryRun.Of(spec, "y,a,b,c\n1,2,3,4\n5,1,1,9\n").Warnings));
    }

    [Fact]
    public void A_series_whose_covariate_is_empty_is_warned_of()
    {
        var spec = new AnalysisSpec { Model = "regression", Read = new() { Covariates = "x" } };

        Assert.Contains("no value that has its covariates", Assert.Single(InMemoryRun.Of(spec, "y,x\n1,NA\n2,NA\n").Warnings));
    }

    private static JsonElement Parameter(JsonElement result, string name) =>
        result.GetProperty("segments").EnumerateArray().Single().GetProperty("parameters")[0].GetProperty(name);
}
