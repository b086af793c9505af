using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Cluster.Tests.Harness;

namespace GeomFpop.Cluster.Tests.Backends;

public sealed class FolderBackendTests : IDisposable
{
    private static readonly string[] EndlessJob = ["submit", "long.tsv", "--method", "op", "--penalty", "20..200:2000"];

    private readonly ProcessCluster cluster = new();

    public void Dispose() => cluster.Dispose();

    [Fact]
    public void A_silo_and_its_client_load_no_cloud_library()
    {
        SiloProcess silo = cluster.StartSilo().Ready();
        RunningProgram client = cluster.Workspace.Start([.. EndlessJob, "--cluster", "lab"]);
        silo.Program.WaitForError("JobOpened");

        AssertNoCloudLibrary(silo.Program);
        AssertNoCloudLibrary(client);
    }

    [Fact]
    public void An_embedded_silo_loads_no_cloud_library()
    {
        RunningProgram command = cluster.Workspace.Start([.. EndlessJob, "--threads", "1"]);
        Eventually.True(() => cluster.Latest is { Silos.Count: > 0 });

        AssertNoCloudLibrary(command);
    }

    private static void AssertNoCloudLibrary(RunningProgram program)
    {
        // Each line names a file that the process has mapped into memory, as .NET does with every library that it loads.
        string[] libraries = [.. File.ReadLines($"/proc/{program.Id}/maps").Select(line => line.Split('/')[^1])];

        Assert.Contains("GeomFpop.Storage.dll", libraries);
        Assert.DoesNotContain(libraries, name => name.Split('.')[0] is "Azure" or "AWSSDK");
    }
}
