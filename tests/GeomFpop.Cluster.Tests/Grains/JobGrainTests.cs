using System.Collections.Concurrent;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Formats.Inputs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;

namespace GeomFpop.Cluster.Tests.Grains;

public sealed class JobGrainTests : IDisposable
{
    /// <summary>Four parts.</summary>
    private static readonly InputSource[] Cohort = TestData.Cohort(200);

    private readonly JobDriver driver = new();
    private readonly ManualResetEventSlim gate = new();
    private readonly ConcurrentQueue<UnitStart> started = [];

    public void Dispose()
    {
        gate.Dispose();
        driver.Dispose();
    }

    [Fact]
    public void Two_silos_share_a_job_on_threads_of_their_own_and_give_the_output_of_segment()
    {
        bool onPool = false;
        using var silos = new TestSilos(driver, before: start =>
        {
            onPool |= Thread.CurrentThread.IsThreadPoolThread;
            return Hold(start);
        });
        JobRecord job = silos.Submit(new(), Cohort);
        Eventually.True(() => started.Count == 2);
        gate.Set();
        JobStatus status = silos.Finish(job);
        Assert.Equal((JobState.Succeeded, 0, false), (status.State, status.Units.Cached, onPool));
        Assert.Equal(2, status.Silos.Count(silo => silo.Done > 0));
        Assert.Equal(JobDriver.Segment(new(), Cohort), driver.Results(job));

        UnitCounts again = silos.Finish(silos.Submit(new(), Cohort)).Units;
        Assert.Equal(again.Total, again.Cached);
        Eventually.True(() => driver.Files("queue" + Path.DirectorySeparatorChar).Length == 0);
    }

    [Fact]
    public async Task A_silo_that_joins_gets_work_and_one_that_leaves_hands_its_work_back()
    {
        using var silos = new TestSilos(driver, silos: 1, before: Hold);
        JobRecord job = silos.Submit(new(), Cohort);
        Eventually.True(() => started.Count == 1);
        Orleans.TestingHost.InProcessSiloHandle joined = await silos.Host.StartAdditionalSiloAsync();
        Eventually.True(() => started.Any(start => start.Silo == joined.Name));
        await silos.Host.StopSiloAsync(joined);
        gate.Set();
        Assert.Equal(JobState.Succeeded, silos.Finish(job).State);
        Assert.Equal(JobDriver.Segment(new(), Cohort), driver.Results(job));
    }

    [Fact]
    public async Task A_coordinator_that_is_deactivated_comes_back_by_itself_and_runs_no_unit_twice()
    {
        using var silos = new TestSilos(driver, before: Hold);
        JobRecord job = silos.Submit(new(), Cohort);
        Eventually.True(() => started.Count == 2);
        await silos.Host.DeactivateAsync(silos.Coordinator(job));
        gate.Set();
        Assert.Equal(JobState.Succeeded, silos.Finish(job).State);
        Assert.Equal(job.Parts.Count, started.Count);
    }

    [Fact]
    public void A_small_job_does_not_wait_for_one_whose_units_never_end()
    {
        JobRecord huge = driver.Queue(new(), Cohort, TestSilos.Name);
        using var silos = new TestSilos(driver, before: start => start.Job == huge.Id ? Hold(start) : null);
        silos.Start(huge);
        Eventually.True(() => started.Count == 2);
        Assert.Equal(JobState.Succeeded, silos.Finish(silos.Submit(new(), TestData.File(900))).State);
        Assert.Equal(0, driver.Status(huge).Units.Done);
    }

    [Fact]
    public async Task Cancelling_stops_the_threads_and_resuming_keeps_the_finished_units()
    {
        using var silos = new TestSilos(driver, before: start => start.Unit.Part < 2 ? null : Hold(start));
        JobRecord job = silos.Submit(new(), Cohort);
        Eventually.True(() => driver.Status(job).Units.Done == 4 && started.Count == 2);
        JobStatus cancelled = await driver.Jobs.CancelAsync(job.Id, TimeSpan.FromSeconds(30), default);
        Assert.Equal(JobState.Cancelled, cancelled.State);
        Eventually.True(() => started.All(start => start.Token.IsCancellationRequested));

        gate.Set();
        driver.Resume(job, TestSilos.Name);
        JobStatus resumed = silos.Finish(silos.Start(job));
        Assert.Equal((JobState.Succeeded, new UnitCounts(8, 8, 4, 0)), (resumed.State, resumed.Units));
        Assert.Equal(JobDriver.Segment(new(), Cohort), driver.Results(job));
    }

