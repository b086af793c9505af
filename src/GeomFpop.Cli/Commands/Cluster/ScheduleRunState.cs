using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Cluster;

/// <summary>Where a schedule's run stands, for users.</summary>
/// <param name="Name">Its job's state, or <c>deleted</c>. A run that could not start or deliver is <c>failed</c>.</param>
/// <param name="Problem">Why it failed, or its first failure if it is partial.</param>
internal sealed record ScheduleRunState(string Name, string? Problem)
{
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(400);

    public static async Task<ScheduleRunState> OfAsync(IStore store, ScheduleRun run, CancellationToken token)
    {
        if (run.Problem is not null)
            return new("failed", run.Problem);
        if (!run.Launched)
            return new("queued", Problem: null);
        JobStatus? job = await new JobStore(store).FindStatusAsync(run.Job, token);
        return new(job?.StateName ?? "deleted", job?.Problem ?? (job?.Tally.Messages is [string first, ..] ? first : null));
    }

    /// <summary>Waits until a run has begun, and has written its outputs or failed.</summary>
    /// <exception cref="UsageException">The schedule has been removed.</exception>
    public static async Task<ScheduleRun> WaitAsync(IStore store, string schedule, string job, CancellationToken token)
    {
        var schedules = new ScheduleStore(store);
        while (true)
        {
            ScheduleRuns runs = await schedules.LoadRunsAsync(schedule, token);
            if (runs.Recent.FirstOrDefault(run => run.Job == job) is { IsOver: true } over)
                return over;
            await schedules.LoadAsync(schedule, token);
            await Task.Delay(PollPeriod, token);
        }
    }

    public override string ToString() => Problem is null ? Name : $"{Name}: {Problem}";
}
