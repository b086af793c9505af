using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>
/// Tells a table's header from the titles above it, the units below it, and the first row of a table without one.
/// </summary>
internal sealed class HeaderFinder(Reading reading, TableRows source, Preview preview)
{
    private const int MostUnitRows = 2;

    private readonly List<Preview.Row> rows = preview.Rows;

    public TableHead Find()
    {
        if (rows.Count == 0)
            throw reading.Error("it has no rows of data: the file is empty.");
        bool? told = reading.Options.Header;
        List<string>? commented = told == false ? null : CommentedNames();
        bool pointedAt = told == true && reading.Options.Skip is not null && (commented is null || !IsData(rows[0]));
        int header = told == false ? -1 : pointedAt ? 0 : Choose();
        if (header < 0 && commented is not null)
        {
            if (told == true)
            {
                reading.Note(NoteKind.Note, $"the comment above {reading.Unit} {rows[0].Line} was read as the header. "
                    + $"If the header is that {reading.Unit} itself, add --skip {rows[0].Line - 1}.");
            }

            return Named(commented, first: 0);
        }

        if (header < 0 && told == true)
            header = Math.Max(0, rows.FindIndex(IsWide));
        if (header < 0)
            return Unnamed();

        int first = header + 1;
        while (first < Math.Min(rows.Count - 1, header + 1 + MostUnitRows) && MayBeUnits(rows[first])
            && !SharesName(rows[first], rows[first + 1]))
        {
            first++;
        }

        NoteSkipped(0, header, "above the header");
        NoteSkipped(header + 1, first, "below the header, as units");
        if (first < rows.Count && Array.TrueForAll(rows[first].Cells, cell => cell is [(byte)'-', ..]) && !rows[first].HasData)
            reading.Note(NoteKind.Note, $"{reading.Unit} {rows[first].Line} was read as missing. If it holds units, remove it.");
        return Named(Names(rows[header]), first);
    }

    /// <summary>Whether a cell reads as a word. One that starts like a number is more likely a mistyped one.</summary>
    private static bool IsWord(Preview.Row row, int column) =>
        row[column] == CellContent.Text && row.Cells[column] is var cell && !SpelledNumber.IsDecorated(cell)
        && cell is not [(byte)'#', .., (byte)'!' or (byte)'?'] && !(row.HasData && HoldsNumber(cell));

    /// <summary>Whether text has more digits than a unit such as m3 or 10^9/L has, full-width ones included.</summary>
    private static bool HoldsNumber(byte[] cell) =>
        cell.AsSpan().IndexOfAnyInRange((byte)'0', (byte)'9') is var first && first >= 0
            ? !cell.AsSpan().ContainsAny("/^(["u8) && (first < cell.Length - 1 || cell is [.., (byte)' ', _])
            : cell is [.., 0xef, 0xbc, >= 0x90 and <= 0x99];

    /// <summary>Whether a row has the sample or the chromosome of the next one, which a row of units would not.</summary>
    private static bool SharesName(Preview.Row row, Preview.Row next) => Enumerable.Range(0, Math.Min(row.Width, next.Width))
        .Any(column => next.HasData && row[column] == CellContent.Text && row.Cells[column].SequenceEqual(next.Cells[column]));

    private static int Roles(Preview.Row row)
    {
        int roles = 0;
        for (int column = 0; column < row.Width; column++)
            roles += row[column] == CellContent.Text && ColumnNames.IsRole(ColumnNames.Key(row.Text(column))) ? 1 : 0;
        return roles;
    }

    /// <summary>Whether all the cells are like "mV", "[kg]" or "m/s".</summary>
    private static bool LooksLikeUnits(Preview.Row row) => Array.TrueForAll(row.Cells,
        cell => cell.Length <= 3 || cell is [(byte)'(' or (byte)'[', ..] || cell.AsSpan().ContainsAny("/^%"u8));

    private bool IsWide(Preview.Row row) =>
        row.Width >= preview.Width - 1
            && (row.Filled >= preview.Filled || row.Filled >= Math.Max(2, preview.Filled - 1) || OverRowNames(row));

