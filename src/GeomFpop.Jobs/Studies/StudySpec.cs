using System.Text.Json;
using System.Text.Json.Serialization;

namespace GeomFpop.Jobs.Studies;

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
    public static StudySpec FromJson(string json)
    {
        try
        {
            return JsonSerializer.Deserialize(json, StudySpecJson.Default.StudySpec) ?? throw new JsonException("It is null.");
        }
        catch (JsonException error)
        {
            throw new UsageException($"the study's spec cannot be read; a newer version may have written it. {error.Message}");
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this, StudySpecJson.Default.StudySpec);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.KebabCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow)]
[JsonSerializable(typeof(StudySpec))]
internal sealed partial class StudySpecJson : JsonSerializerContext;
