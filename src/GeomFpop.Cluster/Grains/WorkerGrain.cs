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
    /// <summary>Activates the worker. The timeout is long, since the silo fails to start if this call fails.</summary>
    [Alias("start")]
    [ResponseTimeout("00:02:00")]
    Task Start();

    /// <summary>Takes no more units and, if asked, stops those that are running.</summary>
    /// <returns>True once no unit is running and every coordinator has its reports.</returns>
    [Alias("drain")]
    Task<bool> Drain(bool stopUnits);

    /// <summary>How long the worker has known for sure that the cluster has no job.</summary>
    [Alias("idle-time")]
    Task<TimeSpan> GetIdleTime();
}

/// <summary>
/// Watches the queue, and checks in with the coordinator of each job in it. A check-in reports the units that have ended, renews
/// the leases of those that are running, and may offer free threads. Its answer names the units to start and to stop.
/// </summary>
/// <remarks>
/// A stateless worker is always local and is not in Orleans' directory, so no other silo's death can move or end it.
/// </remarks>
[StatelessWorker(1, removeIdleWorkers: false)]
[Reentrant]
[GrainType("worker")]
internal sealed class WorkerGrain(SiloContext silo, SiloMetrics metrics, ILoggerFactory logs) : Grain, IWorkerGrain
{
    private static readonly TimeSpan TickPeriod = TimeSpan.FromMilliseconds(50);

    /// <summary>How often leases are renewed, and how soon a grain that did not answer is called again.</summary>
    private static readonly TimeSpan CheckInPeriod = TimeSpan.FromMilliseconds(250);

    private static readonly TimeSpan LongestSicknessWithLeases = TimeSpan.FromSeconds(20);

    /// <summary>The queue holds each call until it has news, so the next call follows at once.</summary>
    private static readonly TimeSpan PauseBetweenWatches = TimeSpan.FromMilliseconds(1);

    private readonly ILogger log = logs.CreateLogger(LogCategories.Worker);
    private readonly string name = $"{silo.Name}@{Guid.NewGuid():N}";
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Dictionary<string, JobLane> jobs = [];
    private readonly Dictionary<string, RunUnit> runners = [];
    private string[] queuedJobs = [];
    private TimeSpan lastBusy;
    private TimeSpan lastWatched;
    private bool isQueueReachable = true;
    private bool isOfferPending;
    private bool isDraining;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        this.RegisterGrainTimer(WatchQueue, new(TimeSpan.Zero, PauseBetweenWatches) { Interleave = true });
        this.RegisterGrainTimer(Tick, new(TickPeriod, TickPeriod) { Interleave = true, KeepAlive = true });
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        Drain(stopUnits: true);

    public Task Start() => Task.CompletedTask;

    public Task<bool> Drain(bool stopUnits)
    {
        isDraining = true;
        if (stopUnits)
        {
            foreach (JobLane job in jobs.Values)
                StopUnits(job, job.Running.Keys);
        }

        SendDueCheckIns();
        return Task.FromResult(jobs.Values.All(HasNothingPending));
    }

    public Task<TimeSpan> GetIdleTime() => Task.FromResult(lastWatched - lastBusy);

    private static bool IsCheckingIn(JobLane job) => job.CallingSince is not null;

    private static bool HasNothingPending(JobLane job) => job.Running.Count == 0 && job.Reports.Count == 0 && !IsCheckingIn(job);

    private static bool IsCheckInDue(JobLane job, TimeSpan now, bool isSick)
    {
        if (IsCheckingIn(job) || (isSick && HasNothingPending(job)))
            return false;
        if (job.Reachable && job.Reports.Count > 0)
            return true;
        return now - job.LastCall >= CheckInPeriod && (job.Running.Count > 0 || !job.Reachable);
    }

    private static void StopUnits(JobLane job, IEnumerable<UnitId> units)
    {
        foreach (UnitId unit in units)
            job.Running.GetValueOrDefault(unit)?.Stop.CancelAsync().Ignore();
    }

    private Task Tick()
    {
        SendDueCheckIns();
        return Task.CompletedTask;
    }

    private async Task WatchQueue(CancellationToken token)
    {
        try
        {
            bool wasBusy = queuedJobs.Length > 0;
            queuedJobs = await GrainFactory.GetQueue().Watch(queuedJobs).WaitAsync(token);
            isQueueReachable = true;
            lastWatched = clock.Elapsed;
            if (wasBusy || queuedJobs.Length > 0 || silo.IsSick || silo.IsRunUnderWay.Values.Contains(true))
                lastBusy = lastWatched;
            SendDueCheckIns();
        }
        catch (Exception error) when (!token.IsCancellationRequested)
        {
            if (isQueueReachable)
                log.Unanswered("the queue", error.GetType().Name);
            isQueueReachable = false;
            await Task.Delay(CheckInPeriod, token);
        }
    }

