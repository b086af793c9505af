using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>A copy of one row of a table, with what each of its cells holds.</summary>
internal sealed class PreviewRow
{
    private const int MaxCellsShown = 20;

    private readonly CellContent[] contents;

    /// <summary>Copies the current row.</summary>
    public PreviewRow(TableRows rows)
    {
        Line = rows.Line;
        Cells = new byte[rows.Count][];
        contents = new CellContent[rows.Count];
        for (int i = 0; i < Cells.Length; i++)
        {
            Cells[i] = rows[i].ToArray();
            contents[i] = rows.Missing.HasWord(Cells[i]) ? CellContent.Missing : CellContents.Of(Cells[i]);
            Bytes += Cells[i].Length;
            HasData |= contents[i].IsData();
            if (contents[i] != CellContent.Empty)
            {
                FilledCells++;
                Width = i + 1;
            }
        }
    }

    public long Line { get; }

    /// <summary>The comment just above this row, where some programs write the header.</summary>
    public PreviewRow? CommentAbove { get; init; }

    public byte[][] Cells { get; }

    /// <summary>The length of all the cells together.</summary>
    public int Bytes { get; }

    /// <summary>Whether any cell is a number or a date.</summary>
    public bool HasData { get; }

    /// <summary>The number of cells that are not empty.</summary>
    public int FilledCells { get; }

    /// <inheritdoc cref="TableRows.Width"/>
    public int Width { get; }

    public CellContent this[int column] => column < contents.Length ? contents[column] : CellContent.Empty;

    public string Text(int column) => column < Cells.Length ? TextEncodings.Decode(Cells[column]) : "";

    /// <summary>The cell as a plain whole number, or NaN.</summary>
    public double Integer(int column) =>
        this[column] == CellContent.Number && PlainNumber.TryParseInteger(Cells[column], out double number) ? number : double.NaN;

    public bool IsInteger(int column) => !double.IsNaN(Integer(column));

    /// <summary>The cell as a whole number that may have any thousands separator, or NaN.</summary>
    public double GroupedInteger(int column)
    {
        if (this[column] != CellContent.Number)
            return double.NaN;
        if (FormattedNumber.TryParse(Cells[column], DecimalMark.Point, out double number) && double.IsInteger(number))
            return number;
        if (FormattedNumber.TryParse(Cells[column], DecimalMark.Comma, out number) && double.IsInteger(number))
            return number;
        return double.NaN;
    }

    /// <summary>Whether a cell could be a name or a unit. Text that is more likely a faulty number is not a word.</summary>
    public bool IsWord(int column)
    {
        if (this[column] != CellContent.Text)
            return false;
        byte[] cell = Cells[column];
        return !FormattedNumber.IsDecorated(cell) && !IsSpreadsheetError(cell) && !(HasData && ContainsNumber(cell));
    }

    /// <summary>Whether any cell has a number in its text, as "about 25" does and "m3" does not.</summary>
    public bool MentionsNumber() => Array.Exists(Cells, ContainsNumber);

    /// <summary>The number of cells that are the header of a role, such as "chrom" or "position".</summary>
    public int CountRoleNames()
    {
        int count = 0;
        for (int column = 0; column < Width; column++)
        {
            if (this[column] == CellContent.Text && ColumnNames.IsRole(ColumnNames.Key(Text(column))))
                count++;
        }

        return count;
    }

    /// <summary>The first cells with spaces between them, for a message.</summary>
    public override string ToString() =>
        string.Join(' ', Enumerable.Range(0, Math.Min(Width, MaxCellsShown)).Select(Text)).Trim();

    private static bool IsSpreadsheetError(byte[] cell) => cell is [(byte)'#', .., (byte)'!' or (byte)'?'];

    /// <summary>The digits of a unit such as m3 or 10^9/L do not count as a number.</summary>
    private static bool ContainsNumber(byte[] cell)
    {
        int firstDigit = cell.AsSpan().IndexOfAnyInRange((byte)'0', (byte)'9');
        if (firstDigit < 0)
            return Characters.EndsWithFullWidthDigit(cell);
        bool hasUnitSymbol = cell.AsSpan().ContainsAny("/^(["u8);
        bool isExponent = firstDigit == cell.Length - 1 && cell is not [.., (byte)' ', _];
        return !hasUnitSymbol && !isExponent;
    }
}
