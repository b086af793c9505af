using GeomFpop.Jobs.Records;

namespace GeomFpop.Jobs.Leasing;

/// <summary>
/// Tracks the units of a running job and hands them out: the largest first, under leases, and each for at most three tries.
/// A unit goes to a silo where it has failed, or that is too small for it, only if no better one is asking.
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
    private readonly Dictionary<UnitId, BoardUnit> units = [];
    private readonly SiloRoster roster = new();

    /// <summary>A lease from an earlier coordinator may be for a unit that no reading has reported to this one yet.</summary>
    private readonly Dictionary<UnitId, ActiveLease> leases;
    private readonly Dictionary<UnitId, FailedTries> failedTries;
    private readonly Dictionary<string, int> computedBySilo;
    private readonly List<SetAside> setAside = [];
    private WaitingUnits waiting = new();
    private TimeSpan clock;
    private int unreadParts;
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

    /// <summary>Raised for a silo that gets no units for a while, because several in a row have failed on it.</summary>
    public event Action<string>? SiloBenched;

    /// <summary>How long a unit waits for a better silo to make itself known. It is zero where there can be no other.</summary>
    public TimeSpan Patience { get; init; }

    /// <summary>Whether some reading has yet to report its units.</summary>
    public bool HasUnreadParts => unreadParts > 0;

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
        string silo = SiloOf(checkIn.Worker);
        roster.NoteCheckIn(silo, checkIn.Offer, clock);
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

        if (checkIn.Offer is null || roster.IsBenched(silo, clock))
            return new([], stop);
        List<UnitSummary> start = Grant(checkIn.Worker, checkIn.Offer);
        return new(start, stop, NeedsRoom: start.Count == 0 && waiting.Firsts.Any(unit => Suits(unit, silo)));
    }

    /// <summary>Lets time pass, and takes back the units whose leases have expired.</summary>
    public void Advance(TimeSpan elapsed)
    {
        clock += elapsed < MaxClockStep ? elapsed : MaxClockStep;
        foreach ((UnitId id, ActiveLease lease) in leases.Where(lease => lease.Value.Expiry <= clock).ToList())
        {
            Blame(id, lease.Worker);
            FailTry(id, $"the silo {SiloOf(lease.Worker)} stopped answering");
        }
    }

    private static string SiloOf(string worker) => worker.Split('@')[0];

    private void StartFromInitialUnits()
    {
        units.Clear();
        waiting = new();
        setAside.Clear();
        unreadParts = initialUnits.Count;
        unitsDone = 0;
        unitsFailed = 0;
        Tally = Tally.Empty;
        foreach (UnitSummary unit in initialUnits)
            Add(unit);
    }

    private void Add(UnitSummary summary)
    {
        var unit = new BoardUnit(summary, arrival: units.Count);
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
                Blame(report.Id, worker);
                FailTry(report.Id, report.Problem ?? "");
                break;
            case UnitEnd.PlanLost:
                FailTry(report.Id, report.Problem ?? "");
                StartFromInitialUnits();
                break;
            case UnitEnd.StoreFailed:
                Blame(report.Id, worker);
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
        roster.NoteSuccess(SiloOf(worker));
        bool wasLeased = leases.Remove(report.Id);
        if (!units.TryGetValue(report.Id, out BoardUnit? unit))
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

    /// <summary>Notes that a leased unit has failed on a worker's silo.</summary>
    private void Blame(UnitId id, string worker)
    {
        string silo = SiloOf(worker);
        if (units.TryGetValue(id, out BoardUnit? unit))
        {
            unit.FailedOn = [.. unit.FailedOn.Union([silo])];
            unit.FailedAt = clock;
        }

        if (roster.NoteFailure(silo, clock) && roster.IsBenched(silo, clock))
            SiloBenched?.Invoke(silo);
    }

    /// <summary>The store has retried already, so the job stops once every silo that is there has failed too.</summary>
    private void CountStoreFailure(UnitReport report)
    {
        if (!units.TryGetValue(report.Id, out BoardUnit? unit))
            return;
        unit.StoreFailures++;
        if (unit.StoreFailures >= MaxTries && !roster.HasFitSilo(except: unit.FailedOn, memory: 0, clock))
            Problem ??= report.Problem;
        TryFailed?.Invoke(report.Id, report.Problem ?? "", Problem is null);
    }

    private void End(BoardUnit unit, Tally counts)
    {
        if (unit.Summary.Id.IsInitial)
            unreadParts--;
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
        if (!units.TryGetValue(id, out BoardUnit? unit) || unit.HasEnded)
            return;
        if (CountFailedTries(id) < MaxTries)
        {
            waiting.Remove(unit);
            unit.IsLastTry = CountFailedTries(id) == MaxTries - 1;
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
        if (units.TryGetValue(id, out BoardUnit? unit))
        {
            if (unit.HasEnded)
                return false;
            waiting.Remove(unit);
        }

        leases[id] = new(worker, clock + LeaseTime);
        return true;
    }

    /// <summary>Whether a silo should get a unit once it has room, or the unit should wait for a better silo.</summary>
    private bool Suits(BoardUnit unit, string silo)
    {
        if (unit.FailedOn.Contains(silo))
            return clock - unit.FailedAt >= Patience && !roster.HasFitSilo(except: unit.FailedOn, memory: 0, clock);
        long memory = roster.MemoryOf(silo);
        if (unit.Summary.Memory <= memory)
            return true;

        // Estimates are rough, so a silo that is only a little larger, and too small as well, is not worth waiting for.
        long better = Math.Min(unit.Summary.Memory, 2 * memory);
        return clock >= Patience && !roster.HasFitSilo(except: [silo, .. unit.FailedOn], better, clock);
    }

    private List<UnitSummary> Grant(string worker, Offer offer)
    {
        List<UnitSummary> granted = [];
        long freeMemory = offer.Memory;
        while (granted.Count < offer.Threads && freeMemory >= 0 && waiting.Firsts.FirstOrDefault(MayStart) is { } unit)
        {
            granted.Add(unit.Summary with { Memory = MemoryOf(unit) });
            freeMemory -= MemoryOf(unit);
            TryLease(unit.Summary.Id, worker);
        }

        return granted;

        // On its last try a unit claims more than all the memory, so that it has its silo to itself. It then takes no other
        // unit down with it, and is not blamed for another's crash.
        long MemoryOf(BoardUnit unit) => unit.IsLastTry ? offer.Memory + 1 : unit.Summary.Memory;

        bool MayStart(BoardUnit unit) =>
            (MemoryOf(unit) <= freeMemory || (offer.Idle && granted.Count == 0)) && Suits(unit, SiloOf(worker));
    }

    private sealed record ActiveLease(string Worker, TimeSpan Expiry);
}
