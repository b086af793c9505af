using System.Numerics;
using GeomFpop.Formats;
using SixLabors.Fonts;

namespace GeomFpop.Reports.Figures;

/// <summary>
/// Liberation Sans, which is built in so that a figure is the same on a machine with no fonts. Its letters are as wide as
/// Arial's, so what is measured here also holds for an SVG.
/// </summary>
internal static class Typeface
{
    private static readonly FontFamily Family = new FontCollection().Add(EmbeddedFiles.Open("LiberationSans-Regular.ttf"));

    public static float Width(string text, float size = TextMark.DefaultSize) => text.Length == 0 ? 0
        : TextMeasurer.MeasureAdvance(UserText.Printable(text), new TextOptions(Family.CreateFont(size))).Width;

    /// <summary>The text or, if it is too wide, its start and an ellipsis.</summary>
    public static string ShortenToFit(string text, float width, float size = TextMark.DefaultSize)
    {
        // No letter is narrower than a sixth of its size.
        string[] letters = [.. text.EnumerateRunes().Take((int)(6 * width / size) + 1).Select(rune => rune.ToString())];
        string fitted = string.Concat(letters);
        for (int count = letters.Length - 1; count > 0 && Width(fitted, size) > width; count--)
            fitted = string.Concat(letters[..count]) + "…";
        return fitted;
    }

    /// <summary>The closed outlines of a text's letters, at their place in the figure.</summary>
    public static IReadOnlyList<IReadOnlyList<Vector2>> Outlines(TextMark text)
    {
        Font font = Family.CreateFont(text.Size);
        float width = Width(text.Text, text.Size);
        float anchorX = text.Anchor switch { TextAnchor.Start => 0, TextAnchor.Middle => width / 2, _ => width };

        // The library's origin is the top of the line. The foot of an H shows where its baseline is.
        float baseline = Trace("H", font)[0].Max(point => point.Y);
        Matrix3x2 place = Matrix3x2.CreateTranslation(-anchorX, -baseline)
            * Matrix3x2.CreateRotation(text.Upward ? -MathF.PI / 2 : 0)
            * Matrix3x2.CreateTranslation(text.At);
        List<List<Vector2>> outlines = Trace(UserText.Printable(text.Text), font);
        return outlines.ConvertAll(outline => outline.ConvertAll(point => Vector2.Transform(point, place)));
    }

    private static List<List<Vector2>> Trace(string text, Font font)
    {
        var tracer = new OutlineTracer();
        TextRenderer.RenderTextTo(tracer, text, new TextOptions(font));
        return tracer.Outlines;
    }

    /// <summary>Follows the letters' curves in short straight steps.</summary>
    private sealed class OutlineTracer : IGlyphRenderer
    {
        private const int StepsOfACurve = 6;

        public List<List<Vector2>> Outlines { get; } = [];

        public void MoveTo(Vector2 point) => Outlines.Add([point]);

        public void LineTo(Vector2 point) => Outlines[^1].Add(point);

        public void QuadraticBezierTo(Vector2 secondControlPoint, Vector2 point) => CubicBezierTo(
            Vector2.Lerp(Outlines[^1][^1], secondControlPoint, 2f / 3), Vector2.Lerp(point, secondControlPoint, 2f / 3), point);

        public void CubicBezierTo(Vector2 secondControlPoint, Vector2 thirdControlPoint, Vector2 point)
        {
            Vector2 start = Outlines[^1][^1];
            for (int step = 1; step <= StepsOfACurve; step++)
            {
                float t = (float)step / StepsOfACurve;
                float u = 1 - t;
                LineTo((u * u * u * start) + (3 * u * t * ((u * secondControlPoint) + (t * thirdControlPoint)))
                    + (t * t * t * point));
            }
        }

        public bool BeginGlyph(in FontRectangle bounds, in GlyphRendererParameters parameters) => true;

        public TextDecorations EnabledDecorations() => TextDecorations.None;

        public void BeginText(in FontRectangle bounds) { }

        public void BeginFigure() { }

        public void EndFigure() { }

        public void EndGlyph() { }

        public void EndText() { }

        public void SetDecoration(TextDecorations textDecorations, Vector2 start, Vector2 end, float thickness) { }
    }
}
