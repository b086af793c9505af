using System.Text;
using System.Text.Json;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Sweeps;
using GeomFpop.Pipeline.Tests.Support;
using GeomFpop.Study.Simulation;

namespace GeomFpop.Pipeline.Tests.Aggregation;

public class CohortTableTests
{
    [Fact]
    public void Each_setting_gets_the_spread_of_its_change_counts()
    {
        // Sample k has k changes.
        string text = "sample,y\n"
            + string.Concat(from k in Enumerable.Range(0, 5) from i in Enumerable.Range(0, k + 1) select $"s{k},{i * 10}\n");
        JsonElement[] rows = InMemoryRun.Of(new() { Penalty = "1,1e6", Sigma = "1" }, [InMemoryRun.Input("a.csv", text)],
            View.Cohort).Results;

        string[] fields = ["series", "changes_min", "changes_q1", "changes_median", "changes_q3", "changes_max", "changes_mean"];
        Assert.Equal([5, 0, 1, 2, 3, 4, 2], fields.Select(field => rows[0].GetProperty(field).GetDouble()));
        Assert.Equal([5, 0, 0, 0, 0, 0, 0], fields.Select(field => rows[1].GetProperty(field).GetDouble()));
    }

    [Fact]
    public void Each_method_gets_its_time_and_candidates_and_a_total()
    {
        InputSource[] input = [InMemoryRun.Input(new Signal { Rows = 400, Segments = 4, Jump = 3 })];
        JsonElement[] rows = InMemoryRun.Of(new() { Penalty = "bic,2bic", Method = "op,pelt", Stats = true }, input,
            View.Cohort).Results;

        Assert.Equal(
            ["bic op", "bic pelt", "2bic op", "2bic pelt", "all op", "all pelt"],
            rows.Select(row => $"{row.GetProperty("setting")} {row.GetProperty("method")}"));
        Assert.All(rows,
            row => Assert.True(row.GetProperty("methods_agree").GetBoolean() && row.GetProperty("seconds").GetDouble() > 0));
        Assert.True(rows[5].GetProperty("candidates_max").GetInt32() < rows[4].GetProperty("candidates_max").GetInt32() / 2);
    }

    [Theory]
    [InlineData(100.00000001, "true")]
    [InlineData(100.001, "false")]
    public void Methods_agree_only_if_their_costs_do(double secondCost, string agree)
    {
        var table = new CohortTable(Sweep.Expand("5", null, "op,pelt"));
        table.Add([Solved(100), Solved(secondCost)]);
        using var output = new MemoryStream();
        table.Write(output, OutputFormat.Csv);

        Assert.EndsWith($",{agree},,\n", Encoding.UTF8.GetString(output.ToArray()));

        static Outcome Solved(double cost) => new()
        {
            Results = [new() { Sample = "a", Columns = ["y"], Model = "", Method = "", Sigma = [1], Penalty = 5, Cost = cost,
                Segments = [new(0, 1, 1, 1, 1, [0], null)] }],
        };
    }
}
