using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace GeomFpop.Pipeline;

/// <summary>Specs as a job stores them. An unknown field is refused, since to pass over it would change the result.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.KebabCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow)]
[JsonSerializable(typeof(AnalysisSpec))]
internal sealed partial class SpecJson : JsonSerializerContext
{
    /// <exception cref="UsageException">The text is no spec, or has a field that this version does not know.</exception>
    public static T Read<T>(string json, JsonTypeInfo<T> type)
    {
        try
        {
            return JsonSerializer.Deserialize(json, type) ?? throw new JsonException("It is null.");
        }
        catch (JsonException error)
        {
            throw new UsageException($"the job's spec cannot be read; a newer version may have written it. {error.Message}");
        }
    }
}
