using GeomFpop.Cli.Commands.Cluster;
using GeomFpop.Cli.Terminal;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Jobs;

/// <summary>Lets a schedule's name stand for its last run that has results.</summary>
internal static class ScheduleRunLookup
{
    /// <summary>Gives the id of the job that a user means. Whatever can mean a job does so first.</summary>
    /// <param name="store">The store.</param>
    /// <param name="typed">What <see cref="JobStore.ResolveAsync"/> takes, or a schedule's name.</param>
    /// <param name="waits">Whether a run that is under way is waited for.</param>
    /// <param name="token">Ends the wait.</param>
    public static async Task<string> ResolveAsync(IStore store, string typed, bool waits, CancellationToken token)
    {
        try
        {
            return await new JobStore(store).ResolveAsync(typed, token);
        }
        catch (UsageException) when (StoreLayout.IsName(typed))
        {
            if (!await store.ExistsAsync(StoreLayout.Schedule(typed), token))
                throw;
        }

        var schedules = new ScheduleStore(store);
        ScheduleRun? last = (await schedules.LoadRunsAsync(typed, token)).Last;
        if (waits && last is not null)
            last = await ScheduleRunState.WaitAsync(store, typed, last.Job, token);
        JobStatus? good = await schedules.FindGoodRunsAsync(typed, before: null, token).FirstOrDefaultAsync(token);
        string? lastOutcome = last is null ? null : $"{await ScheduleRunState.OfAsync(store, last, token)}";
        if (good is null)
        {
            throw new UsageException($"schedule {typed} has no good run. "
                + (last is null ? $"'geomfpop schedule run {typed}' starts one." : $"Job {last.Job} is {lastOutcome}"));
        }

        if (last is not null && string.CompareOrdinal(last.Job, good.Id) > 0)
            StandardError.WriteLine($"warning: this is job {good.Id}, since the last run of {typed} is {lastOutcome}");
        return good.Id;
    }
}
