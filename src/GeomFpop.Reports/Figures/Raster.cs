using System.Numerics;

namespace GeomFpop.Reports.Figures;

/// <summary>Pixels of red, green and blue, on which outlines are filled with smooth edges.</summary>
/// <remarks>
/// Each edge adds to a pixel the signed change in cover that it causes there. Summing along a row then gives how much of
/// each pixel is inside, and an outline that runs the other way makes a hole.
/// </remarks>
internal sealed class Raster
{
    private readonly float scale;
    private readonly byte[] pixels;
    private readonly float[] changes;

    /// <summary>Makes a white one, with <paramref name="scale"/> pixels to a unit.</summary>
    public Raster(float width, float height, float scale)
    {
        (Width, Height, this.scale) = ((int)Math.Ceiling(width * scale), (int)Math.Ceiling(height * scale), scale);
        pixels = new byte[3 * Width * Height];
        changes = new float[Stride * Height];
        Array.Fill(pixels, byte.MaxValue);
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>An edge on the right border still has two cells to write to.</summary>
    private int Stride => Width + 2;

    public ReadOnlySpan<byte> Row(int y) => pixels.AsSpan(3 * Width * y, 3 * Width);

    public void Fill(IReadOnlyList<IReadOnlyList<Vector2>> outlines, Ink ink)
    {
        Vector2 corner = new(Width, Height), least = corner, most = Vector2.Zero;
        foreach (IReadOnlyList<Vector2> outline in outlines)
        {
            for (int i = 0; i < outline.Count; i++)
            {
                Vector2 from = Vector2.Clamp(outline[i] * scale, Vector2.Zero, corner);
                AddEdge(from, Vector2.Clamp(outline[(i + 1) % outline.Count] * scale, Vector2.Zero, corner));
                (least, most) = (Vector2.Min(least, from), Vector2.Max(most, from));
            }
        }

        for (int y = (int)least.Y; y < most.Y; y++)
        {
            float cover = 0;
            for (int x = (int)least.X; x <= (int)most.X + 1; x++)
            {
                ref float change = ref changes[(y * Stride) + x];
                (cover, change) = (cover + change, 0);
                if (x < Width && Math.Abs(cover) > 0.002f)
                    Blend(3 * ((y * Width) + x), ink.Rgb, Math.Min(1, Math.Abs(cover)) * ink.Opacity);
            }
        }
    }

    private void AddEdge(Vector2 from, Vector2 to)
    {
        float sign = from.Y < to.Y ? 1 : -1;
        (Vector2 top, Vector2 bottom) = sign > 0 ? (from, to) : (to, from);
        for (int y = (int)top.Y; y < bottom.Y && top.Y < bottom.Y; y++)
        {
            (float upper, float lower) = (Math.Max(y, top.Y), Math.Min(y + 1, bottom.Y));
            (float left, float right) = (Math.Min(XAt(upper), XAt(lower)), Math.Max(XAt(upper), XAt(lower)));

            // The piece of the edge in each pixel covers what lies right of its middle, and all the pixels after.
            for (int x = (int)left; x <= (int)right; x++)
            {
                (float start, float end) = (Math.Max(left, x), Math.Min(right, x + 1));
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
        for (int channel = 0; channel < 3; channel++)
        {
            ref byte value = ref pixels[pixel + channel];
            value = (byte)(value + ((((rgb >> (16 - (8 * channel))) & 255) - value) * opacity) + 0.5f);
        }
    }
}
