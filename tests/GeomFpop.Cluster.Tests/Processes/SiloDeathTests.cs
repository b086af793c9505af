using System.Diagnostics;
using Xunit.Abstractions;

namespace GeomFpop.Cluster.Tests;

public sealed class SiloDeathTests(Azurite azurite, ITestOutputHelper log) : IClassFixture<Azurite>, IDisposable
{
    private readonly ProcessCluster lab = new(azurite.NewAccount());

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_job_outlives_the_killing_of_a_silo_with_no_client(bool coordinator)
    {
        SiloProcess[] silos = lab.StartSilos(2);
        lab.StartSlowJob(silos: 2);
        SiloProcess victim = silos.Single(silo => silo.HasCoordinated == coordinator);
        victim.Program.Kill();
        var clock = Stopwatch.StartNew();
        Eventually.True(() => lab.Latest!.Silos.All(silo => silo.Name != victim.Name || silo.Running == 0));
        log.WriteLine($"Its work had moved after {clock.Elapsed.TotalSeconds:F1} s.");
        lab.AssertSlowJobEndsAsSegmentDoes();
        Assert.True(silos.Single(silo => silo != victim).HasCoordinated);
    }

    [Fact]
    public void After_every_silo_is_killed_one_on_new_ports_finishes_the_job_and_serves_each_due_time_once()
    {
        SiloProcess[] silos = lab.StartSilos(2);
        lab.StartSlowJob(silos: 2);
        string job = lab.Latest!.Id;
        lab.Space.Write("job.yaml", "inputs: short.tsv\n");
        lab.Run("schedule", "add", "often", "job.yaml", "--cron", "*/2 * * * * *", "--cluster", "lab").Expect();
        Array.ForEach(silos, silo => silo.Program.Kill());
        Assert.True(new JobStore(lab.Store).StatusAsync(job, default).Await().IsActive);

        var clock = Stopwatch.StartNew();
        SiloProcess heir = lab.StartSilo();
        heir.Program.WaitForError($"Coordinating job {job}");
        log.WriteLine($"The job went on after {clock.Elapsed.TotalSeconds:F1} s.");
        Assert.Equal(ProcessCluster.Expected, lab.Run("results", job, "--wait").Expect().Output);

        heir.Program.WaitForError("RunStarted");
        IReadOnlyList<ScheduleRun> runs = new ScheduleStore(lab.Store).LoadRunsAsync("often", default).Await().Recent;
        Assert.All(runs.Zip(runs.Skip(1)), pair => Assert.True(pair.Second.Due > pair.First.Started));
        Assert.Contains(runs, run => run.Started - run.Due > TimeSpan.FromSeconds(2));
    }
}
