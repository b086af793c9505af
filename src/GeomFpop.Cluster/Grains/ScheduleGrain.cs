using GeomFpop.Cluster.Monitoring;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Storage;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Placement;

namespace GeomFpop.Cluster.Grains;

/// <summary>Starts the runs of the schedule whose name is its key.</summary>
[Alias("schedule")]
internal interface IScheduleGrain : IGrainWithStringKey
{
    /// <summary>Has the grain look at its schedule again, because that has changed or the cluster has restarted.</summary>
    [Alias("review")]
    Task Review();

    /// <summary>Activates the grain if it is not active. It asks nothing of the store otherwise.</summary>
    [Alias("stay-active")]
    [AlwaysInterleave]
    Task StayActive();
}

/// <summary>
/// Keeps a timer for the schedule's next due time, and then reads the schedule from the store. The store has all that is due,
/// and the queue's scan keeps the grain active, so it needs no reminder.
/// </summary>
[RandomPlacement]
[GrainType("schedule")]
internal sealed class ScheduleGrain(SiloContext silo, TimeProvider time, ILoggerFactory logs) : Grain, IScheduleGrain
{
    /// <summary>The timer repeats this often until its run has started, as when the run before is still going.</summary>
    public static readonly TimeSpan RetryPeriod = TimeSpan.FromSeconds(3);

    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(1);

    private readonly ILogger log = logs.CreateLogger(LogCategories.Schedule);
    private readonly ScheduleStore schedules = new(silo.Store);
    private IGrainTimer? timer;
    private DateTimeOffset? awaitedTime;

    private string Name => this.GetPrimaryKeyString();

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        timer = this.RegisterGrainTimer(StartDueRun, ShortestWait, RetryPeriod);
        return Task.CompletedTask;
    }

    public Task Review()
    {
        WakeAt(time.GetUtcNow());
        return Task.CompletedTask;
    }

    /// <summary>A timer stands still while its machine sleeps, so the clock is looked at too.</summary>
    public Task StayActive() => awaitedTime <= time.GetUtcNow() ? Review() : Task.CompletedTask;

    private async Task StartDueRun()
    {
        awaitedTime = null;
        ScheduleRecord? schedule = await schedules.FindAsync(Name, CancellationToken.None);
        if (schedule is null || schedule.Cluster != silo.Cluster)
        {
            WakeAt(null);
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
            WakeAt(schedule.NextDue(runs));
            return;
        }

        // Runs do not overlap. The timer repeats until the one before has ended.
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

    /// <summary>Sets the timer, or stops it if no time is given.</summary>
    private void WakeAt(DateTimeOffset? due)
    {
        awaitedTime = due;
        TimeSpan wait = due - time.GetUtcNow() is { } left
            ? TimeSpan.FromTicks(Math.Clamp(left.Ticks, ShortestWait.Ticks, LongestWait.Ticks))
            : Timeout.InfiniteTimeSpan;
        timer?.Change(wait, RetryPeriod);
    }
}
