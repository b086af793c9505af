using GeomFpop.Cluster.Monitoring;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Storage;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Placement;

namespace GeomFpop.Cluster.Grains;

/// <summary>Starts and finishes the runs of the schedule whose name is its key.</summary>
[Alias("schedule")]
internal interface IScheduleGrain : IGrainWithStringKey
{
    /// <summary>Has the grain look at its schedule again, because that has changed or the cluster has restarted.</summary>
    [Alias("review")]
    [AlwaysInterleave]
    Task Review();

    /// <summary>Activates the grain if it is not active. It asks nothing of the store otherwise.</summary>
    [Alias("stay-active")]
    [AlwaysInterleave]
    Task StayActive();
}

/// <summary>
/// Takes each run through its steps: it is decided on, its job is launched, and after the job's end it is finished. Each step is
/// stored before the next begins, and can be done twice, so another silo can go on from any of them.
/// </summary>
/// <remarks>The store has all that is due, and the queue's scan keeps the grain active, so it needs no reminder.</remarks>
[RandomPlacement]
[GrainType("schedule")]
internal sealed class ScheduleGrain(SiloContext silo, SiloMetrics metrics, TimeProvider time, ILoggerFactory logs)
    : Grain, IScheduleGrain
{
    /// <summary>How soon a step is tried again after the cluster or the store has failed it.</summary>
    public static readonly TimeSpan RetryPeriod = TimeSpan.FromSeconds(3);

    private const int MaxDeliveries = 3;

    private static readonly TimeSpan JobPollPeriod = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(1);

    private readonly ILogger log = logs.CreateLogger(LogCategories.Schedule);
    private readonly ScheduleStore schedules = new(silo.Store);
    private IGrainTimer? timer;
    private DateTimeOffset? awaitedTime;
    private bool isReviewWanted;

    private string Name => this.GetPrimaryKeyString();

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        silo.RefuseIfSick();
        timer = this.RegisterGrainTimer(Wake, ShortestWait, RetryPeriod);
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        Forget();
        return Task.CompletedTask;
    }

    public Task Review()
    {
        isReviewWanted = true;
        WakeAt(time.GetUtcNow());
        return Task.CompletedTask;
    }

    /// <summary>A timer stands still while its machine sleeps, so the clock is looked at too.</summary>
    public Task StayActive() => awaitedTime <= time.GetUtcNow() ? Review() : Task.CompletedTask;

    private void Forget()
    {
        metrics.ForgetSchedule(Name);
        silo.IsRunUnderWay.TryRemove(Name, out _);
    }

    private async Task Wake()
    {
        (awaitedTime, isReviewWanted) = (null, false);
        DateTimeOffset? next = await TakeNextStep();
        WakeAt(isReviewWanted ? time.GetUtcNow() : next);
    }

    /// <returns>When to take the step after it, or null if only a change to the schedule can bring one.</returns>
    private async Task<DateTimeOffset?> TakeNextStep()
    {
        ScheduleRecord? schedule = await schedules.FindAsync(Name, CancellationToken.None);
        if (schedule is null || schedule.Cluster != silo.Cluster)
        {
            Forget();
            return null;
        }

        ScheduleRuns runs = await schedules.LoadRunsAsync(Name, CancellationToken.None);
        metrics.SetLastSuccess(Name, runs.LastSuccess);
        silo.IsRunUnderWay[Name] = runs.Last is { IsOver: false };
        if (runs.Last is { Launched: false } decided)
        {
            await Launch(schedule, runs, decided);
            return time.GetUtcNow();
        }

        // Runs do not overlap.
        if (runs.Last is { IsOver: false } launched)
        {
            JobStatus? status = await silo.Jobs.FindStatusAsync(launched.Job, CancellationToken.None);
            if (status is { IsActive: true })
                return time.GetUtcNow() + JobPollPeriod;
            await Finish(schedule, launched, status);
            return time.GetUtcNow();
        }

        string? requestedJob = await schedules.FindRequestAsync(Name, runs, CancellationToken.None);
        if (schedule.RunAt(time.GetUtcNow(), runs, requestedJob) is not { } dueRun)
            return schedule.NextDue(runs);
        await schedules.SaveRunsAsync(Name, runs.Add(dueRun), CancellationToken.None);
        return time.GetUtcNow();
    }

    private async Task Launch(ScheduleRecord schedule, ScheduleRuns runs, ScheduleRun run)
    {
        var launch = new RunLaunch(silo.Store, schedule, silo.Allowed, CancellationToken.None);
        string? earlierJob = runs.Recent.SkipLast(1).LastOrDefault(earlier => earlier.Problem is null)?.Job;
        string? problem = await FindProblemOf(() => launch.Queue(run, earlierJob));
        if (problem is null)
            await GrainFactory.GetGrain<ICoordinatorGrain>(run.Job).Start();
        log.RunStarted(Name, run.Job, problem);
        await Save(run with { Launched = true, Problem = problem, Note = launch.Note });
    }

    /// <summary>Delivers the outputs of a run whose job has ended, and removes the runs that are too old.</summary>
    private async Task Finish(ScheduleRecord schedule, ScheduleRun run, JobStatus? status)
    {
        string? problem =
            status is { HasResults: true } && schedule.Outputs is not null ? await Deliver(schedule, run, status) : null;
        if (problem is not null)
            await silo.Store.SaveAsync(StoreLayout.Undelivered(run.Job), problem, CancellationToken.None);
        string? cleanupProblem = await FindProblemOf(() => RemoveOldRuns(schedule).Await());
        string? note = cleanupProblem is null ? run.Note : $"old runs could not be removed: {cleanupProblem}";
        log.RunFinished(Name, run.Job, outcome: problem ?? status?.StateName ?? "deleted");
        await Save(
            run with { Finished = true, Problem = problem, Note = note },
            success: problem is null && status is { State: JobState.Succeeded } ? status.Updated : null);
    }

    /// <returns>Null, or the reason why the outputs were not written.</returns>
    private async Task<string?> Deliver(ScheduleRecord schedule, ScheduleRun run, JobStatus status)
    {
        if (silo.WriteOutputs is not { } write)
            return "this silo cannot write outputs.";
        if (run.Deliveries >= MaxDeliveries)
            return $"writing the outputs was cut short {MaxDeliveries} times. The silos may need more memory.";

        // The try is counted first, in case it takes this very silo down.
        await Save(run with { Deliveries = run.Deliveries + 1 });
        var delivery = new RunDelivery(silo.Store, schedule, run, silo.Allowed, CancellationToken.None);
        return await FindProblemOf(() => delivery.Deliver(status, write));
    }

    private async Task RemoveOldRuns(ScheduleRecord schedule)
    {
        ScheduleRuns runs = await schedules.LoadRunsAsync(schedule.Name, CancellationToken.None);
        await schedules.RemoveOldRequestsAsync(schedule.Name, runs, CancellationToken.None);
        if (schedule.Keep is not int keep)
            return;
        if (await new Retention(silo.Store, CancellationToken.None).FindSurplusAsync(schedule.Name, keep) is [_, ..] surplus)
            await new JobDeletion(silo.Store, CancellationToken.None).DeleteAsync(surplus);
    }

    /// <summary>
    /// Does work that may take long on a thread of its own. A failure is the run's, and is not tried again, unless the silo
    /// turns out to be sick.
    /// </summary>
    /// <returns>Null, or why the work failed.</returns>
    private async Task<string?> FindProblemOf(Action work)
    {
        CancellationToken whileWell = silo.Health?.WhileWell ?? default;
        try
        {
            await Blocking.OnOwnThread(work);
            return null;
        }
        catch (Exception error)
        {
            if (silo.Health is { } health && (whileWell.IsCancellationRequested || !await health.CheckAsync()))
                throw;
            return error is OutOfMemoryException ? "the silo ran out of memory." : error.Message;
        }
    }

    /// <summary>Stores the last run's progress, unless the schedule has been removed or has moved on without this silo.</summary>
    private async Task Save(ScheduleRun run, DateTimeOffset? success = null)
    {
        ScheduleRuns runs = await schedules.LoadRunsAsync(Name, CancellationToken.None);
        if (runs.Last is not { IsOver: false } last || last.Job != run.Job)
            return;
        runs = runs.WithLast(run) with { LastSuccess = success ?? runs.LastSuccess };
        await schedules.SaveRunsAsync(Name, runs, CancellationToken.None);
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
