using System.Text.Json;
using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Formats.Inputs;
using GeomFpop.Jobs.Records;
using GeomFpop.Storage;
using GeomFpop.Tests.Support;

namespace GeomFpop.Cluster.Tests.Harness;

/// <summary>Real silos and clients, each a process of its own, on one store and all on loopback.</summary>
internal sealed class ProcessCluster : IDisposable
{
    /// <summary>
    /// A job of one reading and eight other units. Units are sized for a series without changes, so on this series, which has
    /// many, they take almost no time.
    /// </summary>
    public static readonly string[] Sweep = ["long.tsv", "--method", "pelt", "--penalty", "1..100:8"];

    private static readonly Lazy<string> SweepOutput = new(() =>
    {
        using var plain = new ProcessCluster();
        return plain.Run(["segment", .. Sweep]).Expect().Output;
    });

    /// <summary>A starting silo compiles for seconds, and too many at once would starve those that are running.</summary>
    private static readonly Lock Starting = new();

    private readonly Relay? blobs;
    private readonly Relay? tables;
    private BlockedInput? blockedInput;

    /// <param name="servers">Hold the store, unless it is a folder. Programs reach them through relays.</param>
    /// <param name="kind">The kind of store.</param>
    public ProcessCluster(SharedServers? servers = null, StoreKind kind = StoreKind.Folder)
    {
        string address = kind == StoreKind.Folder ? Workspace.PathOf("store") : servers!.All.NewAddress(kind);
        Store = servers?.All.Open(address) ?? new FolderStore(address);
        if (kind == StoreKind.Azure)
        {
            blobs = new(servers!.All.Azurite.BlobPort);
            tables = new(servers.All.Azurite.TablePort);
            address = tables.Reroute(blobs.Reroute(address));
        }
        else if (kind == StoreKind.S3)
        {
            blobs = new(servers!.All.Seaweed.Port);
            foreach ((string name, string value) in Seaweed.Variables(blobs.Port))
                Workspace.Environment[name] = value;
        }

        Workspace.Environment["GEOMFPOP_STORE"] = address;

        // Nothing here runs long enough to repay being compiled twice. The delay is in hexadecimal milliseconds.
        Workspace.Environment["DOTNET_TC_CallCountingDelayMs"] = "FFFFF";
        Workspace.Write("long.tsv", TestData.Text(1, rows: 18_000, chromosomes: 1, segments: 180));
        Workspace.Write("short.tsv", TestData.Text(2));
    }

    /// <summary>What <c>segment</c> prints for <see cref="Sweep"/>.</summary>
    public static string Expected => SweepOutput.Value;

    public Relay BlobRelay => blobs!;

    public Relay TableRelay => tables!;

    public Workspace Workspace { get; } = new() { TimeLimit = TimeSpan.FromMinutes(5) };

    /// <summary>The test's own way to the store, which is never cut or held.</summary>
    public IStore Store { get; }

    /// <summary>Null until a job has been submitted.</summary>
    public JobStatus? Latest => new JobStore(Store).ListAsync(default).Await() is [.., string id]
        ? new JobStore(Store).FindStatusAsync(id, default).Await()
        : null;

    public ProgramRun Run(params string[] arguments) => Workspace.Run(arguments);

    /// <summary>Starts a silo of cluster "lab" with one thread, on ports that nothing has used.</summary>
    public SiloProcess StartSilo(params string[] options) => StartSiloOn(Loopback.FreePort(), options);

    /// <summary>A silo on the port of one that was killed takes its place at once.</summary>
    public SiloProcess StartSiloOn(int port, params string[] options)
    {
        int httpPort = Loopback.FreePort();
        string[] ports = ["--port", $"{port}", "--gateway-port", "0", "--http-port", $"{httpPort}"];
        RunningProgram silo = Workspace.Start(["silo", "--cluster", "lab", "--threads", "1", .. ports, .. options]);
        return new(silo, $"127.0.0.1:{port}", httpPort);
    }

    public SiloProcess[] StartSilos(int count, params string[] options)
    {
        lock (Starting)
        {
            SiloProcess[] silos = [.. Enumerable.Range(0, count).Select(_ => StartSilo(options))];
            Array.ForEach(silos, silo => silo.Ready());
            return silos;
        }
    }

    /// <summary>
    /// Keeps units of <see cref="Sweep"/> running until <see cref="ReleaseUnits"/>, however fast or slow the machine is. On a
    /// remote store, two units end first.
    /// </summary>
    /// <param name="method">PUT holds them as they store their results; GET earlier, where they can be stopped.</param>
    public void HoldUnits(string method = "PUT")
    {
        if (Store is FolderStore folder)
            blockedInput = new(folder, InputSource.FromBytes(Sweep[0], File.ReadAllBytes(Workspace.PathOf(Sweep[0]))));
        else
            BlobRelay.Hold($"^{method} [^ ?]*result-", after: 2);
    }

    public void ReleaseUnits()
    {
        blockedInput?.Release();
        blobs?.Release();
    }

    /// <summary>Submits <see cref="Sweep"/> with no client left, and holds a unit on each of some silos.</summary>
    public string StartHeldSweep(int silos)
    {
        HoldUnits();
        string job = Run(["submit", .. Sweep, "--cluster", "lab", "--detach"]).Expect().Lines.Single();
        Assert.Equal(job, WaitUntilBusy(silos).Id);
        return job;
    }

    public JobStatus WaitUntilBusy(int silos) =>
        Eventually.Get(() => Latest, status => status?.Units.Done > (blobs is null ? 0 : 2)
            && status.Silos.Count(silo => silo.Running > 0) == silos)!;

    public void AssertSweepEndsAsSegmentDoes() => Assert.Equal(Expected, Run("results", "latest", "--wait").Expect().Output);

    public JsonElement Json(params string[] arguments) => Run([.. arguments, "--format", "json"]).Expect().JsonLines.Single();

    public void Dispose()
    {
        Workspace.Dispose();
        blobs?.Dispose();
        tables?.Dispose();
    }
}
