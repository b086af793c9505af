using System.Numerics;

namespace GeomFpop.Reports.Figures;

/// <summary>Pixels of red, green and blue, on which outlines are filled with smooth edges.</summary>
/// <remarks>
/// Each edge adds to a pixel the signed change in cover that it causes there. Summing along a row then gives how much of
/// each pixel is inside, and an outline that runs the other way makes a hole.
/// </remarks>
internal sealed class Raster
{
    private const int Channels = 3;

    /// <summary>Less cover than this comes from rounding, and would not change a pixel's colour.</summary>
    private const float LeastCover = 0.002f;

    private readonly float scale;
    private readonly byte[] pixels;

    /// <summary>The change in cover at each pixel. All are zero between two calls of <see cref="Fill"/>.</summary>
    private readonly float[] changes;

    /// <summary>Makes a white raster, with <paramref name="scale"/> pixels to a unit.</summary>
    public Raster(float width, float height, float scale)
    {
        this.scale = scale;
        Width = (int)Math.Ceiling(width * scale);
        Height = (int)Math.Ceiling(height * scale);
        pixels = new byte[Channels * Width * Height];
        changes = new float[Stride * Height];
        Array.Fill(pixels, byte.MaxValue);
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>A row of changes has two extra cells, which an edge on the right border writes to.</summary>
    private int Stride => Width + 2;

    public ReadOnlySpan<byte> Row(int y) => pixels.AsSpan(Channels * Width * y, Channels * Width);

    public void Fill(IReadOnlyList<IReadOnlyList<Vector2>> outlines, Colour colour)
    {
        var corner = new Vector2(Width, Height);
        Vector2 least = corner;
        Vector2 most = Vector2.Zero;
        foreach (IReadOnlyList<Vector2> outline in outlines)
        {
            for (int i = 0; i < outline.Count; i++)
            {
                Vector2 from = Vector2.Clamp(outline[i] * scale, Vector2.Zero, corner);
                AddEdge(from, Vector2.Clamp(outline[(i + 1) % outline.Count] * scale, Vector2.Zero, corner));
                least = Vector2.Min(least, from);
                most = Vector2.Max(most, from);
            }
        }

        for (int y = (int)least.Y; y < most.Y; y++)
        {
            float cover = 0;
            for (int x = (int)least.X; x <= (int)most.X + 1; x++)
            {
                ref float change = ref changes[(y * Stride) + x];
                cover += change;
                change = 0;
                if (x < Width && Math.Abs(cover) > LeastCover)
                    Blend(Channels * ((y * Width) + x), colour.Rgb, Math.Min(1, Math.Abs(cover)) * colour.Opacity);
            }
        }
    }

    private void AddEdge(Vector2 from, Vector2 to)
    {
        if (from.Y == to.Y)
            return;
        float sign = from.Y < to.Y ? 1 : -1;
        (Vector2 top, Vector2 bottom) = sign > 0 ? (from, to) : (to, from);
        for (int y = (int)top.Y; y < bottom.Y; y++)
        {
            float upper = Math.Max(y, top.Y);
            float lower = Math.Min(y + 1, bottom.Y);
            float left = Math.Min(XAt(upper), XAt(lower));
            float right = Math.Max(XAt(upper), XAt(lower));

            // The part of the edge in a pixel covers what lies to the right of its middle, and all the pixels after.
            for (int x = (int)left; x <= (int)right; x++)
            {
                float start = Math.Max(left, x);
                float end = Math.Min(right, x + 1);
                float height = sign * (lower - upper) * (right > left ? (end - start) / (right - left) : 1);
                float middle = ((start + end) / 2) - x;
                changes[(y * Stride) + x] += height * (1 - middle);
                changes[(y * Stride) + x + 1] += height * middle;
            }
        }

        float XAt(float y) => Math.Clamp(
            top.X + ((bottom.X - top.X) * (y - top.Y) / (bottom.Y - top.Y)), Math.Min(top.X, bottom.X),
            Math.Max(top.X, bottom.X));
    }

    private void Blend(int pixel, int rgb, float opacity)
    {
        for (int channel = 0; channel < Channels; channel++)
        {
            int target = (rgb >> (16 - (8 * channel))) & 0xff;
            ref byte value = ref pixels[pixel + channel];
            value = (byte)(value + ((target - value) * opacity) + 0.5f);
        }
    }
}
