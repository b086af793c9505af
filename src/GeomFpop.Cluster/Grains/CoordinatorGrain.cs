using System.Diagnostics;
using GeomFpop.Cluster.Monitoring;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Storage;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace GeomFpop.Cluster.Grains;

/// <summary>
/// Runs the job whose id is its key. Any worker's check-in brings it back after a failure, so no client has to.
/// </summary>
[Alias("coordinator")]
internal interface ICoordinatorGrain : IGrainWithStringKey
{
    /// <summary>Starts the job if the store has it queued for this cluster. Calling again is harmless.</summary>
    [Alias("start")]
    [ResponseTimeout("00:00:20")]
    Task Start();

    [Alias("check-in")]
    Task<Orders> CheckIn(CheckIn checkIn);

    /// <summary>The job's status, as soon as it ends or after a fraction of a second.</summary>
    [Alias("watch")]
    Task<JobStatus?> Watch();

    [Alias("cancel")]
    Task Cancel();
}

[Reentrant]
[GrainType("coordinator")]
internal sealed class CoordinatorGrain(
    [PersistentState("ledger")] IPersistentState<Ledger> ledger, Node node, NodeMetrics metrics, ILogger<CoordinatorGrain> log)
    : Grain, ICoordinatorGrain
{
    private static readonly TimeSpan TickPeriod = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan ReportPeriod = TimeSpan.FromMilliseconds(750);

    // Check-ins only touch memory and interleave freely. Whatever writes the status takes its turn here.
    private readonly TurnQueue turns = new();
    private readonly TurnQueue ledgerTurns = new();
    private TaskCompletionSource ended = new();
    private UnitBoard? board;
    private JobStatus? status;
    private JobStatus? published;
    private IGrainTimer? ticker;
    private long lastTick;

    private string Job => this.GetPrimaryKeyString();

    private IQueueGrain Queue => GrainFactory.GetGrain<IQueueGrain>(0);

    public override Task OnActivateAsync(CancellationToken cancellationToken) => Open();

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        metrics.SetWaiting(Job, 0);
        return board is null ? Task.CompletedTask : SaveLedger();
    }

    public Task Start() => turns.Run(async () =>
    {
        await Open();
        if (board is not null)
            await Queue.Add(Job);
    });

    public async Task<Orders> CheckIn(CheckIn checkIn)
    {
        if (board is null)
        {
            if (ticker is null)
                turns.Run(() => ticker is null ? Queue.Remove(Job) : Task.CompletedTask).Ignore();
            return new([], [], Over: true);
        }

        Orders orders = board.Answer(checkIn);
        metrics.SetWaiting(Job, board.Waiting);
        if (board.IsFinished || board.Problem is not null)
        {
            End(status!.With(board, DateTimeOffset.UtcNow));
            return new([], [], Over: true);
        }

        // A lease is on record before its unit starts, in case the unit takes this very silo down.
        if (orders.Start.Count > 0)
            await Task.WhenAny(SaveLedger(), Task.Delay(TimeSpan.FromSeconds(1)));
        return orders;
    }

    public async Task<JobStatus?> Watch()
    {
        await Task.WhenAny(ended.Task, Task.Delay(TickPeriod));
        if (board is not null)
            return status!.With(board, DateTimeOffset.UtcNow);

        // Nobody hears of an end before the store has.
        return ticker is null ? status : published;
    }

    public Task Cancel()
    {
        if (board is not null)
            End(status!.With(board, DateTimeOffset.UtcNow) with { State = JobState.Cancelled });
        return ticker is null ? Task.CompletedTask : ended.Task;
    }

    private async Task Open()
    {
        // The run that is going, or whose end the store has not yet heard of, is not begun again.
        JobStatus? stored = await node.Jobs.FindStatusAsync(Job, CancellationToken.None);
        if (ticker is not null && stored?.Started == status?.Started)
            return;
        Close();
        status = published = stored;
        if (status is not { IsActive: true } || status.Cluster != node.Cluster)
            return;

        ended = new();
        lastTick = Stopwatch.GetTimestamp();
        ticker = this.RegisterGrainTimer(
            () => turns.Run(Tick), new(TickPeriod, TickPeriod) { Interleave = true, KeepAlive = true });
        try
        {
            JobRecord job = await node.Jobs.LoadAsync(Job, CancellationToken.None);
            job.CheckIsRunnable();
            bool recovered = ledger.State?.Run == status.Started;
            board = new UnitBoard(job.Readings(), recovered ? ledger.State! : Ledger.Empty);
            board.TryFailed += (unit, reason, again) =>
            {
                metrics.TryFailed(again);
                log.TryFailed(Job, unit, reason, again);
            };
            log.JobOpened(Job, job.Inputs.Count, recovered);
        }
        catch (Exception error) when (error is UsageException or StoreException)
        {
            End(status with { State = JobState.Failed, Problem = error.Message, Updated = DateTimeOffset.UtcNow });
        }
    }

    private async Task Tick()
    {
        board?.Advance(Stopwatch.GetElapsedTime(lastTick));
        lastTick = Stopwatch.GetTimestamp();
        if (board is not null && (board.IsFinished || board.Problem is not null))
            End(status!.With(board, DateTimeOffset.UtcNow));
        try
        {
            await Publish();
        }
        catch (StoreException error) when (board is null && node.Cluster is null)
        {
            // This silo ends with its client, who must hear that the end is not on record.
            status = status! with { State = JobState.Failed, Problem = status.Problem ?? error.Message };
            Close();
        }
        catch (StoreException error)
        {
            log.StoreFailed(Job, error.Message);
        }
    }

    private void End(JobStatus final)
    {
        (board, status) = (null, final.EndedAs(final.State));
        metrics.SetWaiting(Job, 0);
        log.JobEnded(Job, final.StateName, final.Units.Total, final.Units.Cached, final.Units.Failed);
        turns.Run(Tick).Ignore();
    }

    /// <summary>
    /// Heeds what clients have done in the store, and brings the status there up to date. An end that cannot be written is tried
    /// again at each tick.
    /// </summary>
    private async Task Publish()
    {
        if (board is not null && await node.Jobs.HasEndedAsync(status!, CancellationToken.None))
            Cancel().Ignore();
        if (ticker is null)
            return;
        JobStatus current = board is null ? status! : status!.With(board, DateTimeOffset.UtcNow);
        bool changed = current.State != published!.State || current.Units != published.Units
            || !current.Silos.SequenceEqual(published.Silos);
        if (current.IsActive && current.Updated - published.Updated < (changed ? ReportPeriod : JobStatus.Heartbeat))
            return;
        if (await node.Jobs.IsDeletedAsync(Job, CancellationToken.None))
        {
            Close();
            status = null;
            return;
        }

        await node.Jobs.ReportAsync(current, CancellationToken.None);
        published = current;
        if (current.IsActive)
            return;
        Close();
        await Task.WhenAll(Queue.Remove(Job), SaveLedger());
    }

    private void Close()
    {
        ticker?.Dispose();
        (ticker, board) = (null, null);
        metrics.SetWaiting(Job, 0);
        ended.TrySetResult();
    }

    /// <summary>One write serves everyone who is waiting for it. A job can do without, so a failure does not stop it.</summary>
    /// <remarks>A silo inside a client has no successor to leave a ledger to.</remarks>
    private Task SaveLedger() => node.Cluster is null ? Task.CompletedTask : ledgerTurns.RunOrJoin(async () =>
    {
        try
        {
            ledger.State = board is null ? Ledger.Empty : board.Ledger with { Run = status!.Started };
            await (board is null ? ledger.ClearStateAsync() : ledger.WriteStateAsync());
        }
        catch (Orleans.Storage.InconsistentStateException)
        {
            // Another activation has written since, perhaps while this silo was frozen. Starting afresh finds out who is right.
            DeactivateOnIdle();
        }
        catch (Exception error)
        {
            log.StoreFailed(Job, error.GetBaseException().Message);
        }
    });
}