    /// <summary>One name over two columns is a header only if the other column counts the rows or is dated.</summary>
    private bool OverRowNames(Preview.Row row) =>
        preview.Width == 2 && (row[0] == CellContent.Empty || row.Cells.Length == 1) && row.Filled == 1;

    private int Words(Preview.Row row)
    {
        int words = 0;
        for (int column = 0; column < preview.Width; column++)
            words += preview.HoldsData[column] && IsWord(row, column) ? 1 : 0;
        return words;
    }

    /// <summary>Whether a row has a number or a date where the body has them.</summary>
    private bool HasData(Preview.Row row)
    {
        for (int column = 0; column < preview.Width; column++)
        {
            if (preview.HoldsData[column] && row[column].IsData())
                return true;
        }

        return false;
    }

    private bool IsData(Preview.Row row) => HasData(row) && Words(row) == 0;

    private bool MayBeUnits(Preview.Row row) =>
        !HasData(row) && !Array.Exists(row.Cells, HoldsNumber)
            && (Words(row) > 0 || row.Cells[0] is [(byte)'-', (byte)'-', (byte)'-', _, ..]);

    private int Choose()
    {
        if (preview.Body.Count == 0)
            return 0;
        int data = rows.FindIndex(row => IsData(row) && row.Filled >= preview.Filled && Roles(row) == 0), best = -1;
        for (int i = 0; i < (data < 0 ? rows.Count : data); i++)
        {
            Preview.Row row = rows[i];
            bool overRowNames = row.Width < preview.Width && !row.HasData && row[0] == CellContent.Text;
            bool named = Words(row) > 0 || Roles(row) > 0 || overRowNames;
            if (named && IsWide(rows[i]) && (best < 0 || Beats(i, best)))
                best = i;
        }

        return best >= 0 ? best : ByNumbers();
    }

    /// <summary>Whether a later row is a better header than an earlier one, which would then be a title.</summary>
    private bool Beats(int later, int earlier)
    {
        (Preview.Row row, Preview.Row other) = (rows[later], rows[earlier]);
        if (Roles(other) > 0 && Roles(row) <= Roles(other))
            return Roles(row) == Roles(other) && row.Filled > other.Filled;
        if (Roles(row) > 0 || row.Filled > other.Filled)
            return true;
        if (row.HasData || row.Filled < other.Filled || IsData(rows[later - 1]))
            return false;
        if (other.HasData || row.Line > rows[later - 1].Line + 1)
            return true;

        // Over one column, two lines are a title and a name, or else a name and its unit.
        bool sentence = other.Filled == 1 && other.Cells[other.Width - 1].AsSpan().Contains((byte)' ');
        bool unit = row.Cells[0] is [(byte)'(' or (byte)'[', ..] || (LooksLikeUnits(row) && other.Bytes < 20);
        return sentence && !unit;
    }

    /// <summary>A header of numbers, such as the 0, 1, 2 that pandas gives to columns without names.</summary>
    private int ByNumbers()
    {
        Preview.Row top = rows[0];
        int start = top[0] == CellContent.Empty ? 1 : 0;
        bool counts = top.Width > 1, stands = rows.Count > 5 && top.HasData;
        for (int column = start; column < top.Width; column++)
        {
            counts &= top.Integer(column) == column - start;
            int at = column;
            stands &= top[column] == CellContent.Text
                || (!double.IsNaN(top.Integer(column)) && preview.Body.TrueForAll(row => double.IsNaN(row.Integer(at))));
        }

        bool numbered = counts && (stands || (start == 1 && preview.Body.TrueForAll(row => row[0] != CellContent.Empty)));
        if (reading.Options.Header == true)
            return (numbered || stands) && IsWide(top) ? 0 : -1;
        if (numbered)
        {
            reading.Note(NoteKind.Note,
                $"{reading.Unit} {top.Line} numbers the columns, and was read as a header. If it is data, give --header no.");
            return 0;
        }

        if (stands)
        {
            reading.Note(NoteKind.Warning,
                $"{reading.Unit} {top.Line} was read as data, but it alone has whole numbers. If it is a header, "
                    + "give --header yes.");
        }

        return -1;
    }

