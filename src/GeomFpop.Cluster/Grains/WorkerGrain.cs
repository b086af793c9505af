using System.Diagnostics;
using GeomFpop.Cluster.Monitoring;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Storage;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace GeomFpop.Cluster.Grains;

/// <summary>Takes units from every running job as its threads free up. Each silo has one, which only that silo calls.</summary>
[Alias("worker")]
internal interface IWorkerGrain : IGrainWithIntegerKey
{
    /// <summary>A silo that cannot make this call does not start, so it is given time even on an overloaded machine.</summary>
    [Alias("start")]
    [ResponseTimeout("00:02:00")]
    Task Start();

    /// <summary>Takes no more units and, if asked, stops those that are running. True once all are handed in.</summary>
    [Alias("drain")]
    Task<bool> Drain(bool stopUnits);
}

// A stateless worker is always local and is not in the directory, so no other silo's death can move or end it.
[StatelessWorker(1, removeIdleWorkers: false)]
[Reentrant]
[GrainType("worker")]
internal sealed class WorkerGrain(Node node, NodeMetrics metrics, ILogger<WorkerGrain> log) : Grain, IWorkerGrain
{
    private static readonly TimeSpan PumpPeriod = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan Heartbeat = TimeSpan.FromMilliseconds(250);

    private readonly string name = $"{node.Name}@{Guid.NewGuid():N}";
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Dictionary<string, JobLane> lanes = [];
    private readonly Dictionary<string, RunUnit> runners = [];
    private string[] queued = [];
    private bool offerIsOut;
    private bool draining;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        this.RegisterGrainTimer(WatchQueue, new(TimeSpan.Zero, TimeSpan.FromMilliseconds(1)) { Interleave = true });
        this.RegisterGrainTimer(
            () => Task.FromResult(Pump()), new(PumpPeriod, PumpPeriod) { Interleave = true, KeepAlive = true });
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        Drain(stopUnits: true);

    public Task Start() => Task.CompletedTask;

    public Task<bool> Drain(bool stopUnits)
    {
        draining = true;
        foreach (JobLane lane in lanes.Values.Where(_ => stopUnits))
            Stop(lane, lane.Running.Keys);
        return Task.FromResult(Pump());
    }

    private static void Stop(JobLane lane, IEnumerable<UnitId> units)
    {
        foreach (UnitId unit in units)
            lane.Running.GetValueOrDefault(unit)?.Stop.CancelAsync().Ignore();
    }

    private async Task WatchQueue(CancellationToken token)
    {
        try
        {
            queued = await GrainFactory.GetGrain<IQueueGrain>(0).Watch(queued).WaitAsync(token);
            Pump();
        }
        catch (Exception error) when (!token.IsCancellationRequested)
        {
            log.Unanswered("the queue", error.GetType().Name);
            await Task.Delay(Heartbeat, token);
        }
    }

    /// <summary>Makes every check-in that is due, and says whether the worker holds nothing.</summary>
    private bool Pump()
    {
        TimeSpan now = clock.Elapsed;
        foreach (string job in queued.Where(job => !lanes.ContainsKey(job)))
            (lanes[job], runners[job]) = (new JobLane(job), node.Runner(job));
        foreach (JobLane lane in lanes.Values.Where(lane => IsEmpty(lane) && !queued.Contains(lane.Job)).ToList())
            _ = lanes.Remove(lane.Job) && runners.Remove(lane.Job);

        // One offer at a time, or two jobs could be promised the same memory.
        if (!offerIsOut && !draining && node.Budget.NextOffer(lanes.Values, now) is ({ CallingSince: null } next, var offer))
            CheckIn(next, offer).Ignore();
        foreach (JobLane lane in lanes.Values.Where(lane => lane.CallingSince is null).ToList())
        {
            bool due = now - lane.LastCall >= Heartbeat && (lane.Running.Count > 0 || !lane.Reachable);
            if (due || (lane.Reports.Count > 0 && lane.Reachable))
                CheckIn(lane, offer: null).Ignore();
        }

        return lanes.Values.All(IsEmpty);

        static bool IsEmpty(JobLane lane) => lane is { Running.Count: 0, Reports.Count: 0, CallingSince: null };
    }

    private async Task CheckIn(JobLane lane, Offer? offer)
    {
        var checkIn = new CheckIn(name, [.. lane.Running.Keys], [.. lane.Reports], offer);
        lane.CallingSince = lane.LastCall = clock.Elapsed;
        offerIsOut |= offer is not null;
        try
        {
            Orders orders = await GrainFactory.GetGrain<ICoordinatorGrain>(lane.Job).CheckIn(checkIn);
            lane.Reachable = true;
            lane.Reports.RemoveRange(0, checkIn.Reports.Count);
            Stop(lane, orders.Over ? lane.Running.Keys : orders.Stop);
            if (offer is not null)
                lane.NoteAnswer(offer, orders, clock.Elapsed);
            foreach (UnitSummary unit in orders.Start)
                Run(lane, unit).Ignore();
        }
        catch (Exception error)
        {
            // Units run on meanwhile: their results are good whoever coordinates next.
            if (lane.Reachable)
                log.Unanswered($"the coordinator of {lane.Job}", error.GetType().Name);
            lane.Reachable = false;
        }

        await Task.Yield();
        lane.CallingSince = null;
        offerIsOut &= offer is null;
        Pump();
    }

    private async Task Run(JobLane lane, UnitSummary unit)
    {
        using var stop = new CancellationTokenSource();
        if (draining)
            stop.Cancel();
        lane.Running.Add(unit.Id, new RunningUnit(unit.Memory, lane.LastServed = clock.Elapsed, stop));
        metrics.UnitStarted();

        // A thread of its own. On the pool, the engine would starve Orleans' probes until this silo was declared dead.
        RunUnit run = runners[lane.Job];
        UnitReport report = await Blocking.OnOwnThread(() =>
        {
            Garbage.MakeRoom(unit.Memory, node.Budget.Memory);
            return run(unit.Id, stop.Token);
        });

        metrics.UnitEnded(report);
        lane.Running.Remove(unit.Id);
        lane.Reports.Add(report);
        foreach (JobLane other in lanes.Values.Where(other => other == lane || other.NeedsRoom))
            other.AskAfter = default;
        Pump();
    }
}
