using System.Text.Json;
using System.Text.Json.Serialization;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Members;
using GeomFpop.Jobs.Planning;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Storage;
using GeomFpop.Study.Experiments;

namespace GeomFpop.Jobs.Blobs;

/// <summary>
/// Stores records as JSON in an <see cref="Envelope"/>. The JSON names are part of the stored format, so a property that is
/// renamed must keep its old name in a <see cref="JsonPropertyNameAttribute"/>.
/// </summary>
internal static class StoredRecords
{
    public static JsonSerializerOptions Json => RecordTypes.Default.Options;

    public static void Write<T>(Stream blob, string name, T record) =>
        Envelope.Write(blob, name, content => JsonSerializer.Serialize(content, record, Json));

    public static T Read<T>(Stream blob, string name) => Envelope.Read(blob, name, content =>
    {
        try
        {
            return JsonSerializer.Deserialize<T>(content, Json) ?? throw new DamagedBlobException(name);
        }
        catch (JsonException error)
        {
            throw new StoreException(
                $"the stored blob '{name}' holds what this program does not know, at {error.Path}. Upgrade geomfpop.");
        }
    });

    public static Task<bool> CreateAsync<T>(this IStore store, string name, T record, CancellationToken token) =>
        store.CreateAsync(name, blob => Write(blob, name, record), token);

    /// <summary>
    /// Creates a record, and says whether the store now holds this very one. A write whose answer was lost is tried again and
    /// finds its own blob, so an existing one is compared. The record must differ from any other writer's.
    /// </summary>
    public static async Task<bool> ClaimAsync<T>(this IStore store, string name, T record, CancellationToken token)
        where T : class =>
        await store.CreateAsync(name, record, token).ConfigureAwait(false)
        || JsonSerializer.Serialize(await store.LoadOrDiscardAsync<T>(name, token).ConfigureAwait(false), Json)
            == JsonSerializer.Serialize(record, Json);

    public static Task SaveAsync<T>(this IStore store, string name, T record, CancellationToken token) =>
        store.ReplaceAsync(name, blob => Write(blob, name, record), token);

    /// <exception cref="DamagedBlobException">The record does not match its checksum.</exception>
    public static async Task<T?> LoadAsync<T>(this IStore store, string name, CancellationToken token)
        where T : class
    {
        using Stream? blob = await store.OpenAsync(name, token).ConfigureAwait(false);
        return blob is null ? null : Read<T>(blob, name);
    }

    public static Task<T?> LoadOrDiscardAsync<T>(this IStore store, string name, CancellationToken token)
        where T : class => store.ReadOrDiscardAsync(name, blob => Read<T>(blob, name), token);

    /// <summary>Reads something that can be computed again. A damaged copy is deleted and counts as absent.</summary>
    public static async Task<T?> ReadOrDiscardAsync<T>(
        this IStore store, string name, Func<Stream, T> read, CancellationToken token)
        where T : class
    {
        try
        {
            using Stream? blob = await store.OpenAsync(name, token).ConfigureAwait(false);
            return blob is null ? null : read(blob);
        }
        catch (DamagedBlobException)
        {
            await store.DeleteAsync(name, token).ConfigureAwait(false);
            return null;
        }
    }
}

/// <summary>Lists every type that is stored, or sent between silos, as JSON.</summary>
[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    UseStringEnumConverter = true)]
[JsonSerializable(typeof(JobRecord))]
[JsonSerializable(typeof(JobInput[]))]
[JsonSerializable(typeof(JobOwner))]
[JsonSerializable(typeof(JobStatus))]
[JsonSerializable(typeof(SourceSummary))]
[JsonSerializable(typeof(PartPlan))]
[JsonSerializable(typeof(Ledger))]
[JsonSerializable(typeof(Snapshot<Ledger>))]
[JsonSerializable(typeof(Snapshot<Membership>))]
[JsonSerializable(typeof(ScheduleRecord))]
[JsonSerializable(typeof(ScheduleRuns))]
[JsonSerializable(typeof(CheckIn))]
[JsonSerializable(typeof(Orders))]
[JsonSerializable(typeof(TrialResult))]
internal sealed partial class RecordTypes : JsonSerializerContext;
