using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Storage;
using GeomFpop.Tests.Support;

namespace GeomFpop.Cluster.Tests.Processes;

public sealed class SiloReturnTests(SharedServers servers) : IClassFixture<SharedServers>
{
    [Theory]
    [MemberData(nameof(SharedServers.Kinds), MemberType = typeof(SharedServers))]
    public void After_every_silo_is_killed_one_on_new_ports_finishes_the_job_and_serves_each_due_time_once(StoreKind kind)
    {
        using var cluster = new ProcessCluster(servers, kind);
        SiloProcess[] silos = cluster.StartSilos(2);
        string job = cluster.StartHeldSweep(silos: 2);
        cluster.Workspace.Write("job.yaml", "inputs: short.tsv\n");
        cluster.Run("schedule", "add", "often", "job.yaml", "--cron", "*/2 * * * * *", "--cluster", "lab").Expect();
        Array.ForEach(silos, silo => silo.Program.Kill());
        DateTimeOffset killed = DateTimeOffset.UtcNow;
        cluster.ReleaseUnits();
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
