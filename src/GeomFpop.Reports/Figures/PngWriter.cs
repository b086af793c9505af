using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Numerics;

namespace GeomFpop.Reports.Figures;

/// <summary>Writes a figure as a PNG at the 300 dots to the inch that journals ask for. It needs no native library.</summary>
internal static class PngWriter
{
    private const int DotsPerInch = 300;
    private const int SidesOfADot = 12;

    public static void Write(Figure figure, Stream stream)
    {
        var raster = new Raster(figure.Width, figure.Height, DotsPerInch / Figure.UnitsPerInch);
        foreach (Mark mark in figure.Marks)
        {
            foreach (IReadOnlyList<IReadOnlyList<Vector2>> shape in Shapes(mark))
                raster.Fill(shape, mark.Ink);
        }

        using var pixels = new MemoryStream();
        using (var deflate = new ZLibStream(pixels, CompressionLevel.Optimal))
        {
            for (int y = 0; y < raster.Height; y++)
            {
                // Each row starts with its filter, which is none.
                deflate.WriteByte(0);
                deflate.Write(raster.Row(y));
            }
        }

        byte[] dotsPerMetre = BigEndian((uint)Math.Round(DotsPerInch / 0.0254));
        stream.Write([0x89, .. "PNG\r\n\x1a\n"u8]);
        Chunk(stream, "IHDR"u8, [.. BigEndian((uint)raster.Width), .. BigEndian((uint)raster.Height), 8, 2, 0, 0, 0]);
        Chunk(stream, "pHYs"u8, [.. dotsPerMetre, .. dotsPerMetre, 1]);
        Chunk(stream, "IDAT"u8, pixels.ToArray());
        Chunk(stream, "IEND"u8, []);
    }

    /// <summary>What to fill, one shape after another. A shape is closed outlines.</summary>
    private static IEnumerable<IReadOnlyList<IReadOnlyList<Vector2>>> Shapes(Mark mark) => mark switch
    {
        Polygon polygon => [[polygon.Corners]],
        Stroke stroke => [[.. stroke.Points.Zip(stroke.Points.Skip(1)).Where(ends => ends.First != ends.Second)
            .Select(ends => Bar(ends.First, ends.Second, stroke.Width))]],
        Dots dots => dots.Centres.Select(centre => (Vector2[][])[Disc(centre, dots.Radius)]),
        _ => [Typeface.Outlines((Lettering)mark)],
    };

    private static Vector2[] Bar(Vector2 from, Vector2 to, float width)
    {
        Vector2 along = Vector2.Normalize(to - from) * width / 2, across = new(-along.Y, along.X);
        return [from + across, to + across, to - across, from - across];
    }

    private static Vector2[] Disc(Vector2 centre, float radius) => [.. Enumerable.Range(0, SidesOfADot)
        .Select(side =>
            centre + (radius * new Vector2(float.CosPi(2f * side / SidesOfADot), float.SinPi(2f * side / SidesOfADot))))];

    private static byte[] BigEndian(uint number)
    {
        byte[] bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, number);
        return bytes;
    }

    private static void Chunk(Stream stream, ReadOnlySpan<byte> type, byte[] data)
    {
        byte[] body = [.. type, .. data];
        stream.Write([.. BigEndian((uint)data.Length), .. body, .. BigEndian(Crc32.HashToUInt32(body))]);
    }
}
