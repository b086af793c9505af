using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Tests.Processes;

public sealed class SiloReturnTests(SharedAzurite azurite) : IClassFixture<SharedAzurite>, IDisposable
{
    private readonly ProcessCluster cluster = new(azurite.Service);

    public void Dispose() => cluster.Dispose();

    [Fact]
    public void A_frozen_coordinator_is_replaced_and_does_no_harm_when_it_wakes()
    {
        SiloProcess[] silos = cluster.StartSilos(2);
        cluster.StartHeldSweep(silos: 2);
        SiloProcess frozen = silos.Single(silo => silo.HasCoordinated);
        frozen.Program.Signal("STOP");
        cluster.BlobRelay.Release();
        cluster.AssertSweepEndsAsSegmentDoes();

        frozen.Program.Signal("CONT");
        Assert.Contains("must be started again", frozen.Program.Finish().Expect(ExitCode.Failed).Error);
        Assert.Equal(JobState.Succeeded, cluster.Latest!.State);
        cluster.AssertSweepEndsAsSegmentDoes();
    }

    [Fact]
    public void After_every_silo_is_killed_one_on_new_ports_finishes_the_job_and_serves_each_due_time_once()
    {
        SiloProcess[] silos = cluster.StartSilos(2);
        string job = cluster.StartHeldSweep(silos: 2);
        cluster.Workspace.Write("job.yaml", "inputs: short.tsv\n");
        cluster.Run("schedule", "add", "often", "job.yaml", "--cron", "*/2 * * * * *", "--cluster", "lab").Expect();
        Array.ForEach(silos, silo => silo.Program.Kill());
        DateTimeOffset killed = DateTimeOffset.UtcNow;
        cluster.BlobRelay.Release();
        Assert.True(new JobStore(cluster.Store).StatusAsync(job, default).Await().IsActive);

        cluster.StartSilo().Program.WaitForError($"Coordinating job {job}");
        Assert.Equal(ProcessCluster.Expected, cluster.Run("results", job, "--wait").Expect().Output);

        // One run serves all the due times that passed meanwhile.
        IReadOnlyList<ScheduleRun> runs = Eventually.Get(
            () => new ScheduleStore(cluster.Store).LoadRunsAsync("often", default).Await().Recent,
            recent => recent.Count(run => run.Started > killed) > 1);
        Assert.All(runs.Zip(runs.Skip(1)), pair => Assert.True(pair.Second.Due > pair.First.Started));
        Assert.True(runs.First(run => run.Started > killed).Due <= killed.AddSeconds(2));
    }
}
