using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Pipeline;
using GeomFpop.Storage;
using GeomFpop.Tests.Support;

namespace GeomFpop.Cluster.Tests.Processes;

public sealed class OutageTests(SharedServers servers) : IClassFixture<SharedServers>, IDisposable
{
    private readonly ProcessCluster cluster = new(servers, StoreKind.Azure);

    public void Dispose() => cluster.Dispose();

    [Fact]
    public void Silos_and_a_waiting_client_say_so_and_ride_out_30_seconds_without_storage()
    {
        SiloProcess[] silos = cluster.StartSilos(2);
        cluster.HoldUnits();
        RunningProgram client = cluster.Workspace.Start(["submit", .. ProcessCluster.Sweep, "--cluster", "lab"]);
        cluster.WaitUntilBusy(2);

        cluster.BlobRelay.Cut();
        cluster.TableRelay.Cut();
        cluster.BlobRelay.Release();
        Task outage = Task.Delay(TimeSpan.FromSeconds(30));
        client.WaitForError("is not answering");
        foreach (SiloProcess silo in silos)
        {
            Eventually.True(() => SiloProcess.Get(silo.HttpPort, "/readyz").Status == 503);
            Eventually.True(() => silo.Metric("store_failures_total") > 0 && silo.Metric("sick") == 1);
            Assert.Equal(200, SiloProcess.Get(silo.HttpPort, "/healthz").Status);
        }

        outage.Await();
        cluster.BlobRelay.Restore();
        cluster.TableRelay.Restore();

        Assert.Equal(ProcessCluster.Expected, client.Finish().Expect().Output);
        Assert.Contains("the store answers again", client.ErrorSoFar);
        foreach (SiloProcess silo in silos)
        {
            silo.Program.WaitForError("SiloRecovered");
            Assert.Equal(200, SiloProcess.Get(silo.HttpPort, "/readyz").Status);
            Assert.InRange(silo.Log.Split("SiloSick")[1].Split("SiloRecovered")[0].Count('\n'), 1, 20);
        }

        Assert.All(silos, silo => Assert.False(silo.Program.HasExited, silo.Log));
        Assert.All(silos, silo => Assert.DoesNotContain(servers.All.Azurite.Key, silo.Log));
    }

    [Fact]
    public void Storage_that_stays_away_is_a_clear_failure_that_resume_completes_past_a_damaged_blob()
    {
        cluster.HoldUnits();
        RunningProgram client =
            cluster.Workspace.Start(["submit", .. ProcessCluster.Sweep, "--threads", "1", "--store-timeout", "5"]);
        Eventually.True(() => cluster.BlobRelay.IsHolding);
        cluster.BlobRelay.Cut();
        cluster.BlobRelay.Release();

        string error = client.Finish().Expect(ExitCode.Failed).Error;
        Assert.Matches("cannot be reached.*geomfpop resume", error);
        Assert.DoesNotContain(servers.All.Azurite.Key, error);

        cluster.BlobRelay.Restore();
        BlobEntry result = cluster.Store.ListAsync("sources/", default).Await().First(blob => blob.Name.Contains("result-"));
        cluster.Store.ReplaceAsync(result.Name, blob => blob.Write("GFPC but no more"u8), default).Await();
        Assert.Equal(ProcessCluster.Expected, cluster.Run("resume", "latest").Expect().Output);
    }
}