    [Fact]
    public async Task A_job_that_is_resumed_before_its_coordinator_has_heard_of_the_cancelling_goes_on()
    {
        using var silos = new TestSilos(driver, before: Hold);
        JobRecord job = silos.Submit(new(), Cohort);
        await driver.Jobs.CancelAsync(job.Id, TimeSpan.Zero, default);
        driver.Resume(job, TestSilos.Name);
        silos.Start(job);
        gate.Set();
        Assert.Equal(JobState.Succeeded, silos.Finish(job).State);
    }

    [Fact]
    public void A_unit_that_keeps_crashing_is_set_aside_after_three_tries_and_the_rest_is_written()
    {
        InputSource[] inputs = [TestData.File(1), TestData.File(2, rows: 30_000, chromosomes: 1)];
        var spec = new AnalysisSpec { Method = "pelt" };
        int tries = 0;
        using var silos = new TestSilos(driver, before: start =>
            start.Unit.Key is not null && ++tries <= 3 ? new(start.Unit, UnitEnd.Crashed, "it ran out of memory") : null);
        JobRecord job = silos.Submit(spec, inputs);
        JobStatus status = silos.Finish(job);
        Assert.Equal((JobState.Partial, 1, 3), (status.State, status.Units.Failed, tries));
        CommandOutput partial = driver.Results(job);
        Assert.Equal((JobDriver.Segment(spec, inputs[0]).Output, ExitCode.Partial), (partial.Output, partial.ExitCode));
        Assert.Contains("solving 2.tsv: set aside after 3 tries; the last time, it ran out of memory", partial.Messages);

        driver.Resume(job, TestSilos.Name);
        Assert.Equal(JobState.Succeeded, silos.Finish(silos.Start(job)).State);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2.5, 2)]
    [InlineData(100, 4)]
    public void Units_are_admitted_against_the_memory_budget(double budgetInUnits, int atOnce)
    {
        JobRecord job = driver.Queue(new(), Cohort, TestSilos.Name);
        using var silos = new TestSilos(driver, 1, new(4, (long)(budgetInUnits * job.Readings().Max(unit => unit.Memory))), Hold);
        silos.Start(job);
        Eventually.True(() => driver.Status(job).Silos is [{ } silo] && silo.Running == atOnce && started.Count >= atOnce);
        Assert.Equal(atOnce, started.Count);
        gate.Set();
        Assert.Equal(JobState.Succeeded, silos.Finish(job).State);
    }

    [Fact]
    public void The_coordinator_refuses_a_record_that_no_client_checked()
    {
        string secret = Path.Combine(driver.Root, "secret.tsv");
        File.WriteAllText(secret, TestData.Text(1));
        JobRecord sound = driver.Draft(new(), [new(TestData.File(2))]);
        (JobRecord Draft, string Problem)[] forged =
        [
            (sound with { Inputs = [new("a.tsv", 1, "../secret.tsv")] }, "named by its hash"),
            (sound with { Inputs = [new("a.tsv", 1, secret)] }, "named by its hash"),
            (sound with { Parts = [0, 5] }, "not valid"),
            (sound with { Spec = """{"penalty":"1..2:1e9"}""" }, "limit"),
            (sound with { Spec = """{"output":"x"}""" }, "cannot be read"),
        ];
        using var silos = new TestSilos(driver, before: Hold);
        foreach ((JobRecord draft, string problem) in forged)
            Assert.Contains(problem, silos.Finish(silos.Start(driver.Queue(draft, TestSilos.Name))).Problem);
        Assert.Empty(started);

        // A name is only a name: the file that it points to on the silo is not opened.
        gate.Set();
        JobRecord named = silos.Start(
            driver.Queue(sound with { Inputs = [sound.Inputs[0] with { Name = secret }] }, TestSilos.Name));
        silos.Finish(named);
        Assert.Equal(JobDriver.Segment(new(), TestData.File(2)).Output, driver.Results(named).Output);
    }

    private UnitReport? Hold(UnitStart start)
    {
        started.Enqueue(start);
        return start.HoldUntil(gate);
    }
}
