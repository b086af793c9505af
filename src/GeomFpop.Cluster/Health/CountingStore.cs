using System.Diagnostics.Metrics;
using GeomFpop.Cluster.Monitoring;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Health;

/// <summary>Counts a silo's requests to its store, for its metrics.</summary>
internal sealed class CountingStore : StoreWrapper, IDisposable
{
    private readonly Meter meter = new(SiloMetrics.MeterName);
    private long requests;
    private long failures;

    public CountingStore(IStore inner)
        : base(inner)
    {
        meter.CreateObservableCounter("geomfpop.store.requests", () => requests, description: "Requests to the store");
        meter.CreateObservableCounter(
            "geomfpop.store.failures", () => failures, description: "Requests that failed, or were given up unanswered");
    }

    public void Dispose() => meter.Dispose();

    protected override async Task<T> SendAsync<T>(Func<CancellationToken, Task<T>> request, CancellationToken token)
    {
        Interlocked.Increment(ref requests);
        try
        {
            return await request(token).ConfigureAwait(false);
        }
        catch (Exception error) when (error is StoreUnavailableException or OperationCanceledException)
        {
            Interlocked.Increment(ref failures);
            throw;
        }
    }
}
