using GeomFpop.Cluster.Monitoring;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Storage;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Placement;

namespace GeomFpop.Cluster.Grains;

/// <summary>The cluster's list of running jobs. There is one, and the workers that watch it keep it active.</summary>
[Alias("queue")]
internal interface IQueueGrain : IGrainWithIntegerKey
{
    [Alias("add")]
    Task Add(string job);

    [Alias("remove")]
    Task Remove(string job);

    /// <summary>Gives the running jobs, as soon as they differ from <paramref name="known"/> or after a second.</summary>
    [Alias("watch")]
    Task<string[]> Watch(string[] known);
}

/// <summary>
/// Keeps a blob in the store for each running job, so that the list outlives every silo, and scans the store for jobs and
/// schedules. An embedded silo keeps the list in memory only, and scans nothing.
/// </summary>
[Reentrant]
[RandomPlacement]
[GrainType("queue")]
internal sealed class QueueGrain(SiloContext silo, ILoggerFactory logs) : Grain, IQueueGrain
{
    private static readonly TimeSpan ScanPeriod = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan WatchTimeout = TimeSpan.FromSeconds(1);

    private readonly ILogger log = logs.CreateLogger(LogCategories.Queue);
    private readonly SerialQueue jobUpdates = new();
    private HashSet<string> jobs = [];
    private TaskCompletionSource jobsChanged = new();
    private HashSet<BlobEntry> seenScheduleBlobs = [];

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        silo.RefuseIfSick();
        if (silo.Cluster is { } cluster)
            this.RegisterGrainTimer(() => Scan(cluster), new(TimeSpan.Zero, ScanPeriod) { Interleave = true });
        return Task.CompletedTask;
    }

    public Task Add(string job) => jobUpdates.Run(async () =>
    {
        if (!silo.IsEmbedded)
            await silo.Store.SaveAsync(StoreLayout.QueuedJob(silo.Cluster, job), job, CancellationToken.None);
        SetJobs([.. jobs, job]);
    });

    public Task Remove(string job) => jobUpdates.Run(async () =>
    {
        if (!silo.IsEmbedded)
            await silo.Store.DeleteAsync(StoreLayout.QueuedJob(silo.Cluster, job), CancellationToken.None);
        SetJobs([.. jobs.Where(other => other != job)]);
    });

    public async Task<string[]> Watch(string[] known)
    {
        if (jobs.SetEquals(known))
            await Task.WhenAny(jobsChanged.Task, Task.Delay(WatchTimeout));
        return [.. jobs];
    }

    private void SetJobs(HashSet<string> current)
    {
        if (jobs.SetEquals(current))
            return;
        jobs = current;
        jobsChanged.SetResult();
        jobsChanged = new();
    }

    private async Task Scan(string cluster)
    {
        try
        {
            await jobUpdates.Run(() => LoadJobs(cluster));
            await CallSchedules();
        }
        catch (Exception error)
        {
            // Some schedule may have missed its review, so the next scan reviews them all.
            seenScheduleBlobs = [];
            log.ScanFailed(error.Message);
        }
    }

    /// <summary>Takes the list from the store, which also has the jobs that were running before this activation.</summary>
    private async Task LoadJobs(string cluster)
    {
        string folder = StoreLayout.Queue(cluster);
        IReadOnlyList<BlobEntry> blobs = await silo.Store.ListAsync(folder, CancellationToken.None);
        SetJobs([.. blobs.Select(blob => blob.Name[folder.Length..]).Where(JobId.IsValid)]);
    }

    /// <summary>
    /// Calls each schedule's grain, which activates it again if its silo has died. The call says whether one of the schedule's
    /// blobs has been added, written or deleted since the last scan.
    /// </summary>
    private async Task CallSchedules()
    {
        HashSet<BlobEntry> blobs = [.. await silo.Store.ListAsync(StoreLayout.Schedules, CancellationToken.None)];
        HashSet<BlobEntry> changed = [.. seenScheduleBlobs];
        changed.SymmetricExceptWith(blobs);
        seenScheduleBlobs = blobs;
        HashSet<string> toReview = [.. changed.Select(ScheduleStore.NameOf)];
        await Task.WhenAll(
            from name in toReview.Union(blobs.Select(ScheduleStore.NameOf))
            let schedule = GrainFactory.GetGrain<IScheduleGrain>(name)
            select toReview.Contains(name) ? schedule.Review() : schedule.StayActive());
    }
}