    /// <summary>Starts every check-in that is due. It is called at each tick, and whenever something has changed.</summary>
    private void SendDueCheckIns()
    {
        TimeSpan now = clock.Elapsed;
        MatchJobsToQueue();

        // There is one offer at a time, or two jobs could be promised the same memory.
        bool mayOffer = !isOfferPending && !isDraining && !silo.IsSick;
        if (mayOffer && silo.Budget.NextOffer(jobs.Values, now) is (var nextJob, var offer) && !IsCheckingIn(nextJob))
            CheckIn(nextJob, offer).Ignore();
        foreach (JobLane job in jobs.Values.Where(job => IsCheckInDue(job, now, silo.IsSick)).ToList())
            CheckIn(job, offer: null).Ignore();
    }

    /// <summary>Adds the jobs that are new in the queue, and forgets those that have left it and have nothing pending.</summary>
    private void MatchJobsToQueue()
    {
        foreach (string id in queuedJobs.Where(id => !jobs.ContainsKey(id)))
        {
            runners[id] = silo.RunnerFor(id);
            jobs[id] = new JobLane(id);
        }

        foreach (string id in jobs.Keys.Where(id => HasNothingPending(jobs[id]) && !queuedJobs.Contains(id)).ToList())
        {
            runners.Remove(id);
            jobs.Remove(id);
        }
    }

    private async Task CheckIn(JobLane job, Offer? offer)
    {
        // Units may be stuck on a disk that hangs. A lease that is not named is given up, and is taken again if it is still free.
        bool givesUpLeases = silo.Health?.SickFor > LongestSicknessWithLeases;
        var checkIn = new CheckIn(name, givesUpLeases ? [] : [.. job.Running.Keys], [.. job.Reports], offer);
        job.LastCall = clock.Elapsed;
        job.CallingSince = job.LastCall;
        if (offer is not null)
            isOfferPending = true;
        try
        {
            Orders orders = await GrainFactory.GetGrain<ICoordinatorGrain>(job.Job).CheckIn(checkIn);
            job.Reachable = true;
            job.Reports.RemoveRange(0, checkIn.Reports.Count);
            StopUnits(job, orders.Over ? job.Running.Keys : orders.Stop);
            if (offer is not null)
                job.NoteAnswer(offer, orders, clock.Elapsed);
            foreach (UnitSummary unit in orders.Start)
                Run(job, unit).Ignore();
        }
        catch (Exception error)
        {
            // The units go on meanwhile, since their results are good whoever coordinates next.
            if (job.Reachable)
                log.Unanswered($"the coordinator of {job.Job}", error.GetType().Name);
            job.Reachable = false;
        }

        // A call that failed at once is still inside SendDueCheckIns, which must return before it is called again.
        await Task.Yield();
        job.CallingSince = null;
        if (offer is not null)
            isOfferPending = false;
        SendDueCheckIns();
    }

    private async Task Run(JobLane job, UnitSummary unit)
    {
        using var stop = new CancellationTokenSource();
        if (isDraining)
            stop.Cancel();
        job.LastServed = clock.Elapsed;
        job.Running.Add(unit.Id, new RunningUnit(unit.Memory, job.LastServed, stop));
        metrics.UnitStarted();

        // On the thread pool, the engine would starve Orleans' probes until this silo was declared dead.
        RunUnit runUnit = runners[job.Job];
        UnitReport report = await Blocking.OnOwnThread(() =>
        {
            MemoryPressure.MakeRoom(unit.Memory, silo.Budget.Memory);
            return runUnit(unit.Id, stop.Token);
        });

        // If the silo itself cannot use the store, the unit is not to blame.
        if (report.End == UnitEnd.StoreFailed && silo.Health is { } health && !await health.CheckAsync())
            report = new(unit.Id, UnitEnd.HandedBack);
        metrics.UnitEnded(report);
        job.Running.Remove(unit.Id);
        job.Reports.Add(report);

        // This job may now have new units, and those of other jobs may now fit, so each can be asked again at once.
        foreach (JobLane other in jobs.Values.Where(other => other == job || other.NeedsRoom))
            other.AskAfter = TimeSpan.Zero;
        SendDueCheckIns();
    }
}
