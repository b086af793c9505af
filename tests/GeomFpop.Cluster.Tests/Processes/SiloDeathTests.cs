using GeomFpop.Cluster.Tests.Harness;

namespace GeomFpop.Cluster.Tests.Processes;

public sealed class SiloDeathTests(SharedAzurite azurite) : IClassFixture<SharedAzurite>, IDisposable
{
    private readonly ProcessCluster cluster = new(azurite.Service);

    public void Dispose() => cluster.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_job_outlives_the_killing_of_a_silo_with_no_client(bool coordinator)
    {
        SiloProcess[] silos = cluster.StartSilos(2);
        cluster.StartHeldSweep(silos: 2);
        SiloProcess victim = silos.Single(silo => silo.HasCoordinated == coordinator);
        SiloProcess survivor = silos.Single(silo => silo != victim);
        victim.Program.Kill();
        cluster.BlobRelay.Release();

        cluster.AssertSweepEndsAsSegmentDoes();
        Assert.True(survivor.HasCoordinated);
        Assert.Contains($"the silo {victim.Name} stopped answering", survivor.Log);
    }
}
