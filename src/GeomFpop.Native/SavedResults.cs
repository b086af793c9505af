using System.IO.Hashing;
using System.Runtime.InteropServices;
using GeomFpop.Formats;
using GeomFpop.Formats.Frames;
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

    public static byte[] Write(IReadOnlyList<KeyedResult> results, Groups groups)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Version);
        writer.Write(Checksum(groups, onlyKeys: true));
        writer.Write(Checksum(groups, onlyKeys: false));
        writer.WriteList(results, keyed =>
        {
            writer.Write(keyed.Row);
            ResultCodec.Write(writer, keyed.Result);
        });
        return bytes.ToArray();
    }

    /// <param name="request">The results, and the host's table.</param>
    /// <param name="onlyKeys">Whether just the columns of <c>by</c> will be read from that table.</param>
    /// <exception cref="InputException">The host has changed those cells in place.</exception>
    public static KeyedResult[] Read(Request request, bool onlyKeys)
    {
        using var reader = new BinaryReader(new MemoryStream(request.Saved));
        reader.ReadVersion(Version, "result");
        ulong ofKeys = reader.ReadUInt64();
        ulong ofAll = reader.ReadUInt64();
        if (Checksum(request.Groups, onlyKeys) != (onlyKeys ? ofKeys : ofAll))
        {
            throw InputException.In(FrameReader.InputName,
                "it has been changed in place since it was segmented. Segment it again, or segment a copy that stays as it is.");
        }

        return reader.ReadList(() => new KeyedResult(Row: reader.ReadInt32(), Result: ResultCodec.Read(reader)));
    }

    private static ulong Checksum(Groups groups, bool onlyKeys)
    {
        // A span of bytes cannot hold a whole long column.
        const int CellsAtATime = 1 << 24;
        ulong hash = 0;
        foreach (FrameColumn column in onlyKeys ? groups.Keys.Select(key => groups.Columns[key]) : groups.Columns)
        {
            for (Span<double> rest = column.Cells.Span; !rest.IsEmpty; rest = rest[Math.Min(CellsAtATime, rest.Length)..])
                hash = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(rest[..Math.Min(CellsAtATime, rest.Length)]), (long)hash);
        }

        return hash;
    }
}
