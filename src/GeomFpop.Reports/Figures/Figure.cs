using System.Numerics;

namespace GeomFpop.Reports.Figures;

/// <summary>
/// A drawing on white, which can be written as SVG or as PNG. It is measured in hundredths of an inch from its top left
/// corner, and later marks cover earlier ones.
/// </summary>
internal sealed record Figure(string Title, float Width, float Height)
{
    public const float UnitsPerInch = 100;

    public List<Mark> Marks { get; } = [];

    public static bool IsPng(string path) => path.EndsWith(".png", StringComparison.OrdinalIgnoreCase);

    public static bool IsSvg(string path) => path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase);

    public void Box(float left, float top, float right, float bottom, Ink ink) =>
        Marks.Add(new Polygon([new(left, top), new(right, top), new(right, bottom), new(left, bottom)], ink));

    public void Rule(float x1, float y1, float x2, float y2, float width, Ink ink) =>
        Marks.Add(new Stroke([new(x1, y1), new(x2, y2)], width, ink));

    public void Text(string text, float x, float y, Anchor anchor = Anchor.Start, float size = Lettering.UsualSize) =>
        Marks.Add(new Lettering(text, new(x, y), anchor, size, Ink.Text));
}

/// <summary>A colour as 0xRRGGBB. The named hues are Okabe and Ito's, which colour-blind readers tell apart.</summary>
internal readonly record struct Ink(int Rgb, float Opacity = 1)
{
    public static Ink Text => new(0x1b2430);

    public static Ink Grid => new(0xdde2e8);

    public static Ink Shade => new(0xf1f3f6);

    public static Ink Blue => new(0x0072b2);

    public static Ink Vermilion => new(0xd55e00);

    public static Ink Green => new(0x009e73);

    public static Ink Orange => new(0xe69f00);

    public static Ink Purple => new(0xcc79a7);

    public static Ink Sky => new(0x56b4e9);
}

internal abstract record Mark(Ink Ink);

internal sealed record Polygon(IReadOnlyList<Vector2> Corners, Ink Ink) : Mark(Ink);

/// <summary>A line through points, with flat ends.</summary>
internal sealed record Stroke(IReadOnlyList<Vector2> Points, float Width, Ink Ink) : Mark(Ink);

/// <summary>Discs. Where they overlap, their ink adds up.</summary>
internal sealed record Dots(IReadOnlyList<Vector2> Centres, float Radius, Ink Ink) : Mark(Ink);

/// <summary>One line of text, with its baseline through a point.</summary>
internal sealed record Lettering(string Text, Vector2 At, Anchor Anchor, float Size, Ink Ink) : Mark(Ink)
{
    /// <summary>Eight points.</summary>
    public const float UsualSize = 11;

    /// <summary>Whether it reads from the bottom up.</summary>
    public bool Upward { get; init; }
}

internal enum Anchor
{
    Start,
    Middle,
    End,
}
