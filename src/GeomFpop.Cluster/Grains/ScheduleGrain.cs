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

[GrainType("schedule")]
internal sealed class ScheduleGrain(Node node, TimeProvider time, ILogger<ScheduleGrain> log) : Grain, IScheduleGrain, IRemindable
{
    /// <summary>A reminder repeats at this pace until its run has started, as when the run before is still going.</summary>
    public static readonly TimeSpan RetryPeriod = TimeSpan.FromSeconds(3);

    private const string Reminder = "due";

    private readonly ScheduleStore schedules = new(node.Store);

    private string Name => this.GetPrimaryKeyString();

    public async Task Review() => await this.RegisterOrUpdateReminder(Reminder, TimeSpan.FromMilliseconds(10), RetryPeriod);

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        ScheduleRecord? schedule = await schedules.FindAsync(Name, CancellationToken.None);
        if (schedule is null || schedule.Cluster != node.Cluster)
        {
            await Sleep(until: null);
            return;
        }

        // A run is on record before its job exists, so whoever comes next after a crash finishes starting that same job.
        ScheduleRuns runs = await schedules.LoadRunsAsync(Name, CancellationToken.None);
        if (runs.Last is not { Launched: false })
        {
            string? requested = await schedules.FindRequestAsync(Name, runs, CancellationToken.None);
            if (schedule.RunAt(time.GetUtcNow(), runs, requested) is not { } run)
            {
                await Sleep(schedule.NextDue(runs));
                return;
            }

            if (runs.Last is { } last && await node.Jobs.FindStatusAsync(last.Job, CancellationToken.None) is { IsActive: true })
                return;
            runs = runs.Add(run);
            await schedules.SaveRunsAsync(Name, runs, CancellationToken.None);
        }

        string? problem = await Launch(schedule, runs.Last!.Job);
        log.RunStarted(Name, runs.Last.Job, problem);
        await schedules.SaveRunsAsync(Name, runs.WithLastLaunched(problem), CancellationToken.None);
        await Review();
    }

    private async Task<string?> Launch(ScheduleRecord schedule, string job)
    {
        try
        {
            // New blobs are hashed here, which may take long, so it gets a thread of its own.
            await Blocking.OnOwnThread(() => schedules.Queue(schedule, job, CancellationToken.None));
        }
        catch (UsageException error)
        {
            return error.Message;
        }

        await GrainFactory.GetGrain<ICoordinatorGrain>(job).Start();
        return null;
    }

    private async Task Sleep(DateTimeOffset? until)
    {
        if (until - time.GetUtcNow() is { } wait)
            await this.RegisterOrUpdateReminder(
                Reminder, TimeSpan.FromSeconds(Math.Clamp(wait.TotalSeconds, 0.01, 86_400)), RetryPeriod);
        else if (await this.GetReminder(Reminder) is { } reminder)
            await this.UnregisterReminder(reminder);
    }
}
