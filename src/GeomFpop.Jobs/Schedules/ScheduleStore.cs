using GeomFpop.Formats;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Inputs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Studies;
using GeomFpop.Pipeline;
using GeomFpop.Storage;
using GeomFpop.Study;

namespace GeomFpop.Jobs.Schedules;

/// <summary>
/// The schedules in a store. A client only changes these records; a silo notices within seconds, or when it starts.
/// </summary>
internal sealed class ScheduleStore(IStore store)
{
    /// <summary>The schedule that a blob under <see cref="StoreLayout.Schedules"/> belongs to.</summary>
    public static string NameOf(BlobEntry blob) => blob.Name.Split('/')[1];

    public async Task<IReadOnlyList<ScheduleRecord>> ListAsync(CancellationToken token)
    {
        List<string> names = [.. (await store.ListAsync(StoreLayout.Schedules, token)).Select(NameOf).Distinct()];
        return [.. (await names.EachAsync(name => FindAsync(name, token))).OfType<ScheduleRecord>()];
    }

    public Task<ScheduleRecord?> FindAsync(string name, CancellationToken token) =>
        store.LoadAsync<ScheduleRecord>(StoreLayout.Schedule(name), token);

    public async Task<ScheduleRecord> LoadAsync(string name, CancellationToken token) =>
        await FindAsync(name, token) ?? throw Unknown(name);

    public async Task AddAsync(ScheduleRecord schedule, CancellationToken token)
    {
        if (!await store.ClaimAsync(StoreLayout.Schedule(schedule.Name), schedule, token))
            throw Taken(schedule.Name);
    }

    public async Task CheckIsFreeAsync(string name, CancellationToken token)
    {
        if (await store.ExistsAsync(StoreLayout.Schedule(name), token))
            throw Taken(name);
    }

    /// <summary>Pauses or resumes a schedule. Due times that pass during a pause are not caught up.</summary>
    public async Task<ScheduleRecord> SetPausedAsync(string name, bool paused, DateTimeOffset now, CancellationToken token)
    {
        ScheduleRecord schedule = await LoadAsync(name, token);
        if (schedule.Paused == paused)
            return schedule;
        schedule = schedule with { Paused = paused, Since = now };
        await store.SaveAsync(StoreLayout.Schedule(name), schedule, token);
        return schedule;
    }

    /// <summary>Removes a schedule. Its jobs stay.</summary>
    /// <returns>The files that were uploaded for it.</returns>
    public async Task<IReadOnlyList<JobInput>> RemoveAsync(string name, CancellationToken token)
    {
        if (!await store.ExistsAsync(StoreLayout.Schedule(name), token))
            throw Unknown(name);
        ScheduleRecord? schedule = await store.LoadOrDiscardAsync<ScheduleRecord>(StoreLayout.Schedule(name), token);
        foreach (BlobEntry blob in await store.ListAsync(StoreLayout.ScheduleFolder(name), token))
            await store.DeleteAsync(blob.Name, token);
        return [.. schedule?.Files() ?? []];
    }

    /// <summary>Asks for a run out of turn, unless one is asked for already, and gives the id that its job will have.</summary>
    public async Task<string> RequestAsync(string name, DateTimeOffset now, CancellationToken token)
    {
        ScheduleRuns runs = await LoadRunsAsync(name, token);

        // Ids rise, even if the clocks of two machines differ, so no request can follow itself.
        DateTimeOffset earliest = runs.Answered is null ? now : JobId.TimeOf(runs.Answered).AddMilliseconds(1);
        string job = JobId.Create(now > earliest ? now : earliest, StoreLayout.Key(name));

        // The request is written once, so that two users who ask at the same moment are promised the same job.
        await store.CreateAsync(StoreLayout.ScheduleRequest(name, runs.Answered), job, token);
        return await store.LoadAsync<string>(StoreLayout.ScheduleRequest(name, runs.Answered), token) ?? throw Unknown(name);
    }

    public Task<string?> FindRequestAsync(string name, ScheduleRuns runs, CancellationToken token) =>
        store.LoadOrDiscardAsync<string>(StoreLayout.ScheduleRequest(name, runs.Answered), token);

    public async Task<ScheduleRuns> LoadRunsAsync(string name, CancellationToken token) =>
        await store.LoadOrDiscardAsync<ScheduleRuns>(StoreLayout.ScheduleRuns(name), token) ?? ScheduleRuns.None;

    public Task SaveRunsAsync(string name, ScheduleRuns runs, CancellationToken token) =>
        store.SaveAsync(StoreLayout.ScheduleRuns(name), runs, token);

    /// <summary>Makes the job of one run and queues it. It blocks. Doing so again after a crash changes nothing.</summary>
    /// <exception cref="UsageException">The schedule describes no valid job.</exception>
    public JobRecord Queue(ScheduleRecord schedule, string id, CancellationToken token)
    {
        if (store.LoadAsync<JobRecord>(StoreLayout.Job(id), token).Await() is { } existing)
            return existing;
        using StoreMark uploading = StoreMark.BeginUploadAsync(store, token).Await();
        List<JobInput> inputs = [.. schedule.Inputs.SelectMany(input => Upload(input, token)).DistinctBy(input => input.Name)];
        JobRecord draft = schedule.Kind == StudyJob.Kind
            ? StudyJob.Draft(new(StudySpec.FromJson(schedule.Spec)), DateTimeOffset.UtcNow)
            : JobRecord.Draft(new(AnalysisSpec.FromJson(schedule.Spec)), inputs, DateTimeOffset.UtcNow);
        JobRecord job = draft with { Id = id, Schedule = schedule.Name };
        job.CheckIsRunnable();
        new JobStore(store).AddAsync(job, JobStatus.Queued(id, schedule.Cluster, job.Submitted), token).Await();
        return job;
    }

    private static UsageException Taken(string name) =>
        new($"there is a schedule '{name}' already. Choose another name, or run 'geomfpop schedule remove {name}'.");

    /// <summary>A file is in the store already. The blobs of a prefix are listed and stored now.</summary>
    private IReadOnlyList<JobInput> Upload(ScheduleInput input, CancellationToken token)
    {
        if (input.File is not null)
            return [input.File];
        var upload = new InputUpload(store, token);
        return upload.Upload(upload.Find(BlobPrefix.Parse(input.Prefix ?? "")));
    }

    private UsageException Unknown(string name) =>
        new($"there is no schedule {UserText.Quote(name)} in {store.Description}. 'geomfpop schedule list' shows them.");
}
