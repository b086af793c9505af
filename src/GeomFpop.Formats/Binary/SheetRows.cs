using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Tables;

namespace GeomFpop.Formats.Binary;

/// <summary>The rows of one sheet of an .xlsx workbook. A formula gives the value that was saved with it.</summary>
internal sealed class SheetRows : TableRows
{
    /// <summary>A time of day without a date comes as a moment in this year, just before a workbook's calendar starts.</summary>
    private const int YearOfBareTimes = 1899;

    // A sheet holds a table if it has this many rows with a number among its first rows.
    private const int MinRowsWithNumbers = 3;
    private const int RowsSearched = 1000;

    private readonly ReadContext context;
    private readonly Stream file;
    private readonly IExcelDataReader book;
    private readonly CellText text = new();
    private readonly int sheet;

    /// <summary>Takes the stream over.</summary>
    public SheetRows(ReadContext context, Stream file)
    {
        this.context = context;
        this.file = file;
        try
        {
            CheckArchive();

            // The library asks for Windows-1252 as it starts, whatever the workbook is.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            book = ExcelReaderFactory.CreateOpenXmlReader(file, new() { LeaveOpen = true });
            sheet = ChooseSheet();
            Rewind(context.Options.Skip ?? 0);
        }
        catch (Exception error)
        {
            Dispose();
            if (error.IsFromLibrary())
                throw Damaged(error);
            throw;
        }
    }

    public override int Count => book.FieldCount;

    public override ReadOnlySpan<byte> this[int cell] => book.GetValue(cell) switch
    {
        null => book.GetCellError(cell) switch
        {
            null => default,
            CellError.NA => "#N/A"u8,
            CellError.DIV0 => "#DIV/0!"u8,
            CellError.REF => "#REF!"u8,
            CellError.NUM => "#NUM!"u8,
            CellError.NAME => "#NAME?"u8,
            _ => "#VALUE!"u8,
        },
        double number => text.Of(number),
        DateTime { Year: YearOfBareTimes } clock => text.Of(clock.TimeOfDay),
        DateTime moment => text.Of(moment),
        TimeSpan time => text.Of(time),
        var other => text.Of(Convert.ToString(other, CultureInfo.InvariantCulture).AsSpan()),
    };

    public override bool TryNumber(int cell, out double number)
    {
        number = cell < Count && book.GetValue(cell) is double stored ? stored : double.NaN;
        return double.IsFinite(number);
    }

    public override bool Next()
    {
        context.Cancellation.ThrowIfCancellationRequested();
        Line++;
        if (book.RowCount > Limits.SheetRows || (long)book.RowCount * Count > Limits.SheetCells)
        {
            throw context.Error(
                $"the sheet spans more than {Limits.SheetRows:N0} rows or {Limits.SheetCells:N0} cells, the limit. "
                + "Delete its unused rows and columns, or save it as CSV.");
        }

        try
        {
            return book.Read();
        }
        catch (Exception error) when (error.IsFromLibrary())
        {
            throw Damaged(error);
        }
    }

    public override void Rewind(long line)
    {
        book.Reset();
        for (int i = 0; i < sheet; i++)
            book.NextResult();
        Line = 0;
        SkipTo(line);
    }

    public override void Dispose()
    {
        book?.Dispose();
        file.Dispose();
    }

    /// <summary>An entry never unpacks to more than its stated length, so the lengths bound both time and memory.</summary>
    private void CheckArchive()
    {
        using (var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true))
        {
            if (!archive.Entries.Any(entry => entry.Name.StartsWith("workbook.", StringComparison.OrdinalIgnoreCase)))
                throw context.Error("it is a zip archive, but not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.");
            foreach (ZipArchiveEntry entry in archive.Entries)
            {
                // Sheets are streamed, but the other parts are held in memory.
                long limit = entry.FullName.Contains("worksheets", StringComparison.OrdinalIgnoreCase)
                    ? Limits.SheetBytes
                    : Limits.SheetBytes / 8;
                if (entry.Length > limit)
                {
                    throw context.Error(
                        $"a part of the workbook unpacks to more than {limit >> 20} MiB, the limit. Save the sheet as CSV.");
                }
            }
        }

        file.Position = 0;
    }

    /// <summary>The index of the sheet that <c>--sheet</c> names, or else of the first visible one with a table.</summary>
    private int ChooseSheet()
    {
        List<string> names = [];
        List<string> withTables = [];
        do
        {
            names.Add(book.Name);
            if (book is { RowCount: > 0, FieldCount: > 0, VisibleState: null or "visible" } && HoldsTable())
                withTables.Add(book.Name);
        }
        while (book.NextResult());

        if (context.Options.Sheet is { } asked)
            return FindSheet(names, asked);
        string chosen = withTables.FirstOrDefault(names[0]);
        if (withTables.Count > 1)
            context.Warn($"only the first of these sheets was read: {UserText.List(withTables)}. Choose one with --sheet.");
        else if (names.Count > 1)
            context.Note($"sheet {UserText.Quote(chosen)} was read. Choose another with --sheet.");
        return names.IndexOf(chosen);
    }

    private int FindSheet(List<string> names, string asked)
    {
        int found = names.FindIndex(name => asked.Equals(name?.Trim(), StringComparison.OrdinalIgnoreCase));
        if (found >= 0)
            return found;
        if (int.TryParse(asked, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= names.Count)
            return number - 1;
        throw context.Error($"--sheet names {UserText.Quote(asked)}, but the sheets are: {UserText.List(names)}.");
    }

    /// <summary>Tells a table from a cover sheet by its rows of numbers.</summary>
    private bool HoldsTable()
    {
        int rowsWithNumbers = 0;
        Line = 0;
        while (rowsWithNumbers < MinRowsWithNumbers && Line < RowsSearched && Next())
        {
            if (Enumerable.Range(0, Count).Any(cell => CellContents.IsNumber(this[cell])))
                rowsWithNumbers++;
        }

        return rowsWithNumbers == MinRowsWithNumbers;
    }

    private InputException Damaged(Exception error) =>
        context.Error($"the workbook is cut off or damaged ({error.ShortMessage()}). Copy or save it again.", error);
}
