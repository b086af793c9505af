using System.Text.Json;
using System.Text.Json.Serialization;
using GeomFpop.Pipeline;

namespace GeomFpop.Study;

/// <summary>
/// A study as the user asked for it. Each field is the text of the option of the same name, or null for its default.
/// </summary>
internal sealed record StudySpec
{
    public string? Size { get; init; }

    public string? Experiments { get; init; }

    public string? Columns { get; init; }

    public string? DataSets { get; init; }

    public string? TimeLimit { get; init; }

    public string? Seed { get; init; }

    /// <exception cref="UsageException">The text is no spec, or has a field that this version does not know.</exception>
    public static StudySpec FromJson(string json) => SpecJson.Read(json, StudyJson.Default.StudySpec);

    public string ToJson() => JsonSerializer.Serialize(this, StudyJson.Default.StudySpec);
}

/// <summary>A study's spec is stored by the same rules as <see cref="SpecJson"/>.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.KebabCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow)]
[JsonSerializable(typeof(StudySpec))]
internal sealed partial class StudyJson : JsonSerializerContext;
