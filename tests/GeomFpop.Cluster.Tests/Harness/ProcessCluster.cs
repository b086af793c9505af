using System.Text.Json;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Tests;

/// <summary>Real silos and clients, each a process of its own, on one store and all on loopback.</summary>
internal sealed class ProcessCluster : IDisposable
{
    /// <summary>A sweep by optimal partitioning, whose time no tuning of the fast search shortens: a score of units.</summary>
    public static readonly string[] SlowJob = ["long.tsv", "--method", "op", "--penalty", "20..200:40"];

    private static readonly Lazy<string> SlowOutput = new(() =>
    {
        using var plain = new ProcessCluster();
        return plain.Run(["segment", .. SlowJob]).Expect().Output;
    });

    /// <param name="account">An Azure Storage connection string; null for a folder.</param>
    public ProcessCluster(string? account = null)
    {
        Space.Environment["GEOMFPOP_STORE"] = account ?? Space.PathOf("store");
        Store = StoreAddress.Open(Space.Environment["GEOMFPOP_STORE"], TimeSpan.FromMinutes(1));
        Space.Write("long.tsv", Tables.Text(1, rows: 18_000, chromosomes: 1));
        Space.Write("short.tsv", Tables.Text(2));
    }

    /// <summary>What <c>segment</c> prints for <see cref="SlowJob"/>.</summary>
    public static string Expected => SlowOutput.Value;

    public Workspace Space { get; } = new() { TimeLimit = TimeSpan.FromMinutes(5) };

    public IStore Store { get; }

    /// <summary>Null until a job has been submitted.</summary>
    public JobStatus? Latest => new JobStore(Store).ListAsync(default).Await() is [.., string id]
        ? new JobStore(Store).FindStatusAsync(id, default).Await()
        : null;

    public ProgramRun Run(params string[] arguments) => Space.Run(arguments);

    /// <summary>Starts a silo of cluster "lab" with one thread, on ports that nothing has used.</summary>
    public SiloProcess StartSilo(params string[] options)
    {
        (int port, int gateway, int http) = (Loopback.FreePort(), Loopback.FreePort(), Loopback.FreePort());
        return new(Space.Start(["silo", "--cluster", "lab", "--threads", "1", "--port", $"{port}", "--gateway-port", $"{gateway}",
            "--http-port", $"{http}", .. options]), $"127.0.0.1:{port}", http);
    }

    public SiloProcess[] StartSilos(int count, params string[] options) =>
        [.. Enumerable.Range(0, count).Select(_ => StartSilo(options)).ToList().Select(silo => silo.Ready())];

    /// <summary>
    /// Submits <see cref="SlowJob"/> with no client left, and waits until each of some silos is in the middle of it.
    /// </summary>
    public void StartSlowJob(int silos)
    {
        Assert.True(JobId.IsValid(Run(["submit", .. SlowJob, "--cluster", "lab", "--detach"]).Expect().Lines.Single()));
        WaitUntilBusy(silos);
    }

    public JobStatus WaitUntilBusy(int silos) =>
        Eventually.Get(() => Latest, status => status is { Units.Done: > 2 }
            && status.Silos.Count(silo => silo.Running > 0) == silos)!;

    public void AssertSlowJobEndsAsSegmentDoes() => Assert.Equal(Expected, Run("results", "latest", "--wait").Expect().Output);

    public JsonElement Json(params string[] arguments) => Run([.. arguments, "--format", "json"]).Expect().JsonLines.Single();

    public void Dispose() => Space.Dispose();
}

internal sealed record SiloProcess(RunningProgram Program, string Name, int HttpPort)
{
    private static readonly HttpClient Http =
        new(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromSeconds(30) };

    public string Log => Program.ErrorSoFar;

    public bool HasCoordinated => Log.Contains("JobOpened", StringComparison.Ordinal);

    public static (int Status, string Text) Get(int port, string path, string? host = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get,
            $"http://127.0.0.1:{port}{path}")
        { Headers = { Host = host } };
        using HttpResponseMessage answer = Http.Send(request);
        return ((int)answer.StatusCode, answer.Content.ReadAsStringAsync().Await());
    }

    public SiloProcess Ready()
    {
        Program.WaitForError("SiloReady");
        return this;
    }
}
