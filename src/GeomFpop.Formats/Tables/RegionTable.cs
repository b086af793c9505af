using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>A table of regions, such as a file of labels. It may be saved in any way that data may.</summary>
internal sealed class RegionTable : IDisposable
{
    private readonly ReadContext context;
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
        context = new(input, options, Notes: null, CancellationToken.None)
        {
            Container = FileSignatures.FormatOf(opened.Start) ?? InputFormat.Table,
        };
        try
        {
            rows = SampleReader.OpenRows(context, opened);
            head = TableHead.Read(context, rows);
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
        var plan = new TablePlan { Position = from, End = to, HasDates = survey.Columns[from].IsDated };
        new NotationFinder(context, head, survey, (rows as TextRows)?.Delimiter).TrySet(plan, InputFormat.Table);
        rows.Rewind(head.LinesAbove);
        while (rows.Next())
        {
            if (rows.IsBlank || rows.IsComment)
                continue;
            if (rows is TextRows && rows.Width > head.Width)
            {
                throw context.ErrorAt(rows.Line, $"the row has {rows.Width} cells where the table has {head.Width}. "
                    + "Put quotes around cells that hold the delimiter.");
            }

            double start = ReadPosition(plan, from);
            double end = ReadPosition(plan, to);
            if (end < start)
                throw Bad(to, $"lies before the region's start, {UserText.Quote(Text(from))}. Swap the two.");
            yield return (rows.Line, start, end);
        }
    }

    /// <summary>A cell of the current row. It is empty for column -1.</summary>
    public string Text(int column) => rows.Decode(rows.CellOrEmpty(column));

    /// <summary>An error that names and quotes a cell of the current row.</summary>
    public InputException Bad(int column, string problem) =>
        new(context.CellMessage(rows.Line, head.Names[column], $"{UserText.Quote(Text(column))} {problem}"));

    public void Dispose()
    {
        rows?.Dispose();
        opened.Dispose();
    }

    private double ReadPosition(TablePlan plan, int column)
    {
        double position = 0;
        bool read = plan.HasDates
            ? DateParts.TrySplit(rows.CellOrEmpty(column), out DateParts date) && date.TryRead(plan.DateOrder, out position)
            : rows.TryNumber(column, out position)
                || FormattedNumber.TryParse(rows.CellOrEmpty(column), plan.Decimal, out position);
        return read ? position : throw Bad(column, "is no position. Write a number, or a date such as 2024-01-31.");
    }
}
