using GeomFpop.Formats.Inputs;

namespace GeomFpop.Formats.Tables;

/// <summary>Finds the names of a table's columns and its first row of data, passing over titles and rows of units.</summary>
/// <remarks>
/// The names come from the row that <see cref="HeaderChooser"/> picks. Failing that, they come from a comment just above the
/// table. Failing that too, the columns are numbered.
/// </remarks>
internal sealed class HeaderFinder(ReadContext context, TableRows source, TablePreview preview)
{
    private const int MaxUnitRows = 2;

    private readonly List<PreviewRow> rows = preview.Rows;

    public TableHead Find()
    {
        if (rows.Count == 0)
            throw context.Error("it has no rows of data: the file is empty.");
        if (context.Options.Header == false)
            return HeadWithoutNames();

        bool headerIsPromised = context.Options.Header == true;
        List<string>? namesInComment = NamesInComment();
        bool commentHeadsData = namesInComment is not null && preview.IsDataRow(rows[0]);
        if (headerIsPromised && context.Options.Skip is not null && !commentHeadsData)
            return HeadAt(0);

        int header = new HeaderChooser(context, preview).Choose();
        if (header >= 0)
            return HeadAt(header);
        if (namesInComment is null)
            return headerIsPromised ? HeadAt(Math.Max(0, rows.FindIndex(preview.SpansTable))) : HeadWithoutNames();
        if (headerIsPromised)
        {
            context.Note($"the comment above {context.Place(rows[0].Line)} was read as the header. "
                + $"If the header is that {context.LineWord} itself, add --skip {rows[0].Line - 1}.");
        }

        return HeadWithNames(namesInComment, firstData: 0);
    }

    /// <summary>Whether a row has the sample or the chromosome of the next one, which a row of units would not.</summary>
    private static bool SharesText(PreviewRow row, PreviewRow next) =>
        next.HasData && Enumerable.Range(0, Math.Min(row.Width, next.Width))
            .Any(column => row[column] == CellContent.Text && row.Cells[column].SequenceEqual(next.Cells[column]));

    private static bool IsUnderline(byte[] cell) => cell.Length > 3 && cell.AsSpan().StartsWith("---"u8);

    /// <summary>Dashes mean a missing value, but below a header they may also mean "no unit".</summary>
    private static bool IsAllDashes(PreviewRow row) =>
        !row.HasData && Array.TrueForAll(row.Cells, cell => cell is [(byte)'-', ..]);

    /// <summary>Row names are all different, and each is text or a whole number.</summary>
    private static bool StartWithRowNames(List<PreviewRow> body)
    {
        HashSet<string> seen = [];
        return body.TrueForAll(row => seen.Add(row.Text(0)) && (row[0] != CellContent.Number || row.IsInteger(0)));
    }

    /// <summary>The first column that holds a date and is followed by a time of day, or -1.</summary>
    private static int FindDateBeforeTime(PreviewRow row)
    {
        for (int column = 0; column + 1 < row.Width; column++)
        {
            bool nextIsTime = row[column + 1] == CellContent.Date && row.Cells[column + 1].Contains((byte)':');
            if (row[column] == CellContent.Date && nextIsTime)
                return column;
        }

        return -1;
    }

    private TableHead HeadAt(int header)
    {
        int firstData = header + 1;
        int lastAllowed = Math.Min(rows.Count - 1, firstData + MaxUnitRows);
        while (firstData < lastAllowed && MayBeUnits(rows[firstData]) && !SharesText(rows[firstData], rows[firstData + 1]))
            firstData++;

        NoteSkipped(0, header, "above the header");
        NoteSkipped(header + 1, firstData, "below the header, as units");
        if (firstData < rows.Count && IsAllDashes(rows[firstData]))
            context.Note($"{context.Place(rows[firstData].Line)} was read as missing. If it holds units, remove it.");
        return HeadWithNames(Decode(rows[header]), firstData);
    }

    private bool MayBeUnits(PreviewRow row) =>
        !preview.HasDataInDataColumn(row) && !row.MentionsNumber()
        && (preview.HasWordInDataColumn(row) || IsUnderline(row.Cells[0]));

