using System.Text.Json.Serialization;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Jobs.Records;

/// <summary>One input of a job. A worker finds the bytes by their hash, and never opens the name.</summary>
/// <param name="Name">The name as the user gave it.</param>
/// <param name="Length">The length in bytes.</param>
/// <param name="Hash">The SHA-256 of the bytes, or null if they could not be read.</param>
/// <param name="Problem">A whole message that says why they could not be read.</param>
/// <param name="Import">For a user's blob, the key of the record that remembers its hash.</param>
internal sealed record JobInput(string Name, long Length, string? Hash, string? Problem = null, string? Import = null)
{
    /// <inheritdoc cref="Estimate.TextBytes"/>
    [JsonIgnore]
    public long TextBytes => Estimate.TextBytes(Name, Length);
}

/// <summary>A source is what is read as one: a single input or, for a join, all the inputs.</summary>
/// <param name="Key">A hash of the inputs' names and bytes, and of the reading options.</param>
/// <param name="Inputs">The inputs.</param>
internal sealed record JobSource(string Key, IReadOnlyList<JobInput> Inputs);
