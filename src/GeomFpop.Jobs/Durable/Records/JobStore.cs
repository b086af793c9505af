using GeomFpop.Formats;

namespace GeomFpop.Jobs.Durable;

/// <summary>The jobs in a store. Nothing here needs a silo, so it works from any machine and with the cluster down.</summary>
internal sealed class JobStore(IStore store)
{
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(100);

    /// <summary>Every job's id, oldest first.</summary>
    public async Task<IReadOnlyList<string>> ListAsync(CancellationToken token) =>
        [.. (await store.ListAsync(StoreLayout.Jobs, token)).Select(blob => blob.Name[StoreLayout.Jobs.Length..]).Where(JobId.IsValid)];

    /// <summary>The id that a user means by an id, its start, its mark or <c>latest</c>.</summary>
    /// <exception cref="UsageException">There is no such job, or there are several.</exception>
    public async Task<string> ResolveAsync(string typed, CancellationToken token)
    {
        if (JobId.IsValid(typed) && await store.ExistsAsync(StoreLayout.Job(typed), token))
            return typed;
        IReadOnlyList<string> all = await ListAsync(token);
        if (all.Count == 0)
            throw new UsageException($"The store at {store.Description} holds no job. Check --store, or run 'geomfpop submit'.");
        if (typed == JobId.Latest)
            return all[^1];
        return all.Where(id => typed.Length > 0 && (id.StartsWith(typed, StringComparison.Ordinal) || id[(id.LastIndexOf('-') + 1)..] == typed))
            .ToList() switch
        {
            [string only] => only,
            [] => throw new UsageException($"There is no job {UserText.Quote(typed)} in {store.Description}. 'geomfpop status' lists them."),
            var many => throw new UsageException($"{UserText.Quote(typed)} fits {many.Count} jobs, such as {many[^1]}. Give more of the id."),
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

        return await store.LoadOrDiscardAsync<JobRecord>(StoreLayout.Job(id), token) is { } job && job.Fingerprint() == fingerprint ? job : null;
    }

    /// <summary>Makes a job ready to be started by a cluster or, if that is null, by this process.</summary>
    public async Task QueueAsync(string id, string? cluster, CancellationToken token)
    {
        await store.DeleteAsync(StoreLayout.CancelRequest(id), token);
        DateTimeOffset now = DateTimeOffset.UtcNow;
        await SaveStatusAsync(new(id, JobState.Queued, now, now) { Cluster = cluster, Owner = cluster is null ? JobOwner.Current : null }, token);
    }

    /// <summary>The job's status as it stands now; null if there is no such job.</summary>
    public async Task<JobStatus?> FindStatusAsync(string id, CancellationToken token)
    {
        if (await store.LoadOrDiscardAsync<JobStatus>(StoreLayout.Status(id), token) is { } status)
            return status.AsOf(DateTimeOffset.UtcNow);
        return await store.ExistsAsync(StoreLayout.Job(id), token)
            ? new(id, JobState.Failed, JobId.TimeOf(id), JobId.TimeOf(id)) { Problem = "The job never started, or its status was lost." }
            : null;
    }

    public async Task<JobStatus> StatusAsync(string id, CancellationToken token) => await FindStatusAsync(id, token) ?? throw Deleted(id);

    public Task SaveStatusAsync(JobStatus status, CancellationToken token) => store.SaveAsync(StoreLayout.Status(status.Id), status, token);

    public Task<bool> IsCancelRequestedAsync(string id, CancellationToken token) => store.ExistsAsync(StoreLayout.CancelRequest(id), token);

    /// <summary>Asks the coordinator to stop. If none answers in time, the request waits for it, and the status is set from here.</summary>
    public async Task<JobStatus> CancelAsync(string id, TimeSpan patience, CancellationToken token)
    {
        JobStatus status = await StatusAsync(id, token);
        if (!status.IsActive)
            return status;
        await store.SaveAsync(StoreLayout.CancelRequest(id), id, token);
        for (DateTimeOffset end = DateTimeOffset.UtcNow + patience; DateTimeOffset.UtcNow < end; await Task.Delay(PollPeriod, token))
        {
            if ((status = await StatusAsync(id, token)) is { IsActive: false })
                return status;
        }

        status = status.EndedAs(JobState.Cancelled) with { Updated = DateTimeOffset.UtcNow };
        await SaveStatusAsync(status, token);
        return status;
    }

    public async Task<JobStatus> WaitAsync(string id, Action<JobStatus> progress, CancellationToken token)
    {
        for (int polls = 0; ; await Task.Delay(PollPeriod * Math.Min(1 + (polls++ / 100), 10), token))
        {
            JobStatus status = await StatusAsync(id, token);
            progress(status);
            if (!status.IsActive)
                return status;
        }
    }

    private static StoreException Deleted(string id) => new($"Job {id} has been deleted.");
}
