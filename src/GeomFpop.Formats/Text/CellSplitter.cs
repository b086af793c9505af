using static GeomFpop.Formats.Text.Characters;

namespace GeomFpop.Formats.Text;

/// <summary>Splits lines into trimmed, unquoted cells. It allocates only to grow.</summary>
internal sealed class CellSplitter(Delimiter delimiter)
{
    /// <summary>The text of all the cells, with nothing between them.</summary>
    private byte[] text = new byte[256];

    /// <summary>Where each cell ends in <see cref="text"/>.</summary>
    private int[] ends = new int[16];
    private int length;

    /// <summary>The byte between cells. A space stands for any run of spaces and tabs.</summary>
    public byte DelimiterByte { get; } = delimiter switch
    {
        Delimiter.Tab => (byte)'\t',
        Delimiter.Comma => (byte)',',
        Delimiter.Semicolon => (byte)';',
        Delimiter.Pipe => (byte)'|',
        _ => (byte)' ',
    };

    /// <summary>The number of cells. Splitting stops just past <see cref="Limits.Columns"/>.</summary>
    public int Count { get; private set; }

    /// <summary>Whether the last cell's quote is still open, so that it goes on in the next line.</summary>
    public bool HasOpenQuote { get; private set; }

    /// <summary>The bytes in all the cells.</summary>
    public int Length => length;

    public ReadOnlySpan<byte> this[int cell] => Trim(text.AsSpan((cell == 0 ? 0 : ends[cell - 1])..ends[cell]));

    /// <summary>Removes spaces, tabs and no-break spaces from both ends.</summary>
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> cell)
    {
        while (cell is [(byte)' ' or (byte)'\t' or NoBreakSpace, ..] or [NoBreakSpacePrefix, NoBreakSpace, ..])
            cell = cell[(cell[0] == NoBreakSpacePrefix ? 2 : 1)..];

        // After any other byte that is not ASCII, the byte of a no-break space may be the end of a letter in UTF-8.
        while (cell is [.., (byte)' ' or (byte)'\t'] or [.., NoBreakSpacePrefix or < FirstNonAscii, NoBreakSpace])
            cell = cell[..^(cell is [.., NoBreakSpacePrefix, NoBreakSpace] ? 2 : 1)];
        return cell;
    }

    public void Split(ReadOnlySpan<byte> line)
    {
        Count = 0;
        length = 0;
        HasOpenQuote = false;
        SplitRest(line);
    }

    /// <summary>Adds a line to the cell whose quote is open. Returns false if the quote closes in the middle of a cell.</summary>
    public bool Continue(ReadOnlySpan<byte> line)
    {
        Count--;
        Append("\n"u8);
        int end = TakeQuoted(line);
        EndCell();
        if (end >= 0 && end < line.Length)
            SplitRest(line[(end + 1)..]);
        return end >= 0;
    }

    /// <summary>Makes one cell of two, with a space between them.</summary>
    public void JoinWithNext(int cell)
    {
        Append(" "u8);
        text.AsSpan(ends[cell]..(length - 1)).CopyTo(text.AsSpan(ends[cell] + 1));
        text[ends[cell]] = (byte)' ';
        Count--;
        for (int i = cell; i < Count; i++)
            ends[i] = ends[i + 1] + 1;
    }

    private void SplitRest(ReadOnlySpan<byte> line)
    {
        bool splitsAtSpaces = delimiter == Delimiter.Space;
        while (Count <= Limits.Columns)
        {
            while (line is [(byte)' ', ..] || (line is [(byte)'\t', ..] && delimiter != Delimiter.Tab))
                line = line[1..];
            if (splitsAtSpaces && line.IsEmpty)
                return;
            int start = length;
            int end = line is [(byte)'"', ..] && TakeQuoted(line[1..]) is >= 0 and int taken ? taken + 1 : -1;
            if (end < 0)
            {
                // The cell has no quotes, or they do not enclose all of it and so are part of its text.
                length = start;
                end = splitsAtSpaces ? line.IndexOfAny((byte)' ', (byte)'\t') : line.IndexOf(DelimiterByte);
                end = end < 0 ? line.Length : end;
                Append(line[..end]);
            }

            EndCell();
            if (end == line.Length)
                return;
            line = line[(end + 1)..];
        }
    }

    /// <summary>
    /// Takes the text after an opening quote, and returns the offset of the delimiter or line end that follows the cell.
    /// Returns -1 if other text follows the closing quote.
    /// </summary>
    private int TakeQuoted(ReadOnlySpan<byte> line)
    {
        int at = 0;
        while (true)
        {
            int quote = line[at..].IndexOf((byte)'"');
            HasOpenQuote = quote < 0;
            Append(HasOpenQuote ? line[at..] : line.Slice(at, quote));
            if (HasOpenQuote)
                return line.Length;
            at += quote + 1;
            if (line[at..] is [(byte)'"', ..])
            {
                // Two quotes stand for one.
                Append(line.Slice(at, 1));
                at++;
                continue;
            }

            while (at < line.Length && line[at] == ' ' && delimiter != Delimiter.Space)
                at++;
            return at == line.Length || line[at] == DelimiterByte || (line[at] == '\t' && delimiter == Delimiter.Space) ? at : -1;
        }
    }

    private void Append(ReadOnlySpan<byte> bytes)
    {
        if (length + bytes.Length > text.Length)
            Array.Resize(ref text, 2 * (length + bytes.Length));
        bytes.CopyTo(text.AsSpan(length));
        length += bytes.Length;
    }

    private void EndCell()
    {
        if (Count == ends.Length)
            Array.Resize(ref ends, 2 * Count);
        ends[Count++] = length;
    }
}
