using GeomFpop.Jobs.Records;

namespace GeomFpop.Jobs.Leasing;

/// <summary>
/// Tracks the units of a running job and hands them out: the largest first, under leases, and each for at most three tries.
/// </summary>
/// <remarks>
/// It starts from the job's readings alone. Their reports name the other units and say which are stored already. So a new job,
/// a resumed job and a job whose coordinator died all begin in the same way.
/// </remarks>
internal sealed class UnitBoard
{
    public const int MaxTries = 3;

    /// <summary>How long a worker may stay silent before its units go to another.</summary>
    public static readonly TimeSpan LeaseTime = TimeSpan.FromSeconds(10);

    /// <summary>A longer gap between two ticks means that the coordinator was asleep, which is no fault of a worker.</summary>
    private static readonly TimeSpan MaxClockStep = TimeSpan.FromSeconds(1);

    private readonly IReadOnlyList<UnitSummary> initialUnits;
    private readonly Dictionary<UnitId, Unit> units = [];
    private readonly SortedSet<Unit> waiting = new(Comparer<Unit>.Create((a, b) => a.Order.CompareTo(b.Order)));

    /// <summary>A lease from an earlier coordinator may be for a unit that no reading has reported to this one yet.</summary>
    private readonly Dictionary<UnitId, ActiveLease> leases;
    private readonly Dictionary<UnitId, FailedTries> failedTries;
    private readonly Dictionary<string, int> computedBySilo;
    private readonly List<SetAside> setAside = [];
    private TimeSpan clock;
    private int unitsDone;
    private int unitsFailed;

    public UnitBoard(IReadOnlyList<UnitSummary> initialUnits, Ledger earlier)
    {
        this.initialUnits = initialUnits;
        leases = earlier.Leases.ToDictionary(lease => lease.Unit, lease => new ActiveLease(lease.Worker, Expiry: LeaseTime));
        failedTries = earlier.Tries.ToDictionary(entry => entry.Unit);
        computedBySilo = earlier.Silos.ToDictionary(silo => silo.Name, silo => silo.Done);
        StartFromInitialUnits();
    }

    /// <summary>Raised when a try has failed, with the unit, the reason, and whether the unit will get another try.</summary>
    public event Action<UnitId, string, bool>? TryFailed;

    /// <summary>The kinds of unit, in the order in which they are handed out.</summary>
    private enum Priority
    {
        /// <summary>Readings reveal the rest of the work.</summary>
        Initial,

        /// <summary>If the first piece of a range fails, the later pieces need no solving.</summary>
        StartsSplitRange,

        Other,
    }

    public bool IsFinished => unitsDone + unitsFailed == units.Count;

    /// <summary>Why the job cannot go on, or null if it can.</summary>
    public string? Problem { get; private set; }

    /// <inheritdoc cref="UnitReport.Warning"/>
    public string? Warning { get; private set; }

    public int Waiting => waiting.Count;

    public Tally Tally { get; private set; } = Tally.Empty;

    public IReadOnlyList<SetAside> SetAside => [.. setAside];

    public UnitCounts Counts
    {
        get
        {
            // A unit that has ended, and was neither set aside nor computed in this run, was found in the store.
            int cached = unitsDone + unitsFailed - setAside.Count - computedBySilo.Values.Sum();
            return new(units.Count, unitsDone, Math.Clamp(cached, 0, unitsDone), unitsFailed);
        }
    }

    public IReadOnlyList<SiloProgress> Silos
    {
        get
        {
            ILookup<string, UnitId> running = leases.ToLookup(lease => SiloOf(lease.Value.Worker), lease => lease.Key);
            return [.. computedBySilo.Keys.Union(running.Select(silo => silo.Key)).Order(StringComparer.Ordinal)
                .Select(silo => new SiloProgress(silo, computedBySilo.GetValueOrDefault(silo), running[silo].Count()))];
        }
    }

    public Ledger Ledger =>
        new([.. leases.Select(lease => new Lease(lease.Key, lease.Value.Worker))], [.. failedTries.Values], Silos);

