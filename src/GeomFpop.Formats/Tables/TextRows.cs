using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>The rows of a delimited text. A quoted cell may run over several lines.</summary>
internal sealed class TextRows(ReadContext context, TextInput text, Delimiter delimiter) : TableRows
{
    private readonly CellSplitter cells = new(delimiter);
    private bool isComment;
    private bool startsWithQuote;

    public TextInput Input => text;

    public Delimiter Delimiter => delimiter;

    public byte DelimiterByte => cells.DelimiterByte;

    /// <summary>A column of dates whose times fall in the next cell, because spaces separate the cells; or -1.</summary>
    public int SplitDateColumn { get; set; } = -1;

    /// <summary>The name on the latest <c>track</c> line, if there was one.</summary>
    public string? Track { get; private set; }

    public override TextRows Text => this;

    public override int Count => cells.Count;

    public override bool IsComment => isComment;

    /// <summary>In a table of one column, pandas writes a missing value as <c>""</c>.</summary>
    public override bool IsBlank => base.IsBlank && !(startsWithQuote && Count == 1);

    public override ReadOnlySpan<byte> this[int cell] => cells[cell];

    public override bool Next()
    {
        ReadOnlySpan<byte> line;
        do
        {
            if (!text.TryReadLine(out line))
                return false;
            Track = TrackLine.Name(line) ?? Track;
        }
        while (TrackLine.Is(line));

        Line = text.Line;
        isComment = StartsComment(line.TrimStart(" \t"u8));
        startsWithQuote = line is [(byte)'"', ..];
        cells.Split(line);
        while (cells.HasOpenQuote && !isComment)
        {
            if (!text.TryReadLine(out line) || !cells.Continue(line) || cells.Length > Limits.LineBytes)
                throw context.ErrorAt(Line, "a quote opens here and is not closed at the end of a cell. Close it or remove it.");
        }

        if (cells.Count > Limits.Columns)
            throw context.ErrorAt(Line, Limits.TooManyColumns);
        if (SplitDateColumn >= 0 && SplitDateColumn + 1 < cells.Count)
            cells.JoinWithNext(SplitDateColumn);
        return true;
    }

    public override void Rewind(long line)
    {
        text.Rewind(0);
        Track = null;
        while (text.Line < line && text.TryReadLine(out ReadOnlySpan<byte> skipped))
            Track = TrackLine.Name(skipped) ?? Track;
    }

    public override string Decode(ReadOnlySpan<byte> name) => text.Decode(name);

    public override void Dispose() => text.Dispose();
}
