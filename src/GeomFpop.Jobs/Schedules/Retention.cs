using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Schedules;

/// <summary>Chooses the jobs that are old enough to go. It never chooses one that has not ended.</summary>
internal sealed class Retention(IStore store, CancellationToken token)
{
    /// <summary>The last good run spares the next its work, and <c>--new</c> compares it with the one before.</summary>
    private const int GoodRunsKeptByPrune = 2;

    private readonly ScheduleStore schedules = new(store);

    /// <summary>A schedule's jobs beyond its last few. Its last good run stays, however many have failed since.</summary>
    public async Task<List<string>> FindSurplusAsync(string schedule, int keep)
    {
        List<string> older = [.. (await schedules.ListJobsAsync(schedule, token)).Skip(keep)];
        return await KeepEndedAsync([.. older.Except(await GoodRunsAsync(schedule, count: 1))], before: DateTimeOffset.MaxValue);
    }

    /// <summary>The jobs that ended before a time, apart from the last runs of each schedule.</summary>
    public async Task<List<string>> FindOlderAsync(DateTimeOffset before)
    {
        HashSet<string> ids = [.. await new JobStore(store).ListAsync(token)];
        foreach (ScheduleRecord schedule in await schedules.ListAsync(token))
        {
            ids.ExceptWith(await GoodRunsAsync(schedule.Name, GoodRunsKeptByPrune));
            if ((await schedules.LoadRunsAsync(schedule.Name, token)).Last is { IsOver: false } undelivered)
                ids.Remove(undelivered.Job);
        }

        return await KeepEndedAsync([.. ids.Order(StringComparer.Ordinal)], before);
    }

    private ValueTask<List<string>> GoodRunsAsync(string schedule, int count) =>
        schedules.FindGoodRunsAsync(schedule, before: null, token).Take(count).Select(run => run.Id).ToListAsync(token);

    private async Task<List<string>> KeepEndedAsync(List<string> ids, DateTimeOffset before)
    {
        JobStatus?[] statuses = await ids.EachAsync(id => new JobStore(store).FindStatusAsync(id, token));
        return [.. statuses.OfType<JobStatus>().Where(job => !job.IsActive && job.Updated < before).Select(job => job.Id)];
    }
}
