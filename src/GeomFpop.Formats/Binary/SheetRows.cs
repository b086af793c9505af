using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using GeomFpop.Formats.Tables;

namespace GeomFpop.Formats.Binary;

/// <summary>The rows of one sheet of an .xlsx workbook. A formula gives the value that was saved with it.</summary>
internal sealed class SheetRows : TableRows
{
    private readonly Reading reading;
    private readonly Stream file;
    private readonly IExcelDataReader book;
    private readonly CellText text = new();
    private readonly int sheet;

    /// <summary>Takes the stream over.</summary>
    public SheetRows(Reading reading, Stream file)
    {
        (this.reading, this.file) = (reading, file);
        try
        {
            CheckArchive();

            // The library asks for Windows-1252 as it starts, whatever the workbook is.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            book = ExcelReaderFactory.CreateOpenXmlReader(file, new() { LeaveOpen = true });
            sheet = ChooseSheet();
            Rewind(reading.Options.Skip ?? 0);
        }
        catch (Exception error)
        {
            Dispose();
            if (error.IsLibraryFault())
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
        DateTime { Year: 1899 } clock => text.Of(clock.TimeOfDay),
        DateTime moment => text.Of(moment),
        TimeSpan time => text.Of(time),
        var other => text.Of(Convert.ToString(other, CultureInfo.InvariantCulture).AsSpan()),
    };

    public override bool TryNumber(int cell, out double number) =>
        double.IsFinite(number = cell < Count && book.GetValue(cell) is double stored ? stored : double.NaN);

    public override bool Next()
    {
        reading.Cancellation.ThrowIfCancellationRequested();
        Line++;
        if (book.RowCount > Limits.SheetRows || (long)book.RowCount * Count > Limits.SheetCells)
        {
            throw reading.Error(
                $"the sheet spans more than {Limits.SheetRows:N0} rows or {Limits.SheetCells:N0} cells, the limit. "
                + "Delete its unused rows and columns, or save it as CSV.");
        }

        try
        {
            return book.Read();
        }
        catch (Exception error) when (error.IsLibraryFault())
        {
            throw Damaged(error);
        }
    }

    public override void Rewind(long line)
    {
        book.Reset();
        for (int i = 0; i < sheet; i++)
            book.NextResult();
        for (Line = 0; Line < line && Next();)
        {
        }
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
                throw reading.Error("it is a zip archive, but not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.");
            foreach (ZipArchiveEntry entry in archive.Entries)
            {
                // Sheets are streamed, but the other parts are held in memory.
                long limit = entry.FullName.Contains("worksheets", StringComparison.OrdinalIgnoreCase)
                    ? Limits.SheetBytes
                    : Limits.SheetBytes / 8;
                if (entry.Length > limit)
                {
                    throw reading.Error(
                        $"a part of the workbook unpacks to more than {limit >> 20} MiB, the limit. Save the sheet as CSV.");
                }
            }
        }

        file.Position = 0;
    }

    private int ChooseSheet()
    {
        List<string> names = [], filled = [];
        do
        {
            names.Add(book.Name);
            if (book is { RowCount: > 0, FieldCount: > 0, VisibleState: null or "visible" } && HoldsTable())
                filled.Add(book.Name);
        }
        while (book.NextResult());

        if (reading.Options.Sheet is { } asked)
        {
            int found = names.FindIndex(name => asked.Equals(name?.Trim(), StringComparison.OrdinalIgnoreCase));
            return found >= 0 ? found
                : int.TryParse(asked, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= names.Count
                    ? number - 1
                : throw reading.Error($"--sheet names {UserText.Quote(asked)}, but the sheets are: {UserText.List(names)}.");
        }

        if (filled.Count > 1)
        {
            reading.Note(
                NoteKind.Warning, $"only the first of these sheets was read: {UserText.List(filled)}. Choose one with --sheet.");
        }
        else if (names.Count > 1)
        {
            reading.Note(
                NoteKind.Note, $"sheet {UserText.Quote(filled.FirstOrDefault(names[0]))} was read. Choose another with --sheet.");
        }

        return filled.Count > 0 ? names.IndexOf(filled[0]) : 0;
    }

    /// <summary>Tells a table from a cover sheet by its rows of numbers.</summary>
    private bool HoldsTable()
    {
        int found = 0;
        for (Line = 0; found < 3 && Line < 1000 && Next();)
            found += Enumerable.Range(0, Count).Any(cell => CellContents.IsNumber(this[cell])) ? 1 : 0;
        return found == 3;
    }

    private InputException Damaged(Exception error) =>
        reading.Error($"the workbook is cut off or damaged ({error.Gist()}). Copy or save it again.", error);
}
