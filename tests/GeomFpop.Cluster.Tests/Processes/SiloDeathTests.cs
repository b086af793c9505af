using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Tests.Support;

namespace GeomFpop.Cluster.Tests.Processes;

public sealed class SiloDeathTests(SharedServers servers) : IClassFixture<SharedServers>
{
    [Theory]
    [MemberData(nameof(SharedServers.Kinds), MemberType = typeof(SharedServers))]
    public void A_job_with_no_client_outlives_a_killed_worker_and_a_frozen_coordinator_which_does_no_harm_when_it_wakes(
        StoreKind kind)
    {
        using var cluster = new ProcessCluster(servers, kind);
        SiloProcess[] silos = cluster.StartSilos(2);
        cluster.StartHeldSweep(silos: 2);
        SiloProcess coordinator = silos.Single(silo => silo.HasCoordinated);
        SiloProcess worker = silos.Single(silo => silo != coordinator);

        worker.Program.Kill();
        coordinator.Program.WaitForError($"the silo {worker.Name} stopped answering");
        SiloProcess newcomer = cluster.StartSilos(1)[0];
        Assert.Equal(
            [$"{coordinator.Name} active", $"{newcomer.Name} active"],
            cluster.Json("silos", "--cluster", "lab").EnumerateArray()
                .Select(silo => $"{silo.GetProperty("address")} {silo.GetProperty("state")}"));

        coordinator.Program.Signal("STOP");
        cluster.ReleaseUnits();
        cluster.AssertSweepEndsAsSegmentDoes();
        Assert.True(newcomer.HasCoordinated);

        coordinator.Program.Signal("CONT");
        Assert.Contains("must be started again", coordinator.Program.Finish().Expect(ExitCode.Failed).Error);
        Assert.Equal(JobState.Succeeded, cluster.Latest!.State);
        cluster.AssertSweepEndsAsSegmentDoes();
    }
}
