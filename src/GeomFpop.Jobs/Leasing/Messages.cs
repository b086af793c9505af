namespace GeomFpop.Jobs.Leasing;

/// <summary>
/// Names a unit of a job: the reading of one part of its inputs or, with a key, some of the solving of that part.
/// </summary>
internal readonly record struct UnitId(int Part, string? Key = null)
{
    public override string ToString() => Key is null ? $"{Part}" : $"{Part}/{Key[..Math.Min(8, Key.Length)]}";
}

/// <summary>All that a coordinator knows of a unit.</summary>
/// <param name="Id">The unit.</param>
/// <param name="Label">What it works on, for messages.</param>
/// <param name="Seconds">Its expected time.</param>
/// <param name="Memory">Its expected peak, in bytes.</param>
/// <param name="Stored">Set if its results are in the store already.</param>
internal sealed record UnitSummary(UnitId Id, string Label, double Seconds, long Memory, Tally? Stored = null)
{
    /// <summary>Whether it was so cheap that the reading which planned it has solved it too.</summary>
    public bool SolvedOnTheWay { get; init; }
}

/// <summary>What finished work holds: how many results, how many failed inputs and series, and the first few messages.</summary>
internal sealed record Tally(long Results, long Failed, IReadOnlyList<string> Messages)
{
    public const int MostMessages = 100;

    public static Tally Empty { get; } = new(0, 0, []);

    public static Tally Of(long results, IReadOnlyCollection<string> failures) =>
        new(results, failures.Count, [.. failures.Take(MostMessages)]);

    public Tally Plus(Tally other) => new(
        Results + other.Results,
        Failed + other.Failed,
        other.Failed == 0 ? Messages : [.. Messages.Union(other.Messages).Take(MostMessages)]);
}

internal enum UnitEnd
{
    /// <summary>Its output is in the store. Bad inputs and series are part of that output.</summary>
    Finished,

    /// <summary>The worker stopped it, through no fault of the unit.</summary>
    HandedBack,

    StoreFailed,

    /// <summary>It threw what no input should cause, such as running out of memory.</summary>
    Crashed,

    /// <summary>The plan that defined it is damaged or gone.</summary>
    PlanLost,
}

/// <summary>How a unit ended.</summary>
internal sealed record UnitReport(UnitId Id, UnitEnd End, string? Problem = null)
{
    public Tally Tally { get; init; } = Tally.Empty;

    /// <summary>Whether there was nothing to do.</summary>
    public bool Cached { get; init; }

    /// <summary>Rows times settings that were solved.</summary>
    public long Points { get; init; }

    /// <summary>The units that a reading gave rise to.</summary>
    public IReadOnlyList<UnitSummary> Planned { get; init; } = [];

    /// <summary>What the user should hear before those units end, such as that they will take hours.</summary>
    public string? Warning { get; init; }
}

/// <summary>Room on a worker. One that is <paramref name="Idle"/> takes any unit, even one past its memory budget.</summary>
internal sealed record Offer(int Threads, long Memory, bool Idle);

/// <summary>
/// A worker's whole state for one job. It renews leases, returns results and asks for more in one message, so a lost
/// message or answer is put right by the next.
/// </summary>
/// <param name="Worker">The silo's name, then '@' and something that differs each time it starts.</param>
/// <param name="Running">The units that it is working on.</param>
/// <param name="Reports">The ends that the coordinator has not acknowledged.</param>
/// <param name="Offer">Its room for more, if it offers any to this job.</param>
internal sealed record CheckIn(string Worker, IReadOnlyList<UnitId> Running, IReadOnlyList<UnitReport> Reports, Offer? Offer);

/// <summary>A coordinator's answer to a <see cref="CheckIn"/>.</summary>
/// <param name="Start">Units now leased to the worker.</param>
/// <param name="Stop">Units that are no longer its to run.</param>
/// <param name="NeedsRoom">Units are waiting, but none fits the offer.</param>
/// <param name="Over">The job is not running; the worker should forget it.</param>
internal sealed record Orders(IReadOnlyList<UnitSummary> Start, IReadOnlyList<UnitId> Stop, bool NeedsRoom = false,
    bool Over = false);
