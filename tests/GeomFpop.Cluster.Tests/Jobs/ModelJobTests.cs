using System.Text;
using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Formats.Inputs;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Tests.Jobs;

/// <summary>Every model of the catalogue gives a job the bytes that it gives <c>segment</c>.</summary>
public sealed class ModelJobTests : IDisposable
{
    private const int Rows = 80;

    private readonly JobDriver driver = new();

    public static TheoryData<string> Models => [.. Names.Models.Select(model => model.Name)];

    public void Dispose() => driver.Dispose();

    [Theory]
    [MemberData(nameof(Models))]
    public void A_job_equals_segment_under_every_kind_of_setting(string name)
    {
        // The padding makes the job store its parsed samples, which all but the first run then solve.
        InputSource input =
            TestData.Named("a.csv", Table() + string.Concat(Enumerable.Repeat($"#{new string('-', 999)}\n", 1100)));
        AnalysisSpec spec = SpecOf(name);
        AnalysisSpec[] runs =
            [spec with { Changes = "0..2" }, spec with { Penalty = "0.5bic..4bic" }, spec with { Method = "all" }, spec];

        foreach (AnalysisSpec run in runs)
        {
            CommandOutput output = driver.Results(driver.Run(run, input).Job);
            Assert.True(output.ExitCode == ExitCode.Done, output.Messages);
            Assert.Contains("\"intervals\":[[", output.Output);
        }

        Assert.Single(driver.Files("pack-"));
    }

    [Fact]
    public void A_job_file_takes_the_options_in_every_command_that_reads_one()
    {
        using var here = new Workspace();
        here.Write("a.csv", Table());
        here.Write("job.yaml", """
            inputs: [a.csv]
            values: [a, b, k]
            model: [regression, meanvar, binomial]
            covariates: [x]
            lags: 1
            trials: m
            sigma-floor: 0.5
            confidence: 90%
            """);
        string table = here.Run("segment", "job.yaml").Expect().Output;

        Assert.Contains("coefficient_a_x\tcoefficient_a_lag_1\tsd_b\tproportion_k\tstart_earliest", table);
        Assert.Equal(table, here.Run("submit", "job.yaml").Expect().Output);
        here.Run(
            "schedule", "add", "nightly", "job.yaml", "--cron", "0 0 1 1 *", "--store", driver.Root, "--cluster", TestSilos.Name)
            .Expect();
        string id = new ScheduleStore(driver.Store).RequestAsync("nightly", DateTimeOffset.UtcNow, default).Await();
        using var silos = new TestSilos(driver);
        Eventually.True(() => driver.Files($"{id}/end").Length > 0);
        Assert.Equal(table, here.Run("results", id, "--store", driver.Root).Expect().Output);
    }

    private static AnalysisSpec SpecOf(string model) => new AnalysisSpec
    {
        Model = model,
        Read = new()
        {
            Values = model switch { "covariance" => "a,b", "binomial" => "k", _ => "a" },
            Covariates = model == "regression" ? "x" : null,
            Trials = model == "binomial" ? "m" : null,
            Weights = "w",
        },
    }.With(SolvingOptions.Confidence, "95%").With(SolvingOptions.Lags, model == "regression" ? "1" : null);

    /// <summary>
    /// Two chromosomes of counts, whose level and spread rise near the end. Positions are uneven, and some cells are missing.
    /// </summary>
    private static string Table()
    {
        var random = new Random(1);
        var text = new StringBuilder("chr,pos,a,b,k,m,x,w\n");
        for (int row = 0; row < 2 * Rows; row++)
        {
            int size = row % Rows < 3 * Rows / 4 ? 10 : 100;
            string covariate = row % 31 == 7 ? "NA" : $"{random.Next(9)}";
            string value = row % 29 == 3 ? "NA" : $"{size + random.Next(3 * size)}";
            text.Append($"{1 + (row / Rows)},{(3 * row) + random.Next(3)},{value},{random.Next(size)},{random.Next(size)},");
            text.Append($"{100 + random.Next(9)},{covariate},{1 + (row % 2)}\n");
        }

        return text.ToString();
    }
}
