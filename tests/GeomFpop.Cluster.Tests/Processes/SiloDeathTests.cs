using GeomFpop.Cluster.Tests.Harness;

namespace GeomFpop.Cluster.Tests.Processes;

public sealed class SiloDeathTests(SharedAzurite azurite) : IClassFixture<SharedAzurite>, IDisposable
{
    private readonly ProcessCluster lab = new(azurite.Service);

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_job_outlives_the_killing_of_a_silo_with_no_client(bool coordinator)
    {
        SiloProcess[] silos = lab.StartSilos(2);
        lab.StartHeldSweep(silos: 2);
        SiloProcess victim = silos.Single(silo => silo.HasCoordinated == coordinator);
        SiloProcess heir = silos.Single(silo => silo != victim);
        victim.Program.Kill();
        lab.BlobLine.Release();

        lab.AssertSweepEndsAsSegmentDoes();
        Assert.True(heir.HasCoordinated);
        Assert.Contains($"the silo {victim.Name} stopped answering", heir.Log);
    }
}
