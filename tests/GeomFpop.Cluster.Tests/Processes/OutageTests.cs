using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Tests.Processes;

public sealed class OutageTests(SharedAzurite azurite) : IClassFixture<SharedAzurite>, IDisposable
{
    private readonly ProcessCluster lab = new(azurite.Service);

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Silos_and_a_waiting_client_ride_out_30_seconds_without_storage()
    {
        SiloProcess[] silos = lab.StartSilos(2);
        lab.HoldUnits();
        RunningProgram client = lab.Space.Start(["submit", .. ProcessCluster.Sweep, "--cluster", "lab"]);
        lab.WaitUntilBusy(2);

        lab.BlobLine.Cut();
        lab.TableLine.Cut();
        lab.BlobLine.Release();
        Thread.Sleep(TimeSpan.FromSeconds(30));
        lab.BlobLine.Mend();
        lab.TableLine.Mend();

        Assert.Equal(ProcessCluster.Expected, client.Finish().Expect().Output);
        Assert.All(silos, silo => Assert.False(silo.Program.HasExited, silo.Log));
        Assert.All(silos, silo => Assert.DoesNotContain(azurite.Service.Key, silo.Log));
    }

    [Fact]
    public void Storage_that_stays_away_is_a_clear_failure_that_resume_completes_past_a_damaged_blob()
    {
        lab.HoldUnits();
        RunningProgram client = lab.Space.Start(["submit", .. ProcessCluster.Sweep, "--threads", "1", "--store-timeout", "5"]);
        Eventually.True(() => lab.BlobLine.IsHolding);
        lab.BlobLine.Cut();
        lab.BlobLine.Release();

        string error = client.Finish().Expect(ExitCode.Failed).Error;
        Assert.Matches("cannot be reached.*geomfpop resume", error);
        Assert.DoesNotContain(azurite.Service.Key, error);

        lab.BlobLine.Mend();
        BlobEntry result = lab.Store.ListAsync("sources/", default).Await().First(blob => blob.Name.Contains("result-"));
        lab.Store.ReplaceAsync(result.Name, blob => blob.Write("GFPC but no more"u8), default).Await();
        Assert.Equal(ProcessCluster.Expected, lab.Run("resume", "latest").Expect().Output);
    }
}
