using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Formats.Inputs;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;

namespace GeomFpop.Cluster.Tests.Jobs;

public sealed class DamageTests : IDisposable
{
    /// <summary>A small file, and one that is large enough to keep its packs and to make several units.</summary>
    private static readonly InputSource[] Inputs =
        [TestData.File(1), TestData.Named("2.tsv", TestData.Text(2, rows: 12_000, samples: 3, segments: 120))];

    private static readonly AnalysisSpec Spec = new() { Penalty = "20,200", Method = "pelt" };
    private static readonly Lazy<CommandOutput> Expected = new(() => JobDriver.Segment(Spec, Inputs));

    private readonly JobDriver driver = new();

    internal static void FlipABit(string path)
    {
        byte[] bytes = File.ReadAllBytes(path);
        bytes[bytes.Length * 3 / 4] ^= 4;
        File.WriteAllBytes(path, bytes);
    }

    public void Dispose() => driver.Dispose();

    [Theory]
    [InlineData("result-")]
    [InlineData("result-", "pack-")]
    [InlineData("plan-", "catalogue", "result-")]
    public void What_is_damaged_after_a_job_is_computed_again_when_its_results_are_read(params string[] kinds)
    {
        JobRecord job = driver.Queue(Spec, Inputs);
        driver.Work(job);
        foreach (string kind in kinds)
        {
            Assert.NotEmpty(driver.Files(kind));
            Array.ForEach(driver.Files(kind), FlipABit);
        }

        CommandOutput repaired = driver.Results(job);
        Assert.Equal(Expected.Value.Output, repaired.Output);
        Assert.Contains("are being computed again", repaired.Messages);
        Assert.Equal(Expected.Value, driver.Results(job));
    }

    [Fact]
    public void A_later_job_computes_a_torn_result_again_and_no_other()
    {
        driver.Run(new(), TestData.Cohort(5));
        File.WriteAllBytes(driver.Files("result-")[0], File.ReadAllBytes(driver.Files("result-")[0])[..^20]);
        Assert.Equal(120, driver.Run(new(), TestData.Cohort(5)).Points);
    }

    [Fact]
    public void A_plan_that_is_lost_while_its_units_run_is_made_again()
    {
        JobRecord job = driver.Queue(Spec, Inputs);
        int solves = 0;
        driver.Work(job, unit =>
        {
            if (unit.Key is null)
                return;
            solves++;
            if (solves == 1)
                Array.ForEach(driver.Files("plan-"), FlipABit);
        });
        Assert.True(solves > 1);
        Assert.Equal(Expected.Value, driver.Results(job));
    }

    [Fact]
    public void A_damaged_input_is_never_parsed_and_the_same_submission_replaces_it()
    {
        JobRecord job = driver.Queue(new(), [Inputs[0]]);
        FlipABit(driver.Files("inputs").Single());
        driver.Work(job);
        Assert.Contains("copy of 1.tsv is damaged or gone. Submit the job again", driver.Status(job).Problem);
        Assert.Empty(driver.Files("sources"));
        driver.Run(new(), Inputs[0]);
    }

    [Fact]
    public async Task A_late_word_from_a_replaced_coordinator_changes_nothing()
    {
        JobRecord job = driver.Queue(new(), [Inputs[0]], "lab");
        JobStatus frozen = driver.Status(job) with { State = JobState.Running };
        driver.Work(job);
        await driver.Jobs.ReportAsync(frozen, default);
        Assert.Equal(JobState.Succeeded, driver.Status(job).State);

        driver.Resume(job, "lab");
        await driver.Jobs.ReportAsync(frozen.EndedAs(JobState.Failed), default);
        Assert.Equal(JobState.Queued, driver.Status(job).State);
    }

    [Fact]
    public void A_job_of_another_result_version_gets_nothing_computed()
    {
        JobRecord job = driver.Run(new(), Inputs[0]).Job;
        JobRecord older = driver.Queue(job with { SolveKey = "engine=0", Program = "0.0.1" });
        driver.Work(older);
        Assert.Contains("made by geomfpop 0.0.1", driver.Status(older).Problem);
        Assert.Single(driver.Files("result-"));
    }
}
