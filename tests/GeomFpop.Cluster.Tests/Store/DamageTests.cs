using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Formats.Inputs;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;

namespace GeomFpop.Cluster.Tests.Store;

public sealed class DamageTests : IDisposable
{
    /// <summary>A small file, and one that is large enough to keep its packs and to make several units.</summary>
    private static readonly InputSource[] Inputs =
        [Tables.File(1), Tables.Named("2.tsv", Tables.Text(2, rows: 12_000, samples: 3, segments: 120))];

    private static readonly AnalysisSpec Spec = new() { Penalty = "20,200", Method = "pelt" };
    private static readonly Lazy<Written> Expected = new(() => Lab.Segment(Spec, Inputs));

    private readonly Lab lab = new();

    internal static void FlipABit(string path)
    {
        byte[] bytes = File.ReadAllBytes(path);
        bytes[bytes.Length * 3 / 4] ^= 4;
        File.WriteAllBytes(path, bytes);
    }

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("result-")]
    [InlineData("result-", "pack-")]
    [InlineData("plan-", "catalogue", "result-")]
    public void What_is_damaged_after_a_job_is_computed_again_when_its_results_are_read(params string[] kinds)
    {
        JobRecord job = lab.Queue(Spec, Inputs);
        lab.Work(job);
        foreach (string kind in kinds)
        {
            Assert.NotEmpty(lab.Files(kind));
            Array.ForEach(lab.Files(kind), FlipABit);
        }

        Written repaired = lab.Results(job);
        Assert.Equal(Expected.Value.Output, repaired.Output);
        Assert.Contains("are being computed again", repaired.Messages);
        Assert.Equal(Expected.Value, lab.Results(job));
    }

    [Fact]
    public void A_later_job_computes_a_torn_result_again_and_no_other()
    {
        lab.Run(new(), Tables.Cohort(5));
        File.WriteAllBytes(lab.Files("result-")[0], File.ReadAllBytes(lab.Files("result-")[0])[..^20]);
        Assert.Equal(120, lab.Run(new(), Tables.Cohort(5)).Points);
    }

    [Fact]
    public void A_plan_that_is_lost_while_its_units_run_is_made_again()
    {
        JobRecord job = lab.Queue(Spec, Inputs);
        int solves = 0;
        lab.Work(job, unit => Array.ForEach(unit.Key is not null && ++solves == 1 ? lab.Files("plan-") : [], FlipABit));
        Assert.True(solves > 1);
        Assert.Equal(Expected.Value, lab.Results(job));
    }

    [Fact]
    public void A_damaged_input_is_never_parsed_and_the_same_submission_replaces_it()
    {
        JobRecord job = lab.Queue(new(), [Inputs[0]]);
        FlipABit(lab.Files("inputs").Single());
        lab.Work(job);
        Assert.Contains("copy of 1.tsv is damaged or gone. Submit the job again", lab.Status(job).Problem);
        Assert.Empty(lab.Files("sources"));
        lab.Run(new(), Inputs[0]);
    }

    [Fact]
    public async Task A_late_word_from_a_replaced_coordinator_changes_nothing()
    {
        JobRecord job = lab.Queue(new(), [Inputs[0]], "lab");
        JobStatus frozen = lab.Status(job) with { State = JobState.Running };
        lab.Work(job);
        await lab.Jobs.ReportAsync(frozen, default);
        Assert.Equal(JobState.Succeeded, lab.Status(job).State);

        lab.Resume(job, "lab");
        await lab.Jobs.ReportAsync(frozen.EndedAs(JobState.Failed), default);
        Assert.Equal(JobState.Queued, lab.Status(job).State);
    }

    [Fact]
    public void A_job_of_another_result_version_gets_nothing_computed()
    {
        JobRecord job = lab.Run(new(), Inputs[0]).Job;
        JobRecord older = lab.Queue(job with { SolveKey = "engine=0", Program = "0.0.1" });
        lab.Work(older);
        Assert.Contains("made by geomfpop 0.0.1", lab.Status(older).Problem);
        Assert.Single(lab.Files("result-"));
    }
}
