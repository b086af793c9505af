using System.Text.Json.Serialization;
using GeomFpop.Reports.Figures;

namespace GeomFpop.Reports.Pages;

/// <summary>
/// What a report shows, as plain data. <see cref="PageWriter"/> makes one HTML file of it, whose script draws each block.
/// No text in it is ever read as markup.
/// </summary>
internal sealed record Page(string Title, string Subtitle, IReadOnlyList<Section> Sections)
{
    /// <summary>Bulk numbers, which blocks refer to by index.</summary>
    [JsonIgnore]
    public PagePacks Packs { get; init; } = new();
}

/// <summary>A headed part of the page, with a link in its top bar.</summary>
internal sealed record Section(string Title, IReadOnlyList<Block> Blocks);

/// <summary>Something that a section shows. Web/main.js has a case for each kind.</summary>
/// <remarks>The script reads the names of these types and of their properties. Web/model.d.ts repeats them.</remarks>
internal abstract record Block
{
    public string Kind => GetType().Name;
}

/// <summary>Running text. Any tone but the plain one sets it off as a note.</summary>
internal sealed record Paragraph(string Text, Tone Tone = Tone.Plain) : Block;

/// <summary>Headline figures, side by side.</summary>
internal sealed record Tiles(IReadOnlyList<Fact> Items) : Block;

/// <summary>Names and values, in columns.</summary>
internal sealed record Facts(IReadOnlyList<Fact> Items) : Block;

/// <summary>A value with its name.</summary>
internal sealed record Fact(string Name, string Value, Tone Tone = Tone.Plain);

/// <summary>Lines under a heading that folds them away. Warnings and errors start unfolded.</summary>
internal sealed record Listing(string Title, IReadOnlyList<string> Lines, Tone Tone = Tone.Plain) : Block;

/// <summary>A sortable table. A long one also gets a search box and pages.</summary>
/// <param name="Title">Its heading.</param>
/// <param name="Columns">Its columns.</param>
/// <param name="Rows">Each cell is text, a number or null.</param>
internal sealed record Table(string Title, IReadOnlyList<TableColumn> Columns, IReadOnlyList<object?[]> Rows) : Block
{
    /// <summary>How many rows are shown at once.</summary>
    public int PageSize { get; init; } = 20;
}

/// <summary>A column's heading, and how its cells are shown.</summary>
internal sealed record TableColumn(string Title, CellStyle Style = CellStyle.Number);

/// <summary>A drawing, on white in both themes.</summary>
/// <param name="Svg">The drawing's text. The page shows it as an image, in which no script can run.</param>
/// <param name="Caption">The text below it, which a screen reader also says in its place.</param>
internal sealed record Picture(string Svg, string Caption) : Block
{
    public static Picture Of(Figure figure, string caption) => new(SvgWriter.ToText(figure), caption);
}

/// <summary>Whether a text is good or bad news, which decides its colour.</summary>
internal enum Tone
{
    Plain,
    Good,
    Warning,
    Error,
}

/// <summary>How the cells of a table's column are shown and sorted.</summary>
internal enum CellStyle
{
    Text,

    /// <summary>Sentences, which wrap and keep their line ends.</summary>
    Prose,
    Number,

    /// <summary>A number, with a bar as long as its share of the column's greatest.</summary>
    Bar,

    /// <summary>A number above 0, with a bar on a logarithmic scale.</summary>
    LogBar,
}
