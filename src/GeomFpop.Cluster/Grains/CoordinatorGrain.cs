using System.Diagnostics;
using GeomFpop.Cluster.Monitoring;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Storage;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Placement;
using Orleans.Storage;
using static GeomFpop.Cluster.Grains.CoordinatorState;

namespace GeomFpop.Cluster.Grains;

/// <summary>
/// Runs the job whose id is its key. Any worker's check-in activates it again after a failure, so no client has to.
/// </summary>
[Alias("coordinator")]
internal interface ICoordinatorGrain : IGrainWithStringKey
{
    /// <summary>Starts the job if the store has it queued for this cluster. Calling again is harmless.</summary>
    [Alias("start")]
    [ResponseTimeout("00:00:20")]
    Task Start();

    /// <summary>Takes a worker's reports, renews its leases, and tells it which units to start and to stop.</summary>
    [Alias("check-in")]
    Task<Orders> CheckIn(CheckIn checkIn);

    /// <summary>Gives the job's status, as soon as it ends or after a fraction of a second. Null means no such job.</summary>
    [Alias("watch")]
    Task<JobStatus?> Watch();

    /// <summary>Ends the run as cancelled, and returns once the store has its end.</summary>
    [Alias("cancel")]
    Task Cancel();
}

/// <summary>
/// Leases a job's units to workers, and keeps the job's status in the store up to date. Its state changes like this:
/// <code>
/// From     To       When
/// Idle     Running  It is activated or started, and the store has an active run for this cluster.
/// Idle     Ending   The same, but the job cannot be loaded or may not be run.
/// Running  Ending   Every unit has ended, the job cannot go on, or it is cancelled.
/// Ending   Idle     The final status has been written. Until then, each tick tries again.
/// either   Idle     The job has been deleted, or Start finds a later run, which it then opens.
/// </code>
/// </summary>
/// <remarks>
/// Check-ins and cancellations interleave freely, so Running may become Ending during any await. Every other change of state,
/// and every write of the status, is a step of <see cref="statusSteps"/> or part of the activation.
/// </remarks>
[Reentrant]
[RandomPlacement]
[GrainType("coordinator")]
internal sealed class CoordinatorGrain(
    [PersistentState("ledger")] IPersistentState<Ledger> ledger, SiloContext silo, SiloMetrics metrics, ILoggerFactory logs)
    : Grain, ICoordinatorGrain
{
    private static readonly TimeSpan TickPeriod = TimeSpan.FromMilliseconds(400);

    /// <summary>The shortest time between two writes of a run's progress.</summary>
    private static readonly TimeSpan ProgressPeriod = TimeSpan.FromMilliseconds(750);

    /// <summary>How long new leases wait for the ledger to be saved, before the worker gets them anyway.</summary>
    private static readonly TimeSpan LedgerTimeout = TimeSpan.FromSeconds(1);

    /// <summary>Every silo that has a free thread asks for units several times in this time.</summary>
    private static readonly TimeSpan TimeToHearFromSilos = TimeSpan.FromSeconds(2);

    private static readonly Orders JobIsOver = new([], [], Over: true);

    private readonly ILogger log = logs.CreateLogger(LogCategories.Coordinator);
    private readonly SerialQueue statusSteps = new();
    private readonly SerialQueue ledgerWrites = new();
    private CoordinatorState state = new Idle(Status: null);
    private TaskCompletionSource becameIdle = new();
    private IGrainTimer? timer;
    private long lastTick;

    private string Job => this.GetPrimaryKeyString();

    private IQueueGrain Queue => GrainFactory.GetQueue();

    public override Task OnActivateAsync(CancellationToken cancellationToken) => OpenLatestRun();

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        metrics.SetWaiting(Job, 0);
        return state is Running && !silo.IsSick ? SaveLedger() : Task.CompletedTask;
    }

    public Task Start() => statusSteps.Run(async () =>
    {
        await OpenLatestRun();
        if (state is Running)
            await Queue.Add(Job);
    });

    public async Task<Orders> CheckIn(CheckIn checkIn)
    {
        // A worker that asks for an idle job has found it in the queue, where it may no longer belong.
        if (state is Idle)
            statusSteps.Run(ReopenOrLeaveQueue).Ignore();
        if (state is not Running running)
            return JobIsOver;

        Orders orders = running.Board.Answer(checkIn);
        metrics.SetWaiting(Job, running.Board.Waiting);
        if (running.IsOver)
        {
            BeginEnding(running.Stored, running.CurrentStatus());
            return JobIsOver;
        }

        // A lease is saved before its unit starts, in case the unit takes this very silo down.
        if (orders.Start.Count > 0)
            await Task.WhenAny(SaveLedger(), Task.Delay(LedgerTimeout));
        return orders;
    }

    public async Task<JobStatus?> Watch()
    {
        await Task.WhenAny(becameIdle.Task, Task.Delay(TickPeriod));
        return state switch
        {
            Idle idle => idle.Status,
            Running running => running.CurrentStatus(),

            // No caller learns of an end before the store has it.
            Ending ending => ending.Stored,
            _ => throw new UnreachableException(),
        };
    }

    public Task Cancel()
    {
        CancelIfRunning();
        return state is Idle ? Task.CompletedTask : becameIdle.Task;
    }

    /// <summary>A change is written soon. Without one, the status is still written now and then, as a sign of life.</summary>
    private static bool IsProgressDue(JobStatus stored, JobStatus current)
    {
        bool hasChanged = current.State != stored.State
            || current.Units != stored.Units
            || !current.Silos.SequenceEqual(stored.Silos);
        return current.Updated - stored.Updated >= (hasChanged ? ProgressPeriod : JobStatus.Heartbeat);
    }

    /// <summary>Takes up the run that the store shows, if it is active, belongs to this cluster, and is not open yet.</summary>
    private async Task OpenLatestRun()
    {
        JobStatus? stored = await silo.Jobs.FindStatusAsync(Job, CancellationToken.None);
        if (state is Open open && open.Stored.Started == stored?.Started)
            return;
        BecomeIdle(stored);
        if (stored is not { IsActive: true } || stored.Cluster != silo.Cluster)
            return;

        try
        {
            state = new Running(stored, await LoadBoard(stored));
        }
        catch (Exception error) when (IsFaultOfJob(error))
        {
            JobStatus failed = stored with { State = JobState.Failed, Problem = error.Message, Updated = DateTimeOffset.UtcNow };
            BeginEnding(stored, failed);
        }

        becameIdle = new();
        lastTick = Stopwatch.GetTimestamp();
        timer = this.RegisterGrainTimer(
            () => statusSteps.Run(Tick), new(TickPeriod, TickPeriod) { Interleave = true, KeepAlive = true });
    }

    /// <summary>A cluster waits out an outage of the store. An embedded silo has a user who is waiting to be told.</summary>
    private bool IsFaultOfJob(Exception error) =>
        error is StoreUnavailableException ? silo.IsEmbedded : error is UsageException or StoreException;

    /// <summary>Makes the board of a run, with the leases and tries that an earlier activation saved for that run.</summary>
    private async Task<UnitBoard> LoadBoard(JobStatus run)
    {
        JobRecord job = await silo.Jobs.LoadAsync(Job, CancellationToken.None);
        job.CheckIsRunnable();
        bool recovered = ledger.State?.Run == run.Started;
        var board = new UnitBoard(job.Readings(), recovered ? ledger.State! : Ledger.Empty)
        {
            Patience = silo.IsEmbedded ? TimeSpan.Zero : TimeToHearFromSilos,
        };
        board.SiloBenched += name => log.SiloBenched(Job, name);
        board.TryFailed += (unit, reason, willRetry) =>
        {
            metrics.TryFailed(willRetry);
            log.TryFailed(Job, unit, reason, willRetry);
        };
        log.JobOpened(Job, job.Inputs.Count, recovered);
        return board;
    }

    /// <summary>Lets leases expire, looks for a cancellation in the store, and writes the status that is due.</summary>
    private async Task Tick()
    {
        ExpireLeases();
        try
        {
            // A client cancels a run by writing its end to the store.
            if (state is Running watched && await silo.Jobs.HasEndedAsync(watched.Stored, CancellationToken.None))
                CancelIfRunning();

            if (state is Running running)
                await WriteProgress(running);
            else if (state is Ending ending)
                await WriteEnd(ending);
        }
        catch (StoreException error) when (silo.IsEmbedded && state is Ending ending)
        {
            // An embedded silo cannot try again later, so its command is told that the end was not stored.
            BecomeIdle(ending.Final with { State = JobState.Failed, Problem = ending.Final.Problem ?? error.Message });
        }
        catch (StoreException error)
        {
            log.StoreFailed(Job, error.Message);
        }
    }

    private void ExpireLeases()
    {
        if (state is not Running running)
            return;
        running.Board.Advance(Stopwatch.GetElapsedTime(lastTick));
        lastTick = Stopwatch.GetTimestamp();
        if (running.IsOver)
            BeginEnding(running.Stored, running.CurrentStatus());
    }

    private async Task WriteProgress(Running running)
    {
        JobStatus current = running.CurrentStatus();
        if (!IsProgressDue(running.Stored, current))
            return;
        if (await silo.Jobs.IsDeletedAsync(Job, CancellationToken.None))
        {
            BecomeIdle(status: null);
            return;
        }

        await silo.Jobs.ReportAsync(current, CancellationToken.None);

        // The run may have begun to end meanwhile, so the state is read again.
        if (state is Open open)
            state = open with { Stored = current };
    }

    private async Task WriteEnd(Ending ending)
    {
        if (await silo.Jobs.IsDeletedAsync(Job, CancellationToken.None))
        {
            BecomeIdle(status: null);
            return;
        }

        await silo.Jobs.ReportAsync(ending.Final, CancellationToken.None);
        BecomeIdle(ending.Final);
        await Task.WhenAll(Queue.Remove(Job), SaveLedger());
    }

    private void CancelIfRunning()
    {
        if (state is Running running)
            BeginEnding(running.Stored, running.CurrentStatus() with { State = JobState.Cancelled });
    }

    /// <summary>Stops leasing units, and has the final status written without waiting for the timer.</summary>
    private void BeginEnding(JobStatus stored, JobStatus final)
    {
        state = new Ending(stored, final.EndedAs(final.State));
        metrics.SetWaiting(Job, 0);
        log.JobEnded(Job, final.StateName, final.Units.Total, final.Units.Cached, final.Units.Failed);
        statusSteps.Run(Tick).Ignore();
    }

    private void BecomeIdle(JobStatus? status)
    {
        state = new Idle(status);
        timer?.Dispose();
        timer = null;
        metrics.SetWaiting(Job, 0);
        becameIdle.TrySetResult();
    }

    /// <summary>The store is asked again, since an outage may have kept the run from opening.</summary>
    private async Task ReopenOrLeaveQueue()
    {
        if (state is Idle)
            await OpenLatestRun();
        if (state is Idle)
            await Queue.Remove(Job);
    }

    /// <summary>
    /// Saves the ledger of a running job for the next activation, or clears that of any other. One write serves all callers who
    /// are waiting. An embedded silo has no next activation, so it saves nothing.
    /// </summary>
    private Task SaveLedger() => silo.IsEmbedded ? Task.CompletedTask : ledgerWrites.RunOrJoin(WriteLedger);

    private async Task WriteLedger()
    {
        try
        {
            if (state is Running running)
            {
                ledger.State = running.Board.Ledger with { Run = running.Stored.Started };
                await ledger.WriteStateAsync();
            }
            else
            {
                ledger.State = Ledger.Empty;
                await ledger.ClearStateAsync();
            }
        }
        catch (InconsistentStateException)
        {
            // Another activation has written since, perhaps while this silo was frozen. The next one reads what it wrote.
            DeactivateOnIdle();
        }
        catch (Exception error)
        {
            // A job can go on without its ledger.
            log.StoreFailed(Job, error.GetBaseException().Message);
        }
    }
}
