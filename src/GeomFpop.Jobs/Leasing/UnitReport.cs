using System.Text.Json.Serialization;

namespace GeomFpop.Jobs.Leasing;

/// <summary>The ways in which one try of a unit can end.</summary>
internal enum UnitEnd
{
    /// <summary>Its output is in the store. The failures of bad inputs and series are part of that output.</summary>
    Finished,

    /// <summary>The worker stopped it, through no fault of the unit.</summary>
    HandedBack,

    /// <summary>It could not use the store, or this program must not compute for the job.</summary>
    StoreFailed,

    /// <summary>It threw an exception that no input should cause, such as running out of memory.</summary>
    Crashed,

    /// <summary>The plan that defined it is damaged or gone.</summary>
    PlanLost,
}

/// <summary>What a worker tells the coordinator when a unit has ended.</summary>
internal sealed record UnitReport(UnitId Id, UnitEnd End, string? Problem = null)
{
    [JsonPropertyName("tally")]
    public Tally Tally { get; init; } = Tally.Empty;

    /// <summary>Whether all its output was in the store already.</summary>
    public bool Cached { get; init; }

    /// <summary>The rows that were solved, counted once for each setting.</summary>
    public long Points { get; init; }

    /// <summary>The units that a reading has planned.</summary>
    public IReadOnlyList<UnitSummary> Planned { get; init; } = [];

    /// <summary>What the user should hear before the planned units end, such as that they will take hours.</summary>
    public string? Warning { get; init; }
}
