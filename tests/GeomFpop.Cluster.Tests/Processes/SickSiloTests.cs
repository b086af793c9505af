using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Client;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Storage;
using GeomFpop.Tests.Support;

namespace GeomFpop.Cluster.Tests.Processes;

public sealed class SickSiloTests(SharedServers servers) : IClassFixture<SharedServers>
{
    [Fact]
    public void A_silo_that_its_store_refuses_gives_up_its_job_and_its_units_and_works_again_when_it_recovers()
    {
        using var cluster = new ProcessCluster(servers, StoreKind.Azure);
        using var ownRelay = new Relay(cluster.BlobRelay.Port);
        SiloProcess sick = cluster.StartSilos(1, "--store", ownRelay.Reroute(cluster.Workspace.Environment["GEOMFPOP_STORE"]))[0];
        cluster.StartHeldSweep(silos: 1);
        SiloProcess well = cluster.StartSilos(1)[0];

        ownRelay.Status = 403;
        cluster.ReleaseUnits();

        cluster.AssertSweepEndsAsSegmentDoes();
        Assert.True(well.HasCoordinated);
        Assert.Matches("SiloSick.*refused access", sick.Log);
        Assert.Equal(503, SiloProcess.Get(sick.HttpPort, "/readyz").Status);

        // A new coordinator is placed at random, so some of these begin on the sick silo.
        var client = new JobClient(cluster.Workspace.Environment["GEOMFPOP_STORE"], "lab");
        string[] jobs = Task.WhenAll(Enumerable.Range(1, 6).Select(
            penalty => client.SubmitAsync([cluster.Workspace.PathOf("short.tsv")], ["--penalty", $"{penalty}"]))).Await();
        Assert.All(jobs, job => Eventually.True(() => client.GetAsync(job).Await().State == JobState.Succeeded));

        ownRelay.Status = null;
        sick.Program.WaitForError("SiloRecovered");
        well.Program.Signal("TERM");
        well.Program.Finish().Expect();
        cluster.Run("submit", "short.tsv", "--penalty", "7", "--cluster", "lab").Expect();
        Assert.Equal(sick.Name, cluster.Latest!.Silos.Single().Name);
    }

    [Fact]
    public void A_job_goes_on_after_its_folder_was_unreadable_and_its_silo_ends_once_it_is_idle()
    {
        using var cluster = new ProcessCluster();
        SiloProcess silo = cluster.StartSilos(1, "--idle-exit", "20")[0];
        string job = cluster.StartHeldSweep(silos: 1);
        RunningProgram watcher = cluster.Workspace.Start("status", job, "--watch", "--format", "json");
        Assert.Contains("\"running\"", watcher.Output.ReadLine());

        (string store, string away) = (cluster.Workspace.PathOf("store"), cluster.Workspace.PathOf("away"));
        Directory.Move(store, away);
        File.CreateSymbolicLink(store, store);
        silo.Program.WaitForError("SiloSick");
        watcher.WaitForError("goes on waiting");
        File.Delete(store);
        Directory.Move(away, store);
        cluster.ReleaseUnits();

        cluster.AssertSweepEndsAsSegmentDoes();
        Assert.Equal("succeeded", watcher.Finish().Expect().JsonLines[^1].GetProperty("state").GetString());
        Assert.Contains("SiloIdle", silo.Program.Finish().Expect().Error);
        Assert.Equal(0, cluster.Json("silos", "--cluster", "lab").GetArrayLength());
        Assert.Equal("dead", cluster.Json("silos", "--all", "--cluster", "lab")[0].GetProperty("state").GetString());
    }
}
