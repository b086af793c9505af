namespace GeomFpop.Formats.Text;

/// <summary>Splits lines into trimmed, unquoted cells. It allocates only to grow.</summary>
internal sealed class CellSplitter(Delimiter delimiter)
{
    private byte[] text = new byte[256];
    private int[] ends = new int[16];
    private int length;

    public Delimiter Delimiter => delimiter;

    /// <summary>The byte between cells. A space stands for any run of spaces and tabs.</summary>
    public byte Symbol { get; } = "\t,;| "u8[(int)delimiter];

    /// <summary>The number of cells. Splitting stops just past <see cref="Limits.Columns"/>.</summary>
    public int Count { get; private set; }

    /// <summary>Whether the last cell's quote is still open, so that it goes on in the next line.</summary>
    public bool IsOpen { get; private set; }

    /// <summary>The bytes in all the cells.</summary>
    public int Length => length;

    public ReadOnlySpan<byte> this[int cell] => Trim(text.AsSpan((cell == 0 ? 0 : ends[cell - 1])..ends[cell]));

    /// <summary>Removes spaces, tabs and no-break spaces from both ends.</summary>
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> cell)
    {
        while (cell is [(byte)' ' or (byte)'\t' or 0xa0, ..] or [0xc2, 0xa0, ..])
            cell = cell[(cell[0] == 0xc2 ? 2 : 1)..];

        // 0xA0 alone is Windows-1252's no-break space, but in UTF-8 it may end a letter.
        while (cell is [.., (byte)' ' or (byte)'\t'] or [.., 0xc2 or < 0x80, 0xa0])
            cell = cell[..^(cell is [.., 0xc2, 0xa0] ? 2 : 1)];
        return cell;
    }

    public void Split(ReadOnlySpan<byte> line)
    {
        (Count, length, IsOpen) = (0, 0, false);
        SplitRest(line);
    }

    /// <summary>Goes on with an open cell. False if its closing quote is not at the end of a cell.</summary>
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
        for (Count--; cell < Count; cell++)
            ends[cell] = ends[cell + 1] + 1;
    }

    private void SplitRest(ReadOnlySpan<byte> line)
    {
        bool runs = delimiter == Delimiter.Space;
        while (Count <= Limits.Columns)
        {
            while (line is [(byte)' ', ..] || (line is [(byte)'\t', ..] && delimiter != Delimiter.Tab))
                line = line[1..];
            if (runs && line.IsEmpty)
                return;
            int start = length, end = line is [(byte)'"', ..] && TakeQuoted(line[1..]) is >= 0 and var taken ? taken + 1 : -1;
            if (end < 0)
            {
                // No quotes, or quotes that do not enclose the whole cell and so are part of its text.
                length = start;
                end = runs ? line.IndexOfAny((byte)' ', (byte)'\t') : line.IndexOf(Symbol);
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
    /// Takes the text after an opening quote. Gives the offset of the delimiter or line end after it, or else -1.
    /// </summary>
    private int TakeQuoted(ReadOnlySpan<byte> line)
    {
        for (int at = 0; ;)
        {
            int quote = line[at..].IndexOf((byte)'"');
            IsOpen = quote < 0;
            Append(IsOpen ? line[at..] : line.Slice(at, quote));
            if (IsOpen)
                return line.Length;
            at += quote + 1;
            if (line[at..] is [(byte)'"', ..])
            {
                Append(line.Slice(at++, 1));
                continue;
            }

            while (at < line.Length && line[at] == ' ' && delimiter != Delimiter.Space)
                at++;
            return at == line.Length || line[at] == Symbol || (line[at] == '\t' && delimiter == Delimiter.Space) ? at : -1;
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
