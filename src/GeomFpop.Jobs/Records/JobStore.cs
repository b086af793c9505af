using System.Diagnostics;
using GeomFpop.Formats;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Records;

/// <summary>The jobs in a store. Nothing here needs a silo, so it works from any machine and with the cluster down.</summary>
/// <remarks>
/// Each submission or resumption is a run with blobs of its own. A run's end and its successor are each written once, by
/// whoever comes first. So of two commands that take a job up at once only one gets it, and a coordinator that was frozen
/// and has been replaced cannot undo an end, or disturb a later run, when it wakes.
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

    /// <summary>Gives a draft its id, and queues it for a cluster or, if that is null, for this process.</summary>
    public async Task<JobRecord> AddAsync(JobRecord draft, string? cluster, CancellationToken token)
    {
        string fingerprint = draft.Fingerprint();
        for (DateTimeOffset time = draft.Submitted; ; time = time.AddMilliseconds(1))
        {
            JobRecord job = draft with { Id = JobId.Create(time, fingerprint) };
            if (await AddAsync(job, JobStatus.Queued(job.Id, cluster, DateTimeOffset.UtcNow), token))
                return job;
        }
    }

    /// <summary>Stores a job under its own id. False if that id has a run already, which then stays.</summary>
    public async Task<bool> AddAsync(JobRecord job, JobStatus run, CancellationToken token)
    {
        // The run comes first. A job that could be seen without one would look cut short, and be taken over.
        bool isNew = await store.CreateAsync(StoreLayout.FirstRun(job.Id), run, token);
        await store.CreateAsync(StoreLayout.Job(job.Id), job, token);
        return isNew;
    }

    /// <summary>
    /// Queues a draft's work. That goes on under the latest job with the same work if it was cut short, or is running on the
    /// same cluster. A job that runs anywhere else is left alone, so that neither depends on the other's process.
    /// </summary>
    public async Task<(JobRecord Job, bool IsNew)> SubmitAsync(JobRecord draft, string? cluster, CancellationToken token)
    {
        string fingerprint = draft.Fingerprint();
        if ((await ListAsync(token)).LastOrDefault(id => JobId.HasMark(id, fingerprint)) is { } id
            && await store.LoadOrDiscardAsync<JobRecord>(StoreLayout.Job(id), token) is { } job
            && job.Fingerprint() == fingerprint)
        {
            while (await FindStatusAsync(id, token) is { IsComplete: false } status && (!status.IsActive || status.IsOn(cluster)))
            {
                if (status.IsActive || await QueueAsync(status, cluster, token))
                    return (job, false);
            }
        }

        return (await AddAsync(draft, cluster, token), true);
    }

    /// <summary>Queues a job again, unless it is running on the same cluster.</summary>
    /// <returns>Null; or the job's status, if it is running somewhere else and so was left alone.</returns>
    public async Task<JobStatus?> ResumeAsync(string id, string? cluster, CancellationToken token)
    {
        while (true)
        {
            JobStatus status = await StatusAsync(id, token);
            if (status.IsActive && status.IsOn(cluster))
                return null;
            if (status.IsActive && !status.IsStale(DateTimeOffset.UtcNow))
                return status;
            if (await QueueAsync(status, cluster, token))
                return null;
        }
    }

    /// <summary>The job's status as it stands now; null if there is no such job.</summary>
    public async Task<JobStatus?> FindStatusAsync(string id, CancellationToken token)
    {
        if (await LoadStatusAsync(StoreLayout.FirstRun(id), token) is not { } run)
        {
            if (await IsDeletedAsync(id, token))
                return null;
            run = new(id, JobState.Failed, JobId.TimeOf(id), JobId.TimeOf(id)) { Problem = "its status is not in the store." };
        }

        while (await LoadStatusAsync(StoreLayout.RunAfter(run), token) is { } next)
            run = next;
        if (await LoadStatusAsync(StoreLayout.End(run), token) is { } end)
            return end;
        JobStatus last = (await LoadStatusAsync(StoreLayout.Progress(run), token) ?? run).AsOf(DateTimeOffset.UtcNow);

        // A process that is gone may have finished its job since the look above.
        return last.IsActive ? last : await LoadStatusAsync(StoreLayout.End(run), token) ?? last;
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

    private Task<JobStatus?> LoadStatusAsync(string name, CancellationToken token) =>
        store.LoadOrDiscardAsync<JobStatus>(name, token);

    /// <summary>Begins the run that follows a run, and ends that one. False if somebody else has begun it first.</summary>
    private async Task<bool> QueueAsync(JobStatus before, string? cluster, CancellationToken token)
    {
        // A run is named by its time, which must rise even if the clocks of two machines differ.
        DateTimeOffset now = DateTimeOffset.UtcNow;
        var run = JobStatus.Queued(before.Id, cluster, now > before.Started ? now : before.Started.AddTicks(1));
        await store.CreateAsync(StoreLayout.RunAfter(before), run, token);

        // What is stored decides, since a write whose answer was lost is tried again, and then loses to itself.
        if (await LoadStatusAsync(StoreLayout.RunAfter(before), token) is not { } stored
            || (stored.Started, stored.Cluster, stored.Owner) != (run.Started, run.Cluster, run.Owner))
        {
            return false;
        }

        if (before.IsActive)
            await store.CreateAsync(StoreLayout.End(before), before.EndedAs(JobState.Cancelled), token);
        return true;
    }
}
