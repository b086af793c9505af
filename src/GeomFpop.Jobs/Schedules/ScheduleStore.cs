using System.Runtime.CompilerServices;
using GeomFpop.Formats;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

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
        DateTimeOffset earliest = ((string?[])[runs.Answered, runs.Last?.Job])
            .Max(before => before is null ? now : JobId.TimeOf(before).AddMilliseconds(1));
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

    /// <summary>Removes answered requests. The last stays, as the user who made it may be about to read it back.</summary>
    public async Task RemoveOldRequestsAsync(string name, ScheduleRuns runs, CancellationToken token)
    {
        string pending = StoreLayout.ScheduleRequest(name, runs.Answered);
        IReadOnlyList<BlobEntry> requests = await store.ListAsync(StoreLayout.ScheduleRequest(name, answered: null), token);
        foreach (BlobEntry request in requests.Where(request => request.Name != pending).SkipLast(1))
            await store.DeleteAsync(request.Name, token);
    }

    /// <summary>The jobs that a schedule has started and that are still stored, the latest first.</summary>
    public async Task<List<string>> ListJobsAsync(string name, CancellationToken token) =>
        [.. (await new JobStore(store).ListAsync(token)).Where(id => JobId.HasSuffixOf(id, StoreLayout.Key(name))).Reverse()];

    /// <summary>A schedule's jobs that ended with results and did not fail to deliver them, the latest first.</summary>
    /// <param name="name">The schedule.</param>
    /// <param name="before">If it is given, only jobs before this one count.</param>
    /// <param name="token">Stops the search.</param>
    public async IAsyncEnumerable<JobStatus> FindGoodRunsAsync(
        string name, string? before, [EnumeratorCancellation] CancellationToken token)
    {
        foreach (string id in await ListJobsAsync(name, token))
        {
            bool isEarlier = before is null || string.CompareOrdinal(id, before) < 0;
            if (isEarlier && await new JobStore(store).FindStatusAsync(id, token) is { HasResults: true } status
                && !await store.ExistsAsync(StoreLayout.Undelivered(id), token))
            {
                yield return status;
            }
        }
    }

    private static UsageException Taken(string name) =>
        new($"there is a schedule '{name}' already. Choose another name, or run 'geomfpop schedule remove {name}'.");

    private UsageException Unknown(string name) =>
        new($"there is no schedule {UserText.Quote(name)} in {store.Description}. 'geomfpop schedule list' shows them.");
}
