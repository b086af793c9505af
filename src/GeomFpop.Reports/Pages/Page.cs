using GeomFpop.Reports.Figures;

namespace GeomFpop.Reports.Pages;

/// <summary>
/// What a report shows, as plain data. <see cref="PageWriter"/> makes one HTML file of it, whose script draws each block.
/// No text in it is ever read as markup.
/// </summary>
internal sealed record Page(string Title, string Subtitle, IReadOnlyList<Section> Sections)
{
    /// <summary>Bulk numbers, which blocks refer to by index.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public PackShelf Packs { get; init; } = new();
}

/// <summary>A headed part of the page, with a link in its top bar.</summary>
internal sealed record Section(string Title, IReadOnlyList<Block> Blocks);

/// <summary>Something to draw. Web/main.js has a function for each kind.</summary>
internal abstract record Block
{
    public string Kind => GetType().Name;
}

internal sealed record Paragraph(string Text, Tone Tone = Tone.Plain) : Block;

/// <summary>Headline figures, side by side.</summary>
internal sealed record Tiles(IReadOnlyList<Fact> Items) : Block;

/// <summary>Names and values, in columns.</summary>
internal sealed record Facts(IReadOnlyList<Fact> Items) : Block;

internal sealed record Fact(string Name, string Value, Tone Tone = Tone.Plain);

/// <summary>Lines under a heading that folds them away. Warnings and errors start unfolded.</summary>
internal sealed record Listing(string Title, IReadOnlyList<string> Lines, Tone Tone = Tone.Plain) : Block;

/// <summary>A sortable table. A long one also gets a search box and pages.</summary>
/// <param name="Title">Its heading.</param>
/// <param name="Columns">Its columns.</param>
/// <param name="Rows">Each cell is text, a number or null.</param>
internal sealed record Table(string Title, IReadOnlyList<Column> Columns, IReadOnlyList<object?[]> Rows) : Block;

internal sealed record Column(string Title, CellStyle Style = CellStyle.Number);

/// <summary>Charts in a grid. Lines of the same name have the same colour and marker in all of them.</summary>
internal sealed record Charts(IReadOnlyList<Chart> Panels) : Block;

internal sealed record Chart(string Title, Axis X, Axis Y, IReadOnlyList<Line> Lines)
{
    /// <summary>A stretch of the x axis to shade.</summary>
    public Band? Band { get; init; }
}

/// <param name="Label">What is measured, with its unit.</param>
/// <param name="Log">Whether the scale is logarithmic. It leaves out values that are not above 0.</param>
internal sealed record Axis(string Label, bool Log = false);

/// <summary>Points in any order of x. A point whose y is NaN is left out.</summary>
internal sealed record Line(string Name, double[] X, double[] Y, LineStyle Style = LineStyle.Points);

internal sealed record Band(string Label, double From, double To);

/// <summary>A drawing, on white in both themes.</summary>
/// <param name="Svg">As <see cref="SvgWriter"/> writes it. The page shows it as an image, in which no script can run.</param>
/// <param name="Caption">Shown below it, and read out in its place.</param>
internal sealed record Picture(string Svg, string Caption) : Block
{
    public static Picture Of(Figure figure, string caption) => new(SvgWriter.ToText(figure), caption);
}

internal enum Tone
{
    Plain,
    Good,
    Warning,
    Error,
}

internal enum CellStyle
{
    Text,

    /// <summary>Sentences, which wrap and keep their line ends.</summary>
    Prose,
    Number,

    /// <summary>A number, with a bar as long as its share of the column's greatest.</summary>
    Bar,
}

internal enum LineStyle
{
    /// <summary>A line with a marker at each point.</summary>
    Points,
    Solid,
    Dashed,

    /// <summary>Each y holds until the next x.</summary>
    Steps,
}
