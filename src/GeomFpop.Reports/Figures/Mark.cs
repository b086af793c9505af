using System.Numerics;

namespace GeomFpop.Reports.Figures;

/// <summary>One thing that a figure shows. <see cref="SvgWriter"/> and <see cref="PngWriter"/> both draw every kind.</summary>
internal abstract record Mark(Colour Colour);

/// <summary>A filled shape with straight sides.</summary>
internal sealed record Polygon(IReadOnlyList<Vector2> Corners, Colour Colour) : Mark(Colour);

/// <summary>A line through points, with flat ends.</summary>
internal sealed record Polyline(IReadOnlyList<Vector2> Points, float Width, Colour Colour) : Mark(Colour);

/// <summary>Discs of one size. Each is painted separately, so translucent ones are darker where they overlap.</summary>
internal sealed record Dots(IReadOnlyList<Vector2> Centres, float Radius, Colour Colour) : Mark(Colour);

/// <summary>One line of text, with its baseline through a point.</summary>
internal sealed record TextMark(string Text, Vector2 At, TextAnchor Anchor, float Size, Colour Colour) : Mark(Colour)
{
    /// <summary>In a figure's units, this size is eight points.</summary>
    public const float DefaultSize = 11;

    /// <summary>Whether it reads from the bottom up.</summary>
    public bool Upward { get; init; }
}

/// <summary>Which part of a text lies at its point. The names are those of SVG's text-anchor.</summary>
internal enum TextAnchor
{
    Start,
    Middle,
    End,
}
