using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>The rows of a delimited text. A quoted cell may run over several lines.</summary>
internal sealed class TextRows(Reading reading, TextInput text, Delimiter delimiter) : TableRows
{
    private readonly CellSplitter cells = new(delimiter);
    private bool comment, quoted;

    public TextInput Text => text;

    public Delimiter Delimiter => delimiter;

    public byte Symbol => cells.Symbol;

    /// <summary>A column of dates whose times stand apart only because spaces separate the cells; or -1.</summary>
    public int SplitMoment { get; set; } = -1;

    /// <summary>The name on the latest <c>track</c> line, if there was one.</summary>
    public string? Track { get; private set; }

    public override int Count => cells.Count;

    public override bool IsComment => comment;

    /// <summary>In a table of one column, pandas writes a missing value as <c>""</c>.</summary>
    public override bool IsBlank => base.IsBlank && !(quoted && Count == 1);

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
        (comment, quoted) = (StartsComment(line.TrimStart(" \t"u8)), line is [(byte)'"', ..]);
        cells.Split(line);
        while (cells.IsOpen && !comment)
        {
            if (!text.TryReadLine(out line) || !cells.Continue(line) || cells.Length > Limits.LineBytes)
                throw reading.ErrorAt(Line, "a quote opens here and is not closed at the end of a cell. Close it or remove it.");
        }

        if (cells.Count > Limits.Columns)
            throw reading.ErrorAt(Line, Limits.TooManyColumns);
        if (SplitMoment >= 0 && SplitMoment + 1 < cells.Count)
            cells.JoinWithNext(SplitMoment);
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