    public Orders Answer(CheckIn checkIn)
    {
        foreach (UnitReport report in checkIn.Reports)
            Accept(checkIn.Worker, report);

        // A lease that the worker does not know of was granted in an answer that never reached it.
        IEnumerable<UnitId> leased = leases.Where(lease => lease.Value.Worker == checkIn.Worker).Select(lease => lease.Key);
        foreach (UnitId id in leased.Except(checkIn.Running).ToList())
            RequeueOrSetAside(id);

        List<UnitId> stop = [];
        foreach (UnitId id in checkIn.Running)
        {
            if (!TryLease(id, checkIn.Worker))
                stop.Add(id);
        }

        if (checkIn.Offer is null)
            return new([], stop);
        List<UnitSummary> start = Grant(checkIn.Worker, checkIn.Offer);
        return new(start, stop, NeedsRoom: start.Count == 0 && waiting.Count > 0);
    }

    /// <summary>Lets time pass, and takes back the units whose leases have expired.</summary>
    public void Advance(TimeSpan elapsed)
    {
        clock += elapsed < MaxClockStep ? elapsed : MaxClockStep;
        foreach ((UnitId id, ActiveLease lease) in leases.Where(lease => lease.Value.Expiry <= clock).ToList())
            FailTry(id, $"the silo {SiloOf(lease.Worker)} stopped answering");
    }

    private static string SiloOf(string worker) => worker.Split('@')[0];

    private static Priority PriorityOf(UnitSummary unit) => unit switch
    {
        { Id.IsInitial: true } => Priority.Initial,
        { StartsSplitRange: true } => Priority.StartsSplitRange,
        _ => Priority.Other,
    };

    private void StartFromInitialUnits()
    {
        units.Clear();
        waiting.Clear();
        setAside.Clear();
        unitsDone = 0;
        unitsFailed = 0;
        Tally = Tally.Empty;
        foreach (UnitSummary unit in initialUnits)
            Add(unit);
    }

    private void Add(UnitSummary summary)
    {
        var unit = new Unit(summary, arrival: units.Count);
        if (!units.TryAdd(summary.Id, unit))
            return;
        if (summary.Stored is { } counts)
            End(unit, counts);
        else if (!leases.ContainsKey(summary.Id))
            RequeueOrSetAside(summary.Id);
    }

    private void Accept(string worker, UnitReport report)
    {
        if (report.End == UnitEnd.Finished)
        {
            AcceptFinished(worker, report);
            return;
        }

        // Only the holder of the lease can report a failure, which also makes a repeated report harmless.
        if (leases.GetValueOrDefault(report.Id)?.Worker != worker)
            return;
        switch (report.End)
        {
            case UnitEnd.Crashed:
                FailTry(report.Id, report.Problem ?? "");
                break;
            case UnitEnd.PlanLost:
                FailTry(report.Id, report.Problem ?? "");
                StartFromInitialUnits();
                break;
            case UnitEnd.StoreFailed:
                RequeueOrSetAside(report.Id);
                CountStoreFailure(report);
                break;
            default:
                RequeueOrSetAside(report.Id);
                break;
        }
    }

    private void AcceptFinished(string worker, UnitReport report)
    {
        bool wasLeased = leases.Remove(report.Id);
        if (!units.TryGetValue(report.Id, out Unit? unit))
        {
            // An earlier coordinator leased this unit. Its reading will report it as stored, but it was computed in this run.
            if (wasLeased)
                CountComputed(worker, report);
            return;
        }

        if (unit.HasEnded)
            return;
        CountComputed(worker, report);
        Warning ??= report.Warning;
        failedTries.Remove(report.Id);
        End(unit, report.Tally);
        foreach (UnitSummary planned in report.Planned)
            Add(planned);
    }

    private void CountComputed(string worker, UnitReport report)
    {
        int computed = (report.Cached ? 0 : 1) + report.Planned.Count(planned => planned.SolvedByReading);
        if (computed > 0)
            computedBySilo[SiloOf(worker)] = computedBySilo.GetValueOrDefault(SiloOf(worker)) + computed;
    }

