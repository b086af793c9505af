using System.Diagnostics;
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

    public static string ToText(Figure figure)
    {
        (string, object)[] attributes =
        [
            ("width", $"{figure.Width / Figure.UnitsPerInch:0.##}in"),
            ("height", $"{figure.Height / Figure.UnitsPerInch:0.##}in"),
            ("viewBox", $"0 0 {figure.Width:0.##} {figure.Height:0.##}"),
            ("role", "img"),
            ("font-family", "Arial, 'Liberation Sans', Helvetica, sans-serif"),
        ];
        XElement title = Element("title", [], XmlText(figure.Title));
        XElement background = Element("rect", [("width", "100%"), ("height", "100%"), .. Paint("fill", Colour.White)]);
        XElement svg = Element("svg", attributes, title, background, figure.Marks.Select(ElementOf));
        return svg.ToString().ReplaceLineEndings("\n") + "\n";
    }

    private static XElement ElementOf(Mark mark) => mark switch
    {
        Polygon polygon => Element("polygon", [("points", Points(polygon.Corners)), .. Paint("fill", mark.Colour)]),
        Polyline line => Element("polyline",
            [("points", Points(line.Points)), ("fill", "none"), ("stroke-width", line.Width), .. Paint("stroke", mark.Colour)]),
        Dots dots => Element("g", Paint("fill", mark.Colour), dots.Centres.Select(centre => Circle(centre, dots.Radius))),
        TextMark text => Text(text),
        _ => throw new UnreachableException(),
    };

    private static XElement Circle(Vector2 centre, float radius) =>
        Element("circle", [("cx", $"{centre.X:0.#}"), ("cy", $"{centre.Y:0.#}"), ("r", radius)]);

    private static XElement Text(TextMark text)
    {
        (string, object)[] attributes =
        [
            ("transform", $"translate({Points([text.At])}){(text.Upward ? " rotate(-90)" : "")}"),
            ("font-size", text.Size),
            ("text-anchor", text.Anchor.ToString().ToLowerInvariant()),
            .. Paint("fill", text.Colour),
        ];
        return Element("text", attributes, XmlText(text.Text));
    }

    private static XElement Element(string name, (string Name, object Value)[] attributes, params object[] content) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)), content);

    /// <summary>The attributes that give a colour to a part, which is "fill" or "stroke".</summary>
    private static (string, object)[] Paint(string part, Colour colour)
    {
        string hex = $"#{colour.Rgb:x6}";
        return colour.Opacity < 1 ? [(part, hex), ($"{part}-opacity", $"{colour.Opacity:0.##}")] : [(part, hex)];
    }

    private static string Points(IEnumerable<Vector2> points) =>
        string.Join(' ', points.Select(at => $"{at.X:0.##},{at.Y:0.##}"));

    /// <summary>Replaces the characters that a name can hold but XML cannot.</summary>
    private static string XmlText(string text) => string.Concat(UserText.Printable(text).EnumerateRunes()
        .Select(rune => rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) ? Rune.ReplacementChar : rune));
}
