using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace GeomFpop.Pipeline;

/// <summary>How a job's stored spec is read. An unknown field is refused, because ignoring it would change the result.</summary>
internal static class SpecJson
{
    /// <summary>Reads a spec that has a generated serialiser. That serialiser must refuse unknown fields.</summary>
    /// <exception cref="UsageException">The text is no spec, or has a field that this version does not know.</exception>
    public static T Read<T>(string json, JsonTypeInfo<T> type)
    {
        try
        {
            return JsonSerializer.Deserialize(json, type) ?? throw new JsonException("It is null.");
        }
        catch (JsonException error)
        {
            throw Unreadable(error);
        }
    }

    public static UsageException Unreadable(Exception cause) =>
        new($"the job's spec cannot be read; a newer version may have written it. {cause.Message}");
}
