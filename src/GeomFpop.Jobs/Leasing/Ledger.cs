using System.Text.Json.Serialization;

namespace GeomFpop.Jobs.Leasing;

/// <summary>
/// What a coordinator knows that the results in the store do not tell. Its successor starts from this, so that running
/// units are not run twice, and a unit that kills the coordinator's own silo is still found out.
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

internal sealed record Lease(UnitId Unit, string Worker);

internal sealed record FailedTries(UnitId Unit, int Count, string LastReason);

/// <summary>The units of a job that one silo has computed, and those that it is computing.</summary>
internal sealed record SiloProgress(string Name, int Done, int Running);
