using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Tests.Processes;

public sealed class OutageTests(SharedAzurite azurite) : IClassFixture<SharedAzurite>, IDisposable
{
    private readonly ProcessCluster cluster = new(azurite.Service);

    public void Dispose() => cluster.Dispose();

    [Fact]
    public void Silos_and_a_waiting_client_ride_out_30_seconds_without_storage()
    {
        SiloProcess[] silos = cluster.StartSilos(2);
        cluster.HoldUnits();
        RunningProgram client = cluster.Workspace.Start(["submit", .. ProcessCluster.Sweep, "--cluster", "lab"]);
        cluster.WaitUntilBusy(2);

        cluster.BlobRelay.Cut();
        cluster.TableRelay.Cut();
        cluster.BlobRelay.Release();
        Thread.Sleep(TimeSpan.FromSeconds(30));
        cluster.BlobRelay.Restore();
        cluster.TableRelay.Restore();

        Assert.Equal(ProcessCluster.Expected, client.Finish().Expect().Output);
        Assert.All(silos, silo => Assert.False(silo.Program.HasExited, silo.Log));
        Assert.All(silos, silo => Assert.DoesNotContain(azurite.Service.Key, silo.Log));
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
        Assert.DoesNotContain(azurite.Service.Key, error);

        cluster.BlobRelay.Restore();
        BlobEntry result = cluster.Store.ListAsync("sources/", default).Await().First(blob => blob.Name.Contains("result-"));
        cluster.Store.ReplaceAsync(result.Name, blob => blob.Write("GFPC but no more"u8), default).Await();
        Assert.Equal(ProcessCluster.Expected, cluster.Run("resume", "latest").Expect().Output);
    }
}
