using GeomFpop.Formats;
using GeomFpop.Formats.Output;

namespace GeomFpop.Native;

/// <summary>A result, and a row of the host's table that belongs to its series and so holds its keys.</summary>
internal sealed record KeyedResult(SeriesResult Result, int Row);

/// <summary>
/// Results as bytes, which a host keeps and hands back to get the tables that few users need. Unlike a handle, bytes can be
/// pickled, saved and sent to another process. Users keep them, so every version of them must stay readable.
/// </summary>
internal static class SavedResults
{
    private const byte Version = 1;

    public static byte[] Write(IReadOnlyList<KeyedResult> results)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Version);
        writer.WriteList(results, keyed =>
        {
            writer.Write(keyed.Row);
            ResultCodec.Write(writer, keyed.Result);
        });
        return bytes.ToArray();
    }

    public static KeyedResult[] Read(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        reader.ReadVersion(Version, "result");
        return reader.ReadList(() => new KeyedResult(Row: reader.ReadInt32(), Result: ResultCodec.Read(reader)));
    }
}
