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
    private static readonly TimeSpan MaxPollPeriod = TimeSpan.FromSeconds(1);

    /// <summary>A user who waits hears of an outage after this time, though the store goes on trying for longer.</summary>
    private static readonly TimeSpan SlowAnswerTime = TimeSpan.FromSeconds(10);

    /// <summary>Every job's id, oldest first.</summary>
    public async Task<IReadOnlyList<string>> ListAsync(CancellationToken token) =>
        [.. (await store.ListAsync(StoreLayout.Jobs, token)).Select(blob => blob.Name[StoreLayout.Jobs.Length..])
            .Where(JobId.IsValid)];

    /// <summary>Finds the job that a user means by an id, the start of an id, its suffix, or <c>latest</c>.</summary>
    /// <exception cref="UsageException">There is no such job, or there are several.</exception>
    public async Task<string> ResolveAsync(string typed, CancellationToken token)
    {
        if (JobId.IsValid(typed) && await store.ExistsAsync(StoreLayout.Job(typed), token))
            return typed;
        if (typed == JobId.Latest && await NewestJob.FindAsync(store, token) is { } newest)
            return newest;
        IReadOnlyList<string> all = await ListAsync(token);
        if (all.Count == 0)
            throw new UsageException($"the store at {store.Description} holds no job. Check --store, or run 'geomfpop submit'.");
        if (typed == JobId.Latest)
            return all[^1];
        List<string> matches = [.. all.Where(id => JobId.IsAbbreviatedBy(id, typed))];
        return matches.Count switch
        {
            1 => matches[0],
            0 => throw new UsageException(
                $"there is no job {UserText.Quote(typed)} in {store.Description}. 'geomfpop status' lists them."),
            _ => throw new UsageException(
                $"{UserText.Quote(typed)} fits {matches.Count} jobs, such as {matches[^1]}. Give more of the id."),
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

    /// <summary>Stores a job under its own id.</summary>
    /// <returns>False if that id has a run already, which is then left as it is.</returns>
    public async Task<bool> AddAsync(JobRecord job, JobStatus run, CancellationToken token)
    {
        // The run is stored first. A job that could be seen without one would look cut short, and be taken over.
        bool isNew = await store.ClaimAsync(StoreLayout.FirstRun(job.Id), run with { Summary = JobSummary.Of(job) }, token);
        await NewestJob.NoteAsync(store, job.Id, token);
        await InputIndex.AddAsync(store, job, token);
        await store.CreateAsync(StoreLayout.Job(job.Id), job, token);
        return isNew;
    }

    /// <summary>
    /// Queues a draft. If the latest job with the same work was cut short, or is running on the same cluster, that job is used
    /// in its place. A job that runs anywhere else is left alone, so that neither depends on the other's process.
    /// </summary>
    public async Task<(JobRecord Job, bool IsNew)> SubmitAsync(JobRecord draft, string? cluster, CancellationToken token)
    {
        if (await FindLatestWithSameWorkAsync(draft, token) is { } job && await TryContinueAsync(job.Id, cluster, token))
            return (job, false);
        return (await AddAsync(draft, cluster, token), true);
    }

    /// <summary>Queues a job again, unless it is running on the same cluster.</summary>
    /// <returns>The job's status if it is running somewhere else and so was left alone, and otherwise null.</returns>
    public async Task<JobStatus?> ResumeAsync(string id, string? cluster, CancellationToken token)
    {
        while (true)
        {
            JobStatus status = await StatusAsync(id, token);
            if (status.IsActive && status.IsOn(cluster))
                return null;
            if (status.IsActive && !status.IsStale(DateTimeOffset.UtcNow))
                return status;
            if (await TryQueueNextRunAsync(status, cluster, token))
                return null;
        }
    }

    /// <summary>The job's status as it stands now, or null if there is no such job.</summary>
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

    /// <summary>Records the progress or the end of a run. Only its coordinator calls this.</summary>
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
        if (run.IsActive && await store.ClaimAsync(StoreLayout.End(run), run.EndedAs(JobState.Cancelled), token))
        {
            var clock = Stopwatch.StartNew();
            while (clock.Elapsed < patience && await LoadStatusAsync(StoreLayout.Progress(run), token) is not { IsActive: false })
                await Task.Delay(PollPeriod, token);
        }

        return await StatusAsync(id, token);
    }

    /// <summary>Waits for a job's end. The job goes on through an outage of the store, so the wait can too.</summary>
    /// <param name="id">The job.</param>
    /// <param name="progress">Is given each status.</param>
    /// <param name="outage">Is given each failure of the store. If it is null, such a failure ends the wait.</param>
    /// <param name="token">Ends the wait.</param>
    public async Task<JobStatus> WaitAsync(
        string id, Action<JobStatus> progress, Action<StoreUnavailableException>? outage, CancellationToken token)
    {
        TimeSpan pause = PollPeriod;
        while (true)
        {
            try
            {
                Task<JobStatus> look = Task.Run(() => StatusAsync(id, token), token);
                if (await Task.WhenAny(look, Task.Delay(SlowAnswerTime, token)) != look && !token.IsCancellationRequested)
                    outage?.Invoke(new($"the store at {store.Description} is not answering."));
                JobStatus status = await look.WaitAsync(token);
                progress(status);
                if (!status.IsActive)
                    return status;
            }
            catch (StoreUnavailableException error) when (outage is not null)
            {
                outage(error);
            }

            // Each look costs three requests, so a long wait looks less often.
            if (pause < MaxPollPeriod)
                pause *= 1.2;
            await Task.Delay(pause, token);
        }
    }

    private static StoreException Deleted(string id) => new($"job {id} has been deleted.");

    private Task<JobStatus?> LoadStatusAsync(string name, CancellationToken token) =>
        store.LoadOrDiscardAsync<JobStatus>(name, token);

    private async Task<JobRecord?> FindLatestWithSameWorkAsync(JobRecord draft, CancellationToken token)
    {
        string fingerprint = draft.Fingerprint();
        if ((await ListAsync(token)).LastOrDefault(id => JobId.HasSuffixOf(id, fingerprint)) is not { } latest)
            return null;
        JobRecord? job = await store.LoadOrDiscardAsync<JobRecord>(StoreLayout.Job(latest), token);
        return job?.Fingerprint() == fingerprint ? job : null;
    }

    /// <summary>Queues a job again if it was cut short, and says whether it is now active on this cluster.</summary>
    private async Task<bool> TryContinueAsync(string id, string? cluster, CancellationToken token)
    {
        while (await FindStatusAsync(id, token) is { IsComplete: false } status)
        {
            if (status.IsActive)
                return status.IsOn(cluster);
            if (await TryQueueNextRunAsync(status, cluster, token))
                return true;
        }

        return false;
    }

    /// <summary>Begins the run that follows another, and ends the earlier one.</summary>
    /// <returns>False if somebody else has begun the next run first.</returns>
    private async Task<bool> TryQueueNextRunAsync(JobStatus before, string? cluster, CancellationToken token)
    {
        // A run is named by its time, which must rise even if the clocks of two machines differ.
        DateTimeOffset now = DateTimeOffset.UtcNow;
        var run = JobStatus.Queued(before.Id, cluster, now > before.Started ? now : before.Started.AddTicks(1)) with
        {
            Summary = before.Summary,
        };
        if (!await store.ClaimAsync(StoreLayout.RunAfter(before), run, token))
            return false;
        if (before.IsActive)
            await store.CreateAsync(StoreLayout.End(before), before.EndedAs(JobState.Cancelled), token);
        return true;
    }
}
