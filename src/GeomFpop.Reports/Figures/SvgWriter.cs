using System.Numerics;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using GeomFpop.Formats;

namespace GeomFpop.Reports.Figures;

/// <summary>Writes a figure as plain SVG, whose text stays text that a drawing program can edit.</summary>
internal static class SvgWriter
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static void Write(Figure figure, Stream stream) => stream.Write(Encoding.UTF8.GetBytes(ToText(figure)));

    public static string ToText(Figure figure) => Element("svg",
        [
            ("width", $"{figure.Width / Figure.UnitsPerInch:0.##}in"),
            ("height", $"{figure.Height / Figure.UnitsPerInch:0.##}in"),
            ("viewBox", $"0 0 {figure.Width:0.##} {figure.Height:0.##}"), ("role", "img"),
            ("font-family", "Arial, 'Liberation Sans', Helvetica, sans-serif"),
        ],
        Element("title", [], Legal(figure.Title)),
        Element("rect", [("width", "100%"), ("height", "100%"), ("fill", "#ffffff")]),
        figure.Marks.Select(Element)).ToString().ReplaceLineEndings("\n") + "\n";

    private static XElement Element(Mark mark) => mark switch
    {
        Polygon polygon => Element("polygon", [("points", Points(polygon.Corners)), .. Paint("fill", mark.Ink)]),
        Stroke stroke => Element("polyline",
            [("points", Points(stroke.Points)), ("fill", "none"), ("stroke-width", stroke.Width), .. Paint("stroke", mark.Ink)]),
        Dots dots => Element("g", Paint("fill", mark.Ink),
            dots.Centres.Select(at => Element("circle", [("cx", $"{at.X:0.#}"), ("cy", $"{at.Y:0.#}"), ("r", dots.Radius)]))),
        _ => Element((Lettering)mark),
    };

    private static XElement Element(Lettering text) => Element("text",
        [
            ("transform", $"translate({Points([text.At])}){(text.Upward ? " rotate(-90)" : "")}"), ("font-size", text.Size),
            ("text-anchor", text.Anchor.ToString().ToLowerInvariant()), .. Paint("fill", text.Ink),
        ],
        Legal(text.Text));

    private static XElement Element(string name, (string Name, object Value)[] attributes, params object[] content) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)), content);

    private static (string, object)[] Paint(string what, Ink ink) =>
        ink.Opacity < 1 ? [(what, $"#{ink.Rgb:x6}"), ($"{what}-opacity", $"{ink.Opacity:0.##}")] : [(what, $"#{ink.Rgb:x6}")];

    private static string Points(IEnumerable<Vector2> points) =>
        string.Join(' ', points.Select(at => $"{at.X:0.##},{at.Y:0.##}"));

    /// <summary>XML cannot hold every character that a name can.</summary>
    private static string Legal(string text) => string.Concat(UserText.Printable(text).EnumerateRunes()
        .Select(rune => rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) ? Rune.ReplacementChar : rune));
}
