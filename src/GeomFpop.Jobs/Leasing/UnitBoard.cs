using GeomFpop.Jobs.Records;

namespace GeomFpop.Jobs.Leasing;

/// <summary>
/// The rules by which a running job hands out its units: largest first, under leases, and each at most three times.
/// It starts from the job's readings alone. Those report the other units, and which of them are stored already, so a new
/// job, a resumed one and one whose coordinator died all begin the same way.
/// </summary>
internal sealed class UnitBoard
{
    public const int MostTries = 3;

    /// <summary>How long a worker may stay silent before its units go to another.</summary>
    public static readonly TimeSpan LeaseTime = TimeSpan.FromSeconds(10);

    private readonly IReadOnlyList<UnitSummary> readings;
    private readonly Dictionary<UnitId, Unit> units = [];
    private readonly SortedSet<Unit> waiting = new(Comparer<Unit>.Create((a, b) => a.Rank.CompareTo(b.Rank)));
    private readonly Dictionary<UnitId, (string Worker, TimeSpan Expiry)> leases;
    private readonly Dictionary<UnitId, FailedTries> tries;
    private readonly Dictionary<string, int> computed;
    private readonly List<SetAside> setAside = [];
    private TimeSpan clock;
    private int done;
    private int failed;

    public UnitBoard(IReadOnlyList<UnitSummary> readings, Ledger ledger)
    {
        this.readings = readings;
        leases = ledger.Leases.ToDictionary(lease => lease.Unit, lease => (lease.Worker, LeaseTime));
        tries = ledger.Tries.ToDictionary(entry => entry.Unit);
        computed = ledger.Silos.ToDictionary(silo => silo.Name, silo => silo.Done);
        StartOver();
    }

    /// <summary>Raised when a unit's try has failed, with the reason, and whether it will get another.</summary>
    public event Action<UnitId, string, bool>? TryFailed;

    public bool IsFinished => done + failed == units.Count;

    /// <summary>Why the job cannot go on, if it cannot.</summary>
    public string? Problem { get; private set; }

    /// <inheritdoc cref="UnitReport.Warning"/>
    public string? Warning { get; private set; }

    public int Waiting => waiting.Count;

    public Tally Tally { get; private set; } = Tally.Empty;

    public IReadOnlyList<SetAside> SetAside => [.. setAside];

    /// <summary>Whatever no silo of this run has computed was found in the store.</summary>
    public UnitCounts Counts =>
        new(units.Count, done, Math.Clamp(done + failed - setAside.Count - computed.Values.Sum(), 0, done), failed);

    public IReadOnlyList<SiloProgress> Silos
    {
        get
        {
            ILookup<string, UnitId> running = leases.ToLookup(lease => SiloOf(lease.Value.Worker), lease => lease.Key);
            return [.. computed.Keys.Union(running.Select(silo => silo.Key)).Order(StringComparer.Ordinal)
                .Select(silo => new SiloProgress(silo, computed.GetValueOrDefault(silo), running[silo].Count()))];
        }
    }

    public Ledger Ledger => new([.. leases.Select(lease => new Lease(lease.Key, lease.Value.Worker))], [.. tries.Values], Silos);

    public Orders Answer(CheckIn checkIn)
    {
        foreach (UnitReport report in checkIn.Reports)
            Accept(checkIn.Worker, report);

        // A lease that the worker does not know of was granted in an answer that never reached it.
        IEnumerable<UnitId> held = leases.Where(lease => lease.Value.Worker == checkIn.Worker).Select(lease => lease.Key);
        foreach (UnitId id in held.Except(checkIn.Running).ToList())
            Release(id);

        List<UnitId> stop = [.. checkIn.Running.Where(id => !Renew(id, checkIn.Worker))];
        List<UnitSummary> start = checkIn.Offer is { } offer ? Grant(checkIn.Worker, offer) : [];
        return new(start, stop, NeedsRoom: checkIn.Offer is not null && start.Count == 0 && waiting.Count > 0);
    }

    /// <summary>
    /// Lets time pass. A long gap counts as a short one: then it was the coordinator that slept, not its workers.
    /// </summary>
    public void Advance(TimeSpan elapsed)
    {
        clock += TimeSpan.FromSeconds(Math.Min(elapsed.TotalSeconds, 1));
        foreach ((UnitId id, (string worker, _)) in leases.Where(lease => lease.Value.Expiry <= clock).ToList())
            FailTry(id, $"the silo {SiloOf(worker)} stopped answering");
    }

    private static string SiloOf(string worker) => worker.Split('@')[0];

    private void StartOver()
    {
        units.Clear();
        waiting.Clear();
        setAside.Clear();
        (done, failed, Tally) = (0, 0, Tally.Empty);
        foreach (UnitSummary reading in readings)
            Add(reading);
    }

