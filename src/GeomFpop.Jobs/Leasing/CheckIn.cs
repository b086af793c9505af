namespace GeomFpop.Jobs.Leasing;

/// <summary>
/// A worker's whole state for one job. One message renews leases, reports ended units and asks for more, so a lost message or
/// answer is put right by the next one.
/// </summary>
/// <param name="Worker">The silo's name, then '@' and a text that differs each time the silo starts.</param>
/// <param name="Running">The units that it is working on.</param>
/// <param name="Reports">The reports that the coordinator has not acknowledged.</param>
/// <param name="Offer">Its room for more units, if it offers any to this job.</param>
internal sealed record CheckIn(string Worker, IReadOnlyList<UnitId> Running, IReadOnlyList<UnitReport> Reports, Offer? Offer);

/// <summary>The room that a worker has for more units.</summary>
/// <param name="Threads">How many units it will take.</param>
/// <param name="Memory">The bytes that those may use together.</param>
/// <param name="Idle">Whether it runs nothing. An idle worker may be given one unit that is past its memory budget.</param>
internal sealed record Offer(int Threads, long Memory, bool Idle);

/// <summary>A coordinator's answer to a <see cref="CheckIn"/>.</summary>
/// <param name="Start">The units that are now leased to the worker.</param>
/// <param name="Stop">The units that the worker must stop running.</param>
/// <param name="NeedsRoom">Whether units are waiting, but none of them fits the offer.</param>
/// <param name="Over">Whether the job is not running, so that the worker should forget it.</param>
internal sealed record Orders(
    IReadOnlyList<UnitSummary> Start, IReadOnlyList<UnitId> Stop, bool NeedsRoom = false, bool Over = false);