    /// <summary>The names in a comment just above the first row, as NumPy and BED tools write them; or null.</summary>
    private List<string>? NamesInComment()
    {
        if (rows[0].CommentAbove is not { HasData: false } comment || comment.Cells is not [[(byte)'#', ..], ..])
            return null;
        List<string> names = Decode(comment);
        names[0] = names[0].TrimStart('#', ' ');
        if (names[0].Length == 0 && source is TextRows { Delimiter: Delimiter.Space })
            names.RemoveAt(0);
        bool isRemark = names.Count == 1 && names[0].AsSpan().ContainsAny(" =:");
        bool startsWithNumber = CellContents.IsNumber(comment.Cells[0].AsSpan(1));
        return names.Count == preview.Width && !isRemark && !startsWithNumber ? names : null;
    }

    private List<string> Decode(PreviewRow row)
    {
        List<string> names = new(row.Width);
        for (int column = 0; column < row.Width; column++)
            names.Add(source.Decode(row.Cells[column]));
        return names;
    }

    private TableHead HeadWithNames(List<string> names, int firstData)
    {
        if (firstData == rows.Count)
            throw context.Error($"it has no rows of data: the table is empty below {UserText.Quote(rows[^1].ToString())}.");
        List<PreviewRow> body = rows[firstData..];
        int headerCells = firstData == 0 ? names.Count : rows[firstData - 1].Cells.Length;
        AllowForExtraCell(names, headerCells, body);
        return TableHead.Of(names, body[0].Line - 1) with { FirstRows = body };
    }

    /// <summary>Handles the three usual reasons why rows have one more cell than the header has names.</summary>
    private void AllowForExtraCell(List<string> names, int headerCells, List<PreviewRow> body)
    {
        // A row that ends with empty cells is narrower than it was written, so its cells are counted too.
        int widerRows = body.Count(row =>
            row.Width == names.Count + 1 || (row.Cells.Length == headerCells + 1 && row.Width > names.Count));
        if (widerRows == 0 || body.Exists(row => row.Cells.Length <= names.Count))
            return;

        if (headerCells > names.Count && body[0].Cells.Length == headerCells)
        {
            // The last column has an empty name.
            names.Add("");
        }
        else if (source is TextRows { Delimiter: Delimiter.Space } text && FindDateBeforeTime(body[0]) is >= 0 and int column)
        {
            // The space between a date and its time was taken for a delimiter.
            text.SplitDateColumn = column;
        }
        else if (2 * widerRows > body.Count && StartWithRowNames(body))
        {
            // R writes no header for its row names.
            names.Insert(0, "");
        }
    }

    private TableHead HeadWithoutNames()
    {
        int firstData = context.Options.Skip is null ? Math.Max(0, rows.FindIndex(MayBeFirstData)) : 0;
        if (firstData > 0 && context.Options.Header is null)
            RefuseNarrowHeader(rows[firstData - 1], rows[firstData]);
        NoteSkipped(0, firstData, "above the table");

        // A last column that is mostly empty does not show in the usual width.
        List<PreviewRow> body = rows[firstData..];
        int width = Math.Max(1, preview.Width);
        while (body.TrueForAll(row => row.Cells.Length > width) && body.Exists(row => row.Width > width))
            width++;
        return TableHead.Numbered(width, body[0].Line - 1) with { FirstRows = body };
    }

    private bool MayBeFirstData(PreviewRow row) =>
        preview.HasDataInDataColumn(row)
        || (preview.SpansTable(row) && !preview.HasWordInDataColumn(row))
        || (row[0] == CellContent.Missing && row.Width == preview.Width);

    /// <summary>Several names just above wider rows suggest that the cells hold the delimiter, as decimal commas do.</summary>
    private void RefuseNarrowHeader(PreviewRow above, PreviewRow first)
    {
        if (above.FilledCells > 1 && !above.HasData && above.Line + 1 == first.Line)
        {
            throw context.ErrorAt(first.Line,
                $"the row has {first.Width} cells, but the {context.LineWord} above names {above.FilledCells} columns. "
                + $"Put quotes around cells that hold the delimiter or, if that is a title, give --skip {above.Line}.");
        }
    }

    private void NoteSkipped(int from, int to, string where)
    {
        if (from == to)
            return;
        string lines = to - from == 1
            ? $"{context.Place(rows[from].Line)} was"
            : $"{context.LineWord}s {rows[from].Line} to {rows[to - 1].Line} were";
        context.Note($"{lines} passed over {where}: {UserText.Quote(rows[from].ToString())}.");
    }
}
