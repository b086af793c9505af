using System.Buffers;
using System.Text;
using System.Text.Json;
using GeomFpop.Formats;

namespace GeomFpop.Pipeline.Options;

/// <summary>
/// Writes and reads an <see cref="AnalysisSpec"/> as JSON, with a field for each row of the <see cref="OptionTable"/> that is
/// set. Jobs and results are found by hashes of this text, so its bytes must stay as the first release wrote them.
/// </summary>
internal static class AnalysisJson
{
    private const string ReadField = "read";
    private const string OnlyField = "only";
    private const string SampleField = "sample";
    private const string ChromosomeField = "chromosome";

    /// <summary>The first release's order of fields. Later options follow by name, and need no entry here.</summary>
    private static readonly string[] FirstReleaseOrder =
    [
        "input-format", "sheet", "sample", "chromosome", "position", "end", "weights", "values", "separately", "join",
        "delimiter", "decimal", "date-order", "encoding", "header", "skip",
        "penalty", "changes", "method", "model", "sigma", "dispersion", "noise", "outliers", "min-length", "seed", "stats",
    ];

    private static readonly SolvingOption[] SolvingRows = InStoredOrder(SolvingOptions.Rows);

    /// <summary>The reading options, in the order in which they are stored.</summary>
    public static IReadOnlyList<ReadingOption> ReadingRows { get; } = InStoredOrder(ReadingOptions.Rows);

    public static string Of(AnalysisSpec spec) => ToText(json => WriteSpec(json, spec));

    public static string Of(ReadOptions read) => ToText(json => WriteReading(json, read));

    public static string Of(IReadOnlyList<SeriesName>? only) => only is null ? "null" : ToText(json => WriteOnly(json, only));

    /// <exception cref="UsageException">The text is no spec, or holds something that this version does not know.</exception>
    public static AnalysisSpec Parse(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            return ParseSpec(document.RootElement);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or UsageException)
        {
            // A JsonElement throws InvalidOperationException when it is asked for the wrong kind of value.
            throw SpecJson.Unreadable(error);
        }
    }

    private static T[] InStoredOrder<T>(IEnumerable<T> rows)
        where T : OptionRow
    {
        T[] byName = [.. rows.OrderBy(row => row.Name, StringComparer.Ordinal)];
        return [.. FirstReleaseOrder.SelectMany(field => byName.Where(row => row.Field == field)).Union(byName)];
    }

    private static string ToText(Action<Utf8JsonWriter> write)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes))
            write(json);
        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    private static void WriteSpec(Utf8JsonWriter json, AnalysisSpec spec)
    {
        json.WriteStartObject();
        json.WritePropertyName(ReadField);
        WriteReading(json, spec.Read);
        foreach (SolvingOption option in SolvingRows)
        {
            if (spec.TextOf(option) is not { } text)
                continue;
            if (option.IsFlag)
                json.WriteBoolean(option.Field, true);
            else
                json.WriteString(option.Field, text);
        }

        if (spec.Only is not null)
        {
            json.WritePropertyName(OnlyField);
            WriteOnly(json, spec.Only);
        }

        json.WriteEndObject();
    }

    private static void WriteReading(Utf8JsonWriter json, ReadOptions read)
    {
        json.WriteStartObject();
        foreach (ReadingOption option in ReadingRows)
        {
            if (option.NonDefaultText(read) is not { } text)
                continue;
            object? value = option.Get(read);
            if (value is bool yes)
                json.WriteBoolean(option.Field, yes);
            else if (value is int number)
                json.WriteNumber(option.Field, number);
            else
                json.WriteString(option.Field, text);
        }

        json.WriteEndObject();
    }

    private static void WriteOnly(Utf8JsonWriter json, IReadOnlyList<SeriesName> only)
    {
        json.WriteStartArray();
        foreach (SeriesName series in only)
        {
            json.WriteStartObject();
            json.WriteString(SampleField, series.Sample);
            if (series.Chromosome is not null)
                json.WriteString(ChromosomeField, series.Chromosome);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static AnalysisSpec ParseSpec(JsonElement element)
    {
        var spec = new AnalysisSpec();
        foreach (JsonProperty field in element.EnumerateObject())
        {
            if (field.Name == ReadField)
            {
                spec = spec with { Read = ParseReading(field.Value) };
            }
            else if (field.Name == OnlyField)
            {
                spec = spec with { Only = [.. field.Value.EnumerateArray().Select(ParseSeriesName)] };
            }
            else
            {
                SolvingOption option = RowOf(field, SolvingRows);
                spec = spec.With(option, option.IsFlag ? FlagText(field.Value) : field.Value.GetString());
            }
        }

        return spec;
    }

    private static ReadOptions ParseReading(JsonElement element)
    {
        var read = new ReadOptions();
        foreach (JsonProperty field in element.EnumerateObject())
        {
            ReadingOption option = RowOf(field, ReadingRows);
            if ((option.IsFlag ? FlagText(field.Value) : ScalarText(field.Value)) is { } text)
                read = option.Parse(read, option.FromStored?.Invoke(text) ?? text);
        }

        return read;
    }

    private static SeriesName ParseSeriesName(JsonElement element)
    {
        string? sample = null;
        string? chromosome = null;
        foreach (JsonProperty field in element.EnumerateObject())
        {
            if (field.Name == SampleField)
                sample = field.Value.GetString();
            else if (field.Name == ChromosomeField)
                chromosome = field.Value.GetString();
            else
                throw UnknownField(field);
        }

        return new SeriesName(sample ?? throw new JsonException("A series names no sample."), chromosome);
    }

    private static string? FlagText(JsonElement value) => value.GetBoolean() ? OptionRow.FlagOn : null;

    private static string? ScalarText(JsonElement value) =>
        value.ValueKind is JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False
            ? value.GetRawText()
            : value.GetString();

    private static T RowOf<T>(JsonProperty field, IEnumerable<T> rows)
        where T : OptionRow => rows.FirstOrDefault(row => row.Field == field.Name) ?? throw UnknownField(field);

    private static JsonException UnknownField(JsonProperty field) => new($"The field {UserText.Quote(field.Name)} is unknown.");
}
