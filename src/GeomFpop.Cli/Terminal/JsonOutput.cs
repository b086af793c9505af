using System.Text.Json;

namespace GeomFpop.Cli.Terminal;

/// <summary>Writes the answer of a command under <c>--format json</c>.</summary>
internal static class JsonOutput
{
    /// <summary>Writes one value and a line end to standard output.</summary>
    public static void Print(Action<Utf8JsonWriter> write)
    {
        using var output = new StandardOutput();
        using (var json = new Utf8JsonWriter(output))
            write(json);
        output.Write("\n"u8);
    }

    /// <summary>Writes a named array, with an object for each item.</summary>
    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeFields)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
