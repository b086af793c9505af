using GeomFpop.Cluster.Monitoring;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Storage;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace GeomFpop.Cluster.Grains;

/// <summary>The cluster's list of running jobs. There is one, and the workers who watch it keep it alive.</summary>
[Alias("queue")]
internal interface IQueueGrain : IGrainWithIntegerKey
{
    [Alias("add")]
    Task Add(string job);

    [Alias("remove")]
    Task Remove(string job);

    /// <summary>The running jobs, as soon as they differ from <paramref name="known"/> or after a second.</summary>
    [Alias("watch")]
    Task<string[]> Watch(string[] known);
}

[Reentrant]
[GrainType("queue")]
internal sealed class QueueGrain(Node node, ILogger<QueueGrain> log) : Grain, IQueueGrain
{
    private static readonly TimeSpan ScanPeriod = TimeSpan.FromSeconds(3);

    private readonly TurnQueue turns = new();
    private HashSet<string> jobs = [];
    private HashSet<BlobEntry> schedules = [];
    private TaskCompletionSource changed = new();

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        if (node.Cluster is not null)
            this.RegisterGrainTimer(Scan, new(TimeSpan.Zero, ScanPeriod) { Interleave = true });
        return Task.CompletedTask;
    }

    public Task Add(string job) => turns.Run(async () =>
    {
        if (node.Cluster is not null)
            await node.Store.SaveAsync(StoreLayout.Queue(node.Cluster) + JobId.Check(job), job, CancellationToken.None);
        Change([.. jobs, job]);
    });

    public Task Remove(string job) => turns.Run(async () =>
    {
        if (node.Cluster is not null)
            await node.Store.DeleteAsync(StoreLayout.Queue(node.Cluster) + JobId.Check(job), CancellationToken.None);
        Change([.. jobs.Where(other => other != job)]);
    });

    public async Task<string[]> Watch(string[] known)
    {
        if (jobs.SetEquals(known))
            await Task.WhenAny(changed.Task, Task.Delay(TimeSpan.FromSeconds(1)));
        return [.. jobs];
    }

    private void Change(HashSet<string> now)
    {
        if (jobs.SetEquals(now))
            return;
        jobs = now;
        changed.SetResult();
        changed = new();
    }

    /// <summary>Finds the jobs that were running before this activation, and the schedules that a client has changed.</summary>
    private async Task Scan()
    {
        try
        {
            await turns.Run(async () =>
            {
                string folder = StoreLayout.Queue(node.Cluster!);
                IReadOnlyList<BlobEntry> queued = await node.Store.ListAsync(folder, CancellationToken.None);
                Change([.. queued.Select(blob => blob.Name[folder.Length..]).Where(JobId.IsValid)]);
            });

            HashSet<BlobEntry> found = [.. await node.Store.ListAsync(StoreLayout.Schedules, CancellationToken.None)];
            schedules.SymmetricExceptWith(found);
            string[] names = [.. schedules.Select(ScheduleStore.NameOf).Distinct()];
            schedules = found;
            await Task.WhenAll(names.Select(name => GrainFactory.GetGrain<IScheduleGrain>(name).Review()));
        }
        catch (Exception error)
        {
            schedules = [];
            log.ScanFailed(error.Message);
        }
    }
}
