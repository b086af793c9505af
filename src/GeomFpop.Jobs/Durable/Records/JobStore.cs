using System.Diagnostics;
using GeomFpop.Formats;

namespace GeomFpop.Jobs.Durable;

/// <summary>The jobs in a store. Nothing here needs a silo, so it works from any machine and with the cluster down.</summary>
/// <remarks>
/// Each submission or resumption is a run with blobs of its own, and a run's end is written once, by whoever comes first.
/// So a coordinator that was frozen and has been replaced cannot undo an end, or disturb a later run, when it wakes.
/// </remarks>
internal sealed class JobStore(IStore store)
{
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(150);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(1);

    /// <summary>Every job's id, oldest first.</summary>
    public async Task<IReadOnlyList<string>> ListAsync(CancellationToken token) =>
        [.. (await store.ListAsync(StoreLayout.Jobs, token)).Select(blob => blob.Name[StoreLayout.Jobs.Length..])
            .Where(JobId.IsValid)];

    /// <summary>The id that a user means by an id, its start, its mark or <c>latest</c>.</summary>
    /// <exception cref="UsageException">There is no such job, or there are several.</exception>
    public async Task<string> ResolveAsync(string typed, CancellationToken token)
    {
        if (JobId.IsValid(typed) && await store.ExistsAsync(StoreLayout.Job(typed), token))
            return typed;
        IReadOnlyList<string> all = await ListAsync(token);
        if (all.Count == 0)
            throw new UsageException($"the store at {store.Description} holds no job. Check --store, or run 'geomfpop submit'.");
        if (typed == JobId.Latest)
            return all[^1];
        return all.Where(id => typed.Length > 0
            && (id.StartsWith(typed, StringComparison.Ordinal) || id[(id.LastIndexOf('-') + 1)..] == typed))
            .ToList() switch
        {
            [string only] => only,
            [] => throw new UsageException(
                $"there is no job {UserText.Quote(typed)} in {store.Description}. 'geomfpop status' lists them."),
            var many => throw new UsageException(
                $"{UserText.Quote(typed)} fits {many.Count} jobs, such as {many[^1]}. Give more of the id."),
        };
    }

    public async Task<JobRecord> LoadAsync(string id, CancellationToken token) =>
        await store.LoadAsync<JobRecord>(StoreLayout.Job(id), token) ?? throw Deleted(id);

    /// <summary>Gives a draft its id and stores it.</summary>
    public async Task<JobRecord> AddAsync(JobRecord draft, CancellationToken token)
    {
        string fingerprint = draft.Fingerprint();
        for (DateTimeOffset time = draft.Submitted; ; time = time.AddMilliseconds(1))
        {
            JobRecord job = draft with { Id = JobId.Create(time, fingerprint) };
            if (await store.CreateAsync(StoreLayout.Job(job.Id), job, token))
                return job;
        }
    }

    /// <summary>
    /// The earlier job that a draft would only repeat: the latest with the same work, if it was cut short or is still running on
    /// <paramref name="cluster"/>.
    /// </summary>
    public async Task<JobRecord?> FindUnfinishedAsync(JobRecord draft, string? cluster, CancellationToken token)
    {
        string fingerprint = draft.Fingerprint();
        if ((await ListAsync(token)).LastOrDefault(id => JobId.HasMark(id, fingerprint)) is not { } id
            || await FindStatusAsync(id, token) is not { IsComplete: false } status
            || (status.IsActive && (cluster is null || status.Cluster != cluster)))
        {
            return null;
        }

        return await store.LoadOrDiscardAsync<JobRecord>(StoreLayout.Job(id), token) is { } job
            && job.Fingerprint() == fingerprint ? job : null;
    }

    /// <summary>Begins a new run of a job, for a cluster or, if that is null, for this process. It ends the run before.</summary>
    public async Task QueueAsync(JobStatus before, string? cluster, CancellationToken token)
    {
        if (before.IsActive)
            await store.CreateAsync(StoreLayout.End(before), before.EndedAs(JobState.Cancelled), token);
        DateTimeOffset now = DateTimeOffset.UtcNow;
        var queued = new JobStatus(before.Id, JobState.Queued, now, now)
        {
            Cluster = cluster,
            Owner = cluster is null ? JobOwner.Current : null,
        };
        await store.SaveAsync(StoreLayout.Queued(before.Id), queued, token);
    }

    /// <summary>The job's status as it stands now; null if there is no such job.</summary>
    public async Task<JobStatus?> FindStatusAsync(string id, CancellationToken token)
    {
        if (await Load(StoreLayout.Queued(id)) is { } run)
            return (await Load(StoreLayout.End(run)) ?? await Load(StoreLayout.Progress(run)) ?? run).AsOf(DateTimeOffset.UtcNow);
        return await store.ExistsAsync(StoreLayout.Job(id), token)
            ? new(id, JobState.Failed, JobId.TimeOf(id), JobId.TimeOf(id)) { Problem = "its status is not in the store." }
            : null;

        Task<JobStatus?> Load(string name) => store.LoadOrDiscardAsync<JobStatus>(name, token);
    }

    public async Task<JobStatus> StatusAsync(string id, CancellationToken token) =>
        await FindStatusAsync(id, token) ?? throw Deleted(id);

    /// <summary>For a run's coordinator.</summary>
    public async Task ReportAsync(JobStatus status, CancellationToken token)
    {
        if (!status.IsActive)
            await store.CreateAsync(StoreLayout.End(status), status, token);
        await store.SaveAsync(StoreLayout.Progress(status), status, token);
    }

    public Task<bool> HasEndedAsync(JobStatus run, CancellationToken token) => store.ExistsAsync(StoreLayout.End(run), token);

    public async Task<bool> IsDeletedAsync(string id, CancellationToken token) =>
        !await store.ExistsAsync(StoreLayout.Job(id), token);

    /// <summary>
    /// Ends the job's run, whether or not a silo is up, and gives its coordinator a while to say that it has stopped.
    /// </summary>
    public async Task<JobStatus> CancelAsync(string id, TimeSpan patience, CancellationToken token)
    {
        JobStatus run = await StatusAsync(id, token);
        if (run.IsActive && await store.CreateAsync(StoreLayout.End(run), run.EndedAs(JobState.Cancelled), token))
        {
            for (var clock = Stopwatch.StartNew(); clock.Elapsed < patience; await Task.Delay(PollPeriod, token))
            {
                if (await store.LoadOrDiscardAsync<JobStatus>(StoreLayout.Progress(run), token) is { IsActive: false })
                    break;
            }
        }

        return await StatusAsync(id, token);
    }

    public async Task<JobStatus> WaitAsync(string id, Action<JobStatus> progress, CancellationToken token)
    {
        // Each look costs three requests, so a long wait looks less often.
        for (TimeSpan pause = PollPeriod; ; await Task.Delay(pause = pause < LongestPause ? pause * 1.2 : pause, token))
        {
            JobStatus status = await StatusAsync(id, token);
            progress(status);
            if (!status.IsActive)
                return status;
        }
    }

    private static StoreException Deleted(string id) => new($"job {id} has been deleted.");
}
