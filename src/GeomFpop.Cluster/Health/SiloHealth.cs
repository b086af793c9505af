using System.Diagnostics;
using System.Diagnostics.Metrics;
using GeomFpop.Cluster.Monitoring;
using GeomFpop.Cluster.Security;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Storage;
using Microsoft.Extensions.Logging;

namespace GeomFpop.Cluster.Health;

/// <summary>
/// Finds out every few seconds whether a silo is sick: whether it cannot use its store, or has no valid certificate. A sick silo
/// stays a member, but it takes no unit, casts no vote, and gives its coordinators up to any silo that is well.
/// </summary>
internal sealed class SiloHealth : IDisposable
{
    private static readonly TimeSpan CheckPeriod = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(10);

    private readonly IStore store;
    private readonly string probeBlob;
    private readonly MutualTls? tls;
    private readonly ILogger log;
    private readonly Meter meter = new(SiloMetrics.MeterName);
    private readonly Lock gate = new();
    private readonly Stopwatch sinceChange = Stopwatch.StartNew();
    private volatile CancellationTokenSource fellSick = new();
    private volatile string? problem;
    private Task<bool> check = Task.FromResult(true);
    private Task<string?> probe = Task.FromResult<string?>(null);

    public SiloHealth(IStore store, string cluster, MutualTls? tls, ILogger log)
    {
        (this.store, this.tls, this.log) = (store, tls, log);
        probeBlob = StoreLayout.NewProbe(cluster);
        meter.CreateObservableGauge(
            "geomfpop.sick", () => problem is null ? 0 : 1, description: "1 while the store or the certificate is unusable");
    }

    /// <summary>Why the silo is sick, or null if it is well.</summary>
    public string? Problem => problem;

    public TimeSpan SickFor => problem is null ? TimeSpan.Zero : sinceChange.Elapsed;

    /// <summary>Is cancelled when the silo falls sick. Each recovery brings a new one.</summary>
    public CancellationToken WhileWell => fellSick.Token;

    /// <summary>Writes, reads and deletes a blob.</summary>
    /// <exception cref="StoreException">The store cannot be used.</exception>
    public async Task ProbeAsync(CancellationToken token)
    {
        await store.ReplaceAsync(probeBlob, blob => blob.WriteByte(0), token);
        (await store.OpenAsync(probeBlob, token))?.Dispose();
        await store.DeleteAsync(probeBlob, token);
    }

    public async Task WatchAsync(CancellationToken token)
    {
        while (true)
        {
            await Task.Delay(CheckPeriod, token);
            await CheckAsync();
        }
    }

    /// <summary>Checks now, or shares a check that is under way.</summary>
    /// <returns>Whether the silo is well.</returns>
    public Task<bool> CheckAsync()
    {
        lock (gate)
            return check.IsCompleted ? check = Task.Run(async () => Note(await FindProblemAsync())) : check;
    }

    public void Dispose() => meter.Dispose();

    private async Task<string?> FindProblemAsync()
    {
        using var deadline = new CancellationTokenSource(ProbeTimeout);
        CancellationToken token = deadline.Token;
        try
        {
            // A shared disk that hangs holds the thread that asked, so no second probe starts beside one that has not ended.
            if (probe.IsCompleted)
                probe = Blocking.OnOwnThread(() => CheckCertificateAndStoreAsync(token)).Unwrap();
            return await probe.WaitAsync(token);
        }
        catch (StoreException error)
        {
            return error.Message;
        }
        catch (OperationCanceledException)
        {
            return $"the store at {store.Description} has not answered for {ProbeTimeout.TotalSeconds} s.";
        }
    }

    private async Task<string?> CheckCertificateAndStoreAsync(CancellationToken token)
    {
        if (tls?.OwnProblem is { } certificate)
            return $"its certificate {certificate}. Renew it in the same file.";
        await ProbeAsync(token);
        return null;
    }

    private bool Note(string? found)
    {
        bool hasChanged = (found is null) != (problem is null);
        if (hasChanged && found is null)
        {
            fellSick = new();
            problem = null;
            log.SiloRecovered((int)sinceChange.Elapsed.TotalSeconds);
        }
        else if (hasChanged)
        {
            log.SiloSick(found!);
            sinceChange.Restart();
            problem = found;
            fellSick.Cancel();
        }

        return found is null;
    }
}
