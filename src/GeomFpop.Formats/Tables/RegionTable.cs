using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>A table of regions, such as a file of labels. It may be saved in any way that data may.</summary>
internal sealed class RegionTable : IDisposable
{
    private readonly Reading reading;
    private readonly PeekedStream opened;
    private readonly TableRows rows;
    private readonly TableHead head;

    /// <param name="input">The table.</param>
    /// <param name="data">How the data is read. What it says of the encoding, numbers and dates holds here too.</param>
    /// <exception cref="InputException">The input cannot be read.</exception>
    public RegionTable(InputSource input, ReadOptions data)
    {
        opened = PeekedStream.Open(input);
        ReadOptions options = new() { Encoding = data.Encoding, Decimal = data.Decimal, DateOrder = data.DateOrder };
        reading = new(input, options, Notes: null, CancellationToken.None)
        {
            Unit = InputFormats.OfSignature(opened.Start) is null ? "line" : "row",
        };
        try
        {
            rows = SampleReader.Rows(reading, opened);
            head = TableHead.Of(reading, rows);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public TableHead Head => head;

    /// <summary>Each row that is neither blank nor a comment. Dates are milliseconds, as a series' own are.</summary>
    /// <param name="from">The column of the regions' starts.</param>
    /// <param name="to">The column of their ends.</param>
    /// <exception cref="InputException">A row is too wide, or its region is wrong or ambiguous.</exception>
    public IEnumerable<(long Line, double From, double To)> Regions(int from, int to)
    {
        var survey = new TableSurvey(rows, head, sample: -1, whole: true);
        var plan = new TablePlan { Position = from, End = to, Dated = survey.Columns[from].IsDated };
        Spellings.Settle(reading, head, survey, plan, InputFormat.Table, (rows as TextRows)?.Delimiter);
        for (rows.Rewind(head.Above); rows.Next();)
        {
            if (rows.IsBlank || rows.IsComment)
                continue;
            if (rows is TextRows && rows.Filled > head.Width)
            {
                throw reading.ErrorAt(rows.Line, $"the row has {rows.Filled} cells where the table has {head.Width}. "
                    + "Put quotes around cells that hold the delimiter.");
            }

            (double start, double end) = (Position(plan, from), Position(plan, to));
            yield return start <= end
                ? (rows.Line, start, end)
                : throw Bad(to, $"lies before the region's start, {UserText.Quote(Text(from))}. Swap the two.");
        }
    }

    /// <summary>A cell of the current row; empty for column -1.</summary>
    public string Text(int column) => rows.Decode(Cell(column));

    /// <summary>An error that names and quotes a cell of the current row.</summary>
    public InputException Bad(int column, string problem) =>
        new(reading.AboutCell(rows.Line, head.Names[column], $"{UserText.Quote(Text(column))} {problem}"));

    public void Dispose()
    {
        rows?.Dispose();
        opened.Dispose();
    }

    private ReadOnlySpan<byte> Cell(int column) => column >= 0 && column < rows.Count ? rows[column] : default;

    private double Position(TablePlan plan, int column)
    {
        double position = 0;
        bool read = plan.Dated
            ? SpelledDate.TrySplit(Cell(column), out SpelledDate date) && date.TryRead(plan.DateOrder, out position)
            : rows.TryNumber(column, out position) || SpelledNumber.TryParse(Cell(column), plan.Decimal, out position);
        return read ? position : throw Bad(column, "is no position. Write a number, or a date such as 2024-01-31.");
    }
}
