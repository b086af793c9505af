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
    private static readonly FontFamily Family = new FontCollection().Add(Resources.Open("LiberationSans-Regular.ttf"));

    public static float Width(string text, float size = Lettering.UsualSize) => text.Length == 0 ? 0
        : TextMeasurer.MeasureAdvance(UserText.Printable(text), new TextOptions(Family.CreateFont(size))).Width;

    /// <summary>The text or, if it is too wide, its start and an ellipsis.</summary>
    public static string Fitted(string text, float width, float size = Lettering.UsualSize)
    {
        // No letter is narrower than a sixth of its size.
        string[] letters = [.. text.EnumerateRunes().Take((int)(6 * width / size) + 1).Select(rune => rune.ToString())];
        string fitted = string.Concat(letters);
        for (int count = letters.Length - 1; count > 0 && Width(fitted, size) > width; count--)
            fitted = string.Concat(letters[..count]) + "…";
        return fitted;
    }

    public static IReadOnlyList<IReadOnlyList<Vector2>> Outlines(Lettering text)
    {
        Font font = Family.CreateFont(text.Size);
        var pen = new Pen();
        TextRenderer.RenderTextTo(pen, UserText.Printable(text.Text), new TextOptions(font));

        // The library's origin is the top of the line. The foot of an H shows where its baseline is.
        var gauge = new Pen();
        TextRenderer.RenderTextTo(gauge, "H", new TextOptions(font));
        Matrix3x2 place = Matrix3x2.CreateTranslation(
                -Width(text.Text, text.Size) * (int)text.Anchor / 2, -gauge.Outlines[0].Max(point => point.Y))
            * Matrix3x2.CreateRotation(text.Upward ? -MathF.PI / 2 : 0) * Matrix3x2.CreateTranslation(text.At);
        return [.. pen.Outlines.Select(outline => outline.ConvertAll(point => Vector2.Transform(point, place)))];
    }

    /// <summary>Follows the letters' curves in short straight steps.</summary>
    private sealed class Pen : IGlyphRenderer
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
                float t = (float)step / StepsOfACurve, u = 1 - t;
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
