using System.Diagnostics;
using Xunit.Abstractions;

namespace GeomFpop.Cluster.Tests;

public sealed class OutageTests(Azurite azurite, ITestOutputHelper log) : IClassFixture<Azurite>
{
    [Fact]
    public void A_frozen_coordinator_is_replaced_and_does_no_harm_when_it_wakes()
    {
        using var lab = new ProcessCluster(azurite.NewAccount());
        SiloProcess[] silos = lab.StartSilos(2);
        lab.StartSlowJob(silos: 2);
        SiloProcess frozen = silos.Single(silo => silo.HasCoordinated);
        frozen.Program.Signal("STOP");
        var clock = Stopwatch.StartNew();
        Eventually.True(() => lab.Latest!.Silos.All(silo => silo.Name != frozen.Name || silo.Running == 0));
        log.WriteLine($"Its work had moved after {clock.Elapsed.TotalSeconds:F1} s.");
        lab.AssertSlowJobEndsAsSegmentDoes();

        frozen.Program.Signal("CONT");
        Assert.Contains("must be started again", frozen.Program.Finish().Expect(ExitCode.Failed).Error);
        Assert.Equal(JobState.Succeeded, lab.Latest!.State);
        lab.AssertSlowJobEndsAsSegmentDoes();
    }

    [Fact]
    public void Silos_and_a_waiting_client_ride_out_30_seconds_without_storage()
    {
        string account = azurite.NewAccount();
        using Relay blobs = new(azurite.BlobPort), tables = new(azurite.TablePort);
        using var lab = new ProcessCluster(account);
        lab.Space.Environment["GEOMFPOP_STORE"] = tables.Reroute(blobs.Reroute(account));
        SiloProcess[] silos = lab.StartSilos(2);
        RunningProgram client = lab.Space.Start(["submit", .. ProcessCluster.SlowJob, "--cluster", "lab"]);
        lab.WaitUntilBusy(2);
        blobs.Cut();
        tables.Cut();
        Thread.Sleep(TimeSpan.FromSeconds(30));
        Assert.True(lab.Latest!.IsActive);
        blobs.Mend();
        tables.Mend();
        Assert.Equal(ProcessCluster.Expected, client.Finish().Expect().Output);
        Assert.All(silos, silo => Assert.False(silo.Program.HasExited, silo.Log));
        Assert.All(silos, silo => Assert.DoesNotContain(azurite.Key, silo.Log));
    }

    [Fact]
    public void Storage_that_stays_away_is_a_clear_failure_that_resume_completes_past_a_damaged_blob()
    {
        string account = azurite.NewAccount();
        using var blobs = new Relay(azurite.BlobPort);
        using var lab = new ProcessCluster(account);
        RunningProgram client = lab.Space.Start(
            ["submit", .. ProcessCluster.SlowJob, "--threads", "1", "--store", blobs.Reroute(account), "--store-timeout", "2"]);
        lab.WaitUntilBusy(1);
        blobs.Cut();
        string error = client.Finish().Expect(ExitCode.Failed).Error;
        Assert.Matches("cannot be reached.*geomfpop resume", error);
        Assert.DoesNotContain(azurite.Key, error);

        BlobEntry result = lab.Store.ListAsync("sources/", default).Await().First(blob => blob.Name.Contains("result-"));
        lab.Store.ReplaceAsync(result.Name, blob => blob.Write("GFPC but no more"u8), default).Await();
        Assert.Equal(ProcessCluster.Expected, lab.Run("resume", "latest").Expect().Output);
    }
}
