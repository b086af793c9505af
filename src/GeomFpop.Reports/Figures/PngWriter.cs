using System.Buffers.Binary;
using System.Diagnostics;
using System.IO.Compression;
using System.IO.Hashing;
using System.Numerics;

namespace GeomFpop.Reports.Figures;

/// <summary>Writes a figure as a PNG at the 300 dots to the inch that journals ask for. It needs no native library.</summary>
internal static class PngWriter
{
    private const int DotsPerInch = 300;
    private const double MetresPerInch = 0.0254;
    private const int SidesOfADot = 12;

    // These are values of fields in the PNG specification.
    private const byte BitsPerChannel = 8;
    private const byte RgbColourType = 2;
    private const byte DeflateCompression = 0;
    private const byte AdaptiveFiltering = 0;
    private const byte NoInterlace = 0;
    private const byte UnfilteredRow = 0;
    private const byte UnitIsMetre = 1;

    public static void Write(Figure figure, Stream stream)
    {
        var raster = new Raster(figure.Width, figure.Height, DotsPerInch / Figure.UnitsPerInch);
        foreach (Mark mark in figure.Marks)
        {
            foreach (IReadOnlyList<IReadOnlyList<Vector2>> shape in Shapes(mark))
                raster.Fill(shape, mark.Colour);
        }

        byte[] size = [.. BigEndian((uint)raster.Width), .. BigEndian((uint)raster.Height)];
        byte[] dotsPerMetre = BigEndian((uint)Math.Round(DotsPerInch / MetresPerInch));
        stream.Write([0x89, .. "PNG\r\n\x1a\n"u8]);
        WriteChunk(stream, "IHDR"u8,
            [.. size, BitsPerChannel, RgbColourType, DeflateCompression, AdaptiveFiltering, NoInterlace]);
        WriteChunk(stream, "pHYs"u8, [.. dotsPerMetre, .. dotsPerMetre, UnitIsMetre]);
        WriteChunk(stream, "IDAT"u8, CompressRows(raster));
        WriteChunk(stream, "IEND"u8, []);
    }

    private static byte[] CompressRows(Raster raster)
    {
        using var compressed = new MemoryStream();
        using (var deflate = new ZLibStream(compressed, CompressionLevel.Optimal))
        {
            for (int y = 0; y < raster.Height; y++)
            {
                deflate.WriteByte(UnfilteredRow);
                deflate.Write(raster.Row(y));
            }
        }

        return compressed.ToArray();
    }

    /// <summary>The shapes that make up a mark. Each is a list of closed outlines that are filled together.</summary>
    private static IEnumerable<IReadOnlyList<IReadOnlyList<Vector2>>> Shapes(Mark mark) => mark switch
    {
        Polygon polygon => [[polygon.Corners]],
        Polyline line => [[.. Rectangles(line)]],
        Dots dots => dots.Centres.Select(centre => (Vector2[][])[Disc(centre, dots.Radius)]),
        TextMark text => [Typeface.Outlines(text)],
        _ => throw new UnreachableException(),
    };

    /// <summary>A rectangle for each straight part of a line.</summary>
    private static IEnumerable<Vector2[]> Rectangles(Polyline line)
    {
        foreach ((Vector2 from, Vector2 to) in line.Points.Zip(line.Points.Skip(1)))
        {
            if (from == to)
                continue;
            Vector2 along = Vector2.Normalize(to - from) * line.Width / 2;
            var across = new Vector2(-along.Y, along.X);
            yield return [from + across, to + across, to - across, from - across];
        }
    }

    private static Vector2[] Disc(Vector2 centre, float radius)
    {
        var corners = new Vector2[SidesOfADot];
        for (int side = 0; side < SidesOfADot; side++)
        {
            float halfTurns = 2f * side / SidesOfADot;
            corners[side] = centre + (radius * new Vector2(float.CosPi(halfTurns), float.SinPi(halfTurns)));
        }

        return corners;
    }

    private static byte[] BigEndian(uint number)
    {
        byte[] bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, number);
        return bytes;
    }

    private static void WriteChunk(Stream stream, ReadOnlySpan<byte> type, byte[] data)
    {
        byte[] body = [.. type, .. data];
        stream.Write([.. BigEndian((uint)data.Length), .. body, .. BigEndian(Crc32.HashToUInt32(body))]);
    }
}
