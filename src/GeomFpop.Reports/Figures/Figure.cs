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

    public void AddRectangle(float left, float top, float right, float bottom, Colour colour) =>
        Marks.Add(new Polygon([new(left, top), new(right, top), new(right, bottom), new(left, bottom)], colour));

    public void AddLine(float x1, float y1, float x2, float y2, float width, Colour colour) =>
        Marks.Add(new Polyline([new(x1, y1), new(x2, y2)], width, colour));

    public void AddText(string text, float x, float y, TextAnchor anchor = TextAnchor.Start, float size = TextMark.DefaultSize) =>
        Marks.Add(new TextMark(text, new(x, y), anchor, size, Colour.Text));

    /// <summary>Adds text that reads from the bottom up and is centred on a point, as the title of a vertical axis is.</summary>
    public void AddUpwardText(string text, float x, float y, float size = TextMark.DefaultSize) =>
        Marks.Add(new TextMark(text, new(x, y), TextAnchor.Middle, size, Colour.Text) { Upward = true });
}