    /// <summary>The store has retried already. The unit is tried again only in case a single silo is cut off from it.</summary>
    private void CountStoreFailure(UnitReport report)
    {
        if (!units.TryGetValue(report.Id, out Unit? unit))
            return;
        unit.StoreFailures++;
        if (unit.StoreFailures >= MaxTries)
            Problem ??= report.Problem;
        TryFailed?.Invoke(report.Id, report.Problem ?? "", Problem is null);
    }

    private void End(Unit unit, Tally counts)
    {
        unit.HasEnded = true;
        waiting.Remove(unit);
        leases.Remove(unit.Summary.Id);
        Tally = Tally.Plus(counts);
        if (counts.Failed == 0)
            unitsDone++;
        else
            unitsFailed++;
    }

    private void FailTry(UnitId id, string reason)
    {
        int count = CountFailedTries(id) + 1;
        failedTries[id] = new(id, count, reason);
        TryFailed?.Invoke(id, reason, count < MaxTries);
        RequeueOrSetAside(id);
    }

    private int CountFailedTries(UnitId id) => failedTries.GetValueOrDefault(id)?.Count ?? 0;

    /// <summary>Ends a unit's lease, if it has one. The unit then waits for a worker, unless it has no try left.</summary>
    private void RequeueOrSetAside(UnitId id)
    {
        leases.Remove(id);
        if (!units.TryGetValue(id, out Unit? unit) || unit.HasEnded)
            return;
        if (CountFailedTries(id) < MaxTries)
        {
            waiting.Add(unit);
            return;
        }

        string message = $"{unit.Summary.Label}: set aside after {MaxTries} tries; the last time, {failedTries[id].LastReason}. "
            + "It may need a silo with more memory. 'geomfpop resume' tries it again.";
        setAside.Add(new(id, message));
        End(unit, Tally.Of(0, [message]));
    }

    /// <summary>
    /// Gives or renews a lease, unless the unit has ended or another worker holds it. So a worker whose lease has expired keeps
    /// its unit if nobody else has taken it.
    /// </summary>
    private bool TryLease(UnitId id, string worker)
    {
        if (leases.TryGetValue(id, out ActiveLease? lease) && lease.Worker != worker)
            return false;
        if (units.TryGetValue(id, out Unit? unit))
        {
            if (unit.HasEnded)
                return false;
            waiting.Remove(unit);
        }

        leases[id] = new(worker, clock + LeaseTime);
        return true;
    }

    private List<UnitSummary> Grant(string worker, Offer offer)
    {
        List<UnitSummary> granted = [];
        long freeMemory = offer.Memory;
        foreach (Unit unit in waiting)
        {
            if (granted.Count == offer.Threads || freeMemory < 0)
                break;

            // On its last try a unit claims more than all the memory, so that it has its silo to itself. It then takes no other
            // unit down with it, and is not blamed for another's crash.
            bool isLastTry = CountFailedTries(unit.Summary.Id) == MaxTries - 1;
            long memory = isLastTry ? offer.Memory + 1 : unit.Summary.Memory;
            bool wouldRunAlone = offer.Idle && granted.Count == 0;
            if (memory <= freeMemory || wouldRunAlone)
            {
                granted.Add(unit.Summary with { Memory = memory });
                freeMemory -= memory;
            }
        }

        foreach (UnitSummary unit in granted)
            TryLease(unit.Id, worker);
        return granted;
    }

    private sealed record ActiveLease(string Worker, TimeSpan Expiry);

    private sealed class Unit(UnitSummary summary, int arrival)
    {
        public UnitSummary Summary { get; } = summary;

        /// <summary>Units are handed out by priority, then the longest first, then in the order in which they arrived.</summary>
        public (Priority, double, int) Order { get; } = (PriorityOf(summary), -summary.Seconds, arrival);

        public bool HasEnded { get; set; }

        public int StoreFailures { get; set; }
    }
}
