using System.Text.Json.Serialization;

namespace GeomFpop.Jobs.Leasing;

/// <summary>
/// What a coordinator knows beyond the results in the store. Its successor starts from this, so that running units are not run
/// twice, and a unit that kills the coordinator's own silo still uses up its tries.
/// </summary>
[method: JsonConstructor]
internal sealed record Ledger(IReadOnlyList<Lease> Leases, IReadOnlyList<FailedTries> Tries, IReadOnlyList<SiloProgress> Silos)
{
    public Ledger()
        : this([], [], [])
    {
    }

    public static Ledger Empty { get; } = new();

    /// <summary>When the run that it belongs to began. A later run gives every unit its tries anew.</summary>
    public DateTimeOffset Run { get; init; }
}

/// <summary>The right of one worker to run a unit.</summary>
internal sealed record Lease(UnitId Unit, string Worker);

/// <summary>How often a unit has failed, and why it failed last.</summary>
internal sealed record FailedTries(UnitId Unit, int Count, string LastReason);

/// <summary>How many units of a job one silo has computed, and how many it is computing.</summary>
internal sealed record SiloProgress(string Name, int Done, int Running);
