using GeomFpop.Jobs.Records;
using GeomFpop.Storage;

namespace GeomFpop.Cluster;

/// <summary>Runs jobs, either on a silo in this process or on a cluster.</summary>
internal abstract class JobHost : IAsyncDisposable
{
    /// <summary>Completes when jobs can be started. Connecting begins at once, and goes on while the caller uploads.</summary>
    public abstract Task Ready { get; }

    /// <summary>Starts a job that the store has queued for this host.</summary>
    public abstract Task StartAsync(JobRecord job, CancellationToken token);

    /// <summary>Waits for a job's end. Cancelling the wait cancels the job only if it cannot outlive this process.</summary>
    /// <remarks>A job on a cluster outlives an outage of the store, which is then reported and waited out.</remarks>
    public abstract Task<JobStatus> WaitAsync(
        string job, Action<JobStatus> progress, Action<StoreUnavailableException> outage, CancellationToken token);

    public abstract ValueTask DisposeAsync();
}