    private void Add(UnitSummary summary)
    {
        // Readings go first, since they bring the rest of the work to light.
        var unit = new Unit(summary, (summary.Id.Key is not null, -summary.Seconds, units.Count));
        if (!units.TryAdd(summary.Id, unit))
            return;
        if (summary.Stored is { } tally)
            End(unit, tally);
        else if (!leases.ContainsKey(summary.Id))
            Release(summary.Id);
    }

    private void Accept(string worker, UnitReport report)
    {
        if (report.End == UnitEnd.Finished)
        {
            Finish(worker, report);
            return;
        }

        // Only the holder's word counts, which also makes a repeated report harmless.
        if (!leases.TryGetValue(report.Id, out (string Worker, TimeSpan) lease) || lease.Worker != worker)
            return;
        if (report.End is UnitEnd.Crashed or UnitEnd.PlanLost)
            FailTry(report.Id, report.Problem ?? "");
        else
            Release(report.Id);

        if (report.End == UnitEnd.PlanLost)
            StartOver();
        if (report.End == UnitEnd.StoreFailed && units.TryGetValue(report.Id, out Unit? unit))
        {
            // The store has retried already. Other tries are for the case that only one silo is cut off.
            Problem ??= ++unit.StoreFailures >= MostTries ? report.Problem : null;
            TryFailed?.Invoke(report.Id, report.Problem ?? "", Problem is null);
        }
    }

    private void Finish(string worker, UnitReport report)
    {
        bool held = leases.Remove(report.Id);
        bool open = units.TryGetValue(report.Id, out Unit? unit) && !unit.Ended;
        int fresh = (report.Cached ? 0 : 1) + report.Planned.Count(planned => planned.SolvedOnTheWay);
        if (fresh > 0 && (open || (held && unit is null)))
            computed[SiloOf(worker)] = computed.GetValueOrDefault(SiloOf(worker)) + fresh;
        if (!open)
            return;
        Warning ??= report.Warning;
        tries.Remove(report.Id);
        End(unit!, report.Tally);
        foreach (UnitSummary planned in report.Planned)
            Add(planned);
    }

    private void End(Unit unit, Tally tally)
    {
        unit.Ended = true;
        waiting.Remove(unit);
        leases.Remove(unit.Summary.Id);
        Tally = Tally.Plus(tally);
        (done, failed) = tally.Failed == 0 ? (done + 1, failed) : (done, failed + 1);
    }

    private void FailTry(UnitId id, string reason)
    {
        tries[id] = new(id, Tries(id) + 1, reason);
        TryFailed?.Invoke(id, reason, Tries(id) < MostTries);
        Release(id);
    }

    private int Tries(UnitId id) => tries.GetValueOrDefault(id)?.Count ?? 0;

    private void Release(UnitId id)
    {
        leases.Remove(id);
        if (!units.TryGetValue(id, out Unit? unit) || unit.Ended)
            return;
        if (Tries(id) < MostTries)
        {
            waiting.Add(unit);
            return;
        }

        string message = $"{unit.Summary.Label}: set aside after {MostTries} tries; the last time, {tries[id].LastReason}. " +
            "It may need a silo with more memory. 'geomfpop resume' tries it again.";
        setAside.Add(new(id, message));
        End(unit, Tally.Of(0, [message]));
    }

    /// <summary>A worker keeps a unit that it is running, even past its lease, unless another has got it meanwhile.</summary>
    private bool Renew(UnitId id, string worker)
    {
        if (leases.TryGetValue(id, out (string Worker, TimeSpan) lease) && lease.Worker != worker)
            return false;
        if (units.TryGetValue(id, out Unit? unit))
        {
            if (unit.Ended)
                return false;
            waiting.Remove(unit);
        }

        leases[id] = (worker, clock + LeaseTime);
        return true;
    }

    private List<UnitSummary> Grant(string worker, Offer offer)
    {
        List<UnitSummary> granted = [];
        long room = offer.Memory;
        foreach (Unit unit in waiting)
        {
            // A unit's last try has its silo to itself, so that it takes no neighbour down with it, and is blamed for none.
            long memory = Tries(unit.Summary.Id) == MostTries - 1 ? offer.Memory + 1 : unit.Summary.Memory;
            if (granted.Count == offer.Threads || room < 0)
                break;
            if (memory > room && !(offer.Idle && granted.Count == 0))
                continue;
            granted.Add(unit.Summary with { Memory = memory });
            room -= memory;
        }

        foreach (UnitSummary unit in granted)
            Renew(unit.Id, worker);
        return granted;
    }

    private sealed class Unit(UnitSummary summary, (bool, double, int) rank)
    {
        public UnitSummary Summary => summary;

        public (bool, double, int) Rank => rank;

        public bool Ended { get; set; }

        public int StoreFailures { get; set; }
    }
}
