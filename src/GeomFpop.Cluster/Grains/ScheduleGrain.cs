using GeomFpop.Cluster.Monitoring;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Storage;
using Microsoft.Extensions.Logging;

namespace GeomFpop.Cluster.Grains;

/// <summary>Starts the runs of the schedule whose name is its key.</summary>
[Alias("schedule")]
internal interface IScheduleGrain : IGrainWithStringKey
{
    /// <summary>Has the grain look at its schedule again, because that has changed or the cluster has restarted.</summary>
    [Alias("review")]
    Task Review();
}

/// <summary>Keeps one reminder, set for the schedule's next due time. Each reminder reads the schedule from the store.</summary>
[GrainType("schedule")]
internal sealed class ScheduleGrain(SiloContext silo, TimeProvider time, ILoggerFactory logs) : Grain, IScheduleGrain, IRemindable
{
    /// <summary>The reminder repeats this often until its run has started, as when the run before is still going.</summary>
    public static readonly TimeSpan RetryPeriod = TimeSpan.FromSeconds(3);

    private const string ReminderName = "due";

    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(1);

    private readonly ILogger log = logs.CreateLogger(LogCategories.Schedule);
    private readonly ScheduleStore schedules = new(silo.Store);

    private string Name => this.GetPrimaryKeyString();

    public Task Review() => RemindAfter(ShortestWait);

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        ScheduleRecord? schedule = await schedules.FindAsync(Name, CancellationToken.None);
        if (schedule is null || schedule.Cluster != silo.Cluster)
        {
            await RemoveReminder();
            return;
        }

        // A run is stored before its job exists. After a crash between the two, that same job is launched.
        ScheduleRuns runs = await schedules.LoadRunsAsync(Name, CancellationToken.None);
        if (runs.Last is { Launched: false })
        {
            await LaunchLastRun(schedule, runs);
            return;
        }

        string? requestedJob = await schedules.FindRequestAsync(Name, runs, CancellationToken.None);
        if (schedule.RunAt(time.GetUtcNow(), runs, requestedJob) is not { } dueRun)
        {
            await WaitForNextDueTime(schedule, runs);
            return;
        }

        // Runs do not overlap. The reminder repeats until the one before has ended.
        if (await IsLastRunActive(runs))
            return;
        runs = runs.Add(dueRun);
        await schedules.SaveRunsAsync(Name, runs, CancellationToken.None);
        await LaunchLastRun(schedule, runs);
    }

    private async Task<bool> IsLastRunActive(ScheduleRuns runs) =>
        runs.Last is { } last && await silo.Jobs.FindStatusAsync(last.Job, CancellationToken.None) is { IsActive: true };

    private async Task LaunchLastRun(ScheduleRecord schedule, ScheduleRuns runs)
    {
        string job = runs.Last!.Job;
        string? problem = await StartJob(schedule, job);
        log.RunStarted(Name, job, problem);
        await schedules.SaveRunsAsync(Name, runs.WithLastLaunched(problem), CancellationToken.None);
        await Review();
    }

    /// <returns>Null, or the reason why the schedule describes no valid job.</returns>
    private async Task<string?> StartJob(ScheduleRecord schedule, string job)
    {
        try
        {
            // Queueing hashes any new blobs, which may take long, so it gets a thread of its own.
            await Blocking.OnOwnThread(() => schedules.Queue(schedule, job, CancellationToken.None));
        }
        catch (UsageException error)
        {
            return error.Message;
        }

        await GrainFactory.GetGrain<ICoordinatorGrain>(job).Start();
        return null;
    }

    private Task WaitForNextDueTime(ScheduleRecord schedule, ScheduleRuns runs) =>
        schedule.NextDue(runs) is { } due ? RemindAfter(due - time.GetUtcNow()) : RemoveReminder();

    private async Task RemindAfter(TimeSpan wait)
    {
        var allowedWait = TimeSpan.FromTicks(Math.Clamp(wait.Ticks, ShortestWait.Ticks, LongestWait.Ticks));
        await this.RegisterOrUpdateReminder(ReminderName, allowedWait, RetryPeriod);
    }

    private async Task RemoveReminder()
    {
        if (await this.GetReminder(ReminderName) is { } reminder)
            await this.UnregisterReminder(reminder);
    }
}
