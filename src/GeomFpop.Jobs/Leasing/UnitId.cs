using System.Text.Json.Serialization;

namespace GeomFpop.Jobs.Leasing;

/// <summary>Names a unit, which is the work that one thread of a worker is given at a time.</summary>
/// <param name="Part">The part of the job that it reads or solves. In a study, the index of the trial.</param>
/// <param name="Key">The key of a unit in that part's plan, or null for the unit that reads the part.</param>
internal readonly record struct UnitId(int Part, string? Key = null)
{
    private const int ShownKeyLength = 8;

    /// <summary>Whether the unit is known before any plan is made, as a reading or a trial is.</summary>
    [JsonIgnore]
    public bool IsInitial => Key is null;

    public override string ToString() => Key is null ? $"{Part}" : $"{Part}/{Key[..Math.Min(ShownKeyLength, Key.Length)]}";
}
