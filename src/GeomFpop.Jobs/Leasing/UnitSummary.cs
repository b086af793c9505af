using System.Text.Json.Serialization;

namespace GeomFpop.Jobs.Leasing;

/// <summary>All that a coordinator knows of a unit.</summary>
/// <param name="Id">The unit.</param>
/// <param name="Label">What it works on, for messages.</param>
/// <param name="Seconds">Its expected time.</param>
/// <param name="Memory">Its expected peak memory, in bytes.</param>
/// <param name="Stored">The counts of its results if they are in the store already, and otherwise null.</param>
internal sealed record UnitSummary(UnitId Id, string Label, double Seconds, long Memory, Tally? Stored = null)
{
    /// <summary>Whether it was so cheap that the reading which planned it has solved it too.</summary>
    [JsonPropertyName("solved_on_the_way")]
    public bool SolvedByReading { get; init; }

    /// <summary>Whether it holds the first piece of a range that other units continue. If that piece fails, they stop.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool StartsSplitRange { get; init; }
}