    /// <summary>The names in a comment just above the first row, as NumPy and BED tools write them.</summary>
    private List<string>? CommentedNames()
    {
        if (rows[0].Comment is not { HasData: false, Cells: [[(byte)'#', ..], ..] } comment)
            return null;
        List<string> names = Names(comment);
        names[0] = names[0].TrimStart('#', ' ');
        if (names[0].Length == 0 && source is TextRows { Delimiter: Delimiter.Space })
            names.RemoveAt(0);
        bool sentence = names.Count == 1 && names[0].AsSpan().ContainsAny(" =:");
        return names.Count == preview.Width && !sentence && !CellContents.IsNumber(comment.Cells[0].AsSpan(1)) ? names : null;
    }

    private List<string> Names(Preview.Row row)
    {
        List<string> names = new(row.Width);
        for (int column = 0; column < row.Width; column++)
            names.Add(source.Decode(row.Cells[column]));
        return names;
    }

    private TableHead Named(List<string> names, int first)
    {
        if (first == rows.Count)
            throw reading.Error($"it has no rows of data: the table is empty below {UserText.Quote(rows[^1].ToString())}.");
        List<Preview.Row> body = rows.GetRange(first, rows.Count - first);
        int typed = first == 0 ? names.Count : rows[first - 1].Cells.Length;

        // R writes no header for its row names. Empty last cells may hide that, so the cells are counted and not their text.
        int wider = body.FindAll(row =>
            row.Width == names.Count + 1 || (row.Cells.Length == typed + 1 && row.Width > names.Count)).Count;
        if (wider > 0 && body.TrueForAll(row => row.Cells.Length > names.Count))
        {
            if (typed > names.Count && body[0].Cells.Length == typed)
                names.Add("");
            else if (source is TextRows { Delimiter: Delimiter.Space } text && SplitMoment(body[0]) is >= 0 and int column)
                text.SplitMoment = column;
            else if (2 * wider > body.Count && AreRowNames(body))
                names.Insert(0, "");
        }

        return TableHead.Of(names, rows[first].Line - 1) with { Rows = body };
    }

    private static bool AreRowNames(List<Preview.Row> body)
    {
        HashSet<string> names = [];
        return body.TrueForAll(row => names.Add(row.Text(0)) && (row[0] != CellContent.Number || !double.IsNaN(row.Integer(0))));
    }

    private static int SplitMoment(Preview.Row row)
    {
        for (int column = 0; column + 1 < row.Width; column++)
        {
            if (row[column] == CellContent.Date && row[column + 1] == CellContent.Date
                && row.Cells[column + 1].Contains((byte)':'))
                return column;
        }

        return -1;
    }

    private bool MayBeFirstRow(Preview.Row row) =>
        HasData(row) || (Words(row) == 0 && IsWide(row)) || (row[0] == CellContent.Missing && row.Width == preview.Width);

    private TableHead Unnamed()
    {
        int first = reading.Options.Skip is not null ? 0 : Math.Max(0, rows.FindIndex(MayBeFirstRow));
        if (first > 0 && rows[first - 1] is { Filled: > 1, HasData: false } above && above.Line + 1 == rows[first].Line
            && reading.Options.Header is null)
        {
            throw reading.ErrorAt(
                rows[first].Line, $"the row has {rows[first].Width} cells, but the {reading.Unit} above names {above.Filled} "
                + $"columns. Put quotes around cells that hold the delimiter or, if that is a title, give --skip {above.Line}.");
        }

        NoteSkipped(0, first, "above the table");
        List<Preview.Row> body = rows.GetRange(first, rows.Count - first);
        int width = Math.Max(1, preview.Width);
        while (body.TrueForAll(row => row.Cells.Length > width) && body.Exists(row => row.Width > width))
            width++;
        string[] names = new string[width];
        Array.Fill(names, "");
        return TableHead.Of(names, rows[first].Line - 1) with { Rows = body, HasNames = false };
    }

    private void NoteSkipped(int from, int to, string where)
    {
        if (from == to)
            return;
        string lines = to - from == 1
            ? $"{reading.Unit} {rows[from].Line} was"
            : $"{reading.Unit}s {rows[from].Line} to {rows[to - 1].Line} were";
        reading.Note(NoteKind.Note, $"{lines} passed over {where}: {UserText.Quote(rows[from].ToString())}.");
    }
}
