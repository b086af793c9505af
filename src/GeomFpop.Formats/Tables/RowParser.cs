using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>Makes one pass over a table under a plan, and puts its rows in a <see cref="RowStore"/>.</summary>
/// <remarks>It can read any row. <see cref="PlainRows"/> reads the usual rows of a text for it, faster.</remarks>
internal sealed class RowParser : IDisposable
{
    private readonly ReadContext context;
    private readonly TableRows rows;
    private readonly TableHead head;
    private readonly List<int> storedColumns;
    private readonly bool infinityIsMissing;
    private readonly bool tracksAreSamples;
    private readonly int cellsInFile;

    /// <summary>The cells that a row must have. Editors trim trailing tabs, so a last column of remarks may be absent.</summary>
    private readonly int requiredCells;
    private byte[] sampleBuffer = new byte[64];

    public RowParser(ReadContext context, TableRows rows, TableHead head, InputFormat format, TablePlan plan, TableSurvey survey)
    {
        this.context = context;
        this.rows = rows;
        this.head = head;
        storedColumns = plan.StoredColumns();
        infinityIsMissing = format.IsSnpArray();
        tracksAreSamples = format == InputFormat.BedGraph;
        cellsInFile = head.Width - head.AddedColumns;
        requiredCells = cellsInFile;
        for (int i = plan.NonNumeric.Count - 1; i >= 0 && plan.NonNumeric[i] == requiredCells - 1; i--)
            requiredCells--;

        Plan = plan;
        Monitor = new(plan, survey);
        Store = new(context, storedColumns.Count);
        Groups = new(Store, rows, plan);
    }

    public TablePlan Plan { get; }

    public PlanMonitor Monitor { get; }

    public RowStore Store { get; }

    public GroupFinder Groups { get; }

    /// <summary>Whether the positions are dates, times or both. It is null if they are none of these.</summary>
    public Coordinates? DateCoordinates { get; private set; }

    public OffsetLog Offsets { get; } = new();

    public OmittedRows RowsWithoutPosition { get; } = new();

    /// <summary>Rows that start with <c>#</c>, but otherwise look like data.</summary>
    public OmittedRows CommentedRows { get; } = new();

    /// <summary>Runs of blank rows inside a table that has no positions, where they change the numbering of the rows.</summary>
    public OmittedRows BlankRows { get; } = new();

    public FooterLines Footer { get; } = new();

    /// <summary>The line of the first row that starts with "Total" or the like, or 0 if there is none.</summary>
    public long TotalLine { get; private set; }

    /// <summary>Whether that row is the last so far. At the end, this marks it as a spreadsheet's sum of the others.</summary>
    public bool EndsWithTotal { get; private set; }

    /// <param name="dropTotal">Whether an earlier pass found <see cref="EndsWithTotal"/>.</param>
    public void ReadAll(bool dropTotal)
    {
        rows.Rewind(head.LinesAbove);
        var text = rows as TextRows;
        PlainRows? fastPath =
            text is { SplitDateColumn: < 0 } && Plan.TimeOfDay < 0 ? new(context, this, text, head.Width) : null;
        string? firstTrack = text?.Track;
        long? firstBlankLine = null;
        while (true)
        {
            // The row after a blank one or a total is read here, since it decides what those were.
            if (firstBlankLine is null && !EndsWithTotal)
                fastPath?.Read();
            if (!rows.Next())
                return;
            if (rows.IsBlank)
            {
                firstBlankLine ??= rows.Line;
                continue;
            }

            if (!Store.IsEmpty && !rows.IsComment && Footer.StartsAt(rows.Text ?? rows, !storedColumns.Contains(0)))
                return;
            if (firstBlankLine is not null && Plan.Position < 0)
                BlankRows.Add(firstBlankLine.Value);
            firstBlankLine = null;
            if (tracksAreSamples && text is not null)
                Groups.TrackSample = text.Track == firstTrack ? null : SampleNames.OfTrack(context.Name, text.Track);
            if (rows.IsComment)
            {
                if (head.Width > 1 && rows.Count == head.Width && CellContents.IsNumber(rows[storedColumns[^1]]))
                    CommentedRows.Add(rows.Line);
                continue;
            }

            EndsWithTotal = TotalLine == 0 && rows.Names is null && !Store.IsEmpty && CellContents.IsTotal(rows[0]);
            if (EndsWithTotal)
                TotalLine = rows.Line;
            if (!(EndsWithTotal && dropTotal))
                ReadRow();
        }
    }

    /// <summary>Reads a trimmed cell of a stored column. A missing one gives NaN or <see cref="MissingOption.Mark"/>.</summary>
    public bool TryParseCell(int column, ReadOnlySpan<byte> cell, out double value)
    {
        if (Plan.HoldsDates(column))
        {
            if (TryParseDate(cell, out value))
                return true;
        }
        else if (FormattedNumber.TryParse(cell, Plan.Decimal, out value))
        {
            Monitor.SawNumber(column);
            return true;
        }

        value = double.NaN;
        if (MissingValue.Is(cell))
            return true;
        if (!context.Missing.HasWord(cell) && !(infinityIsMissing && FormattedNumber.IsInfinite(cell)))
            return false;
        if (column != Plan.Position && column != Plan.End && column != Plan.Weight)
            value = MissingOption.Mark;
        return true;
    }

    public void Dispose() => Store.Dispose();

    private bool TryParseDate(ReadOnlySpan<byte> cell, out double value)
    {
        value = 0;
        if (!DateParts.TrySplit(cell, out DateParts date) || !date.TryRead(Plan.DateOrder, out value))
            return false;

        // Bare times of day cannot be mixed with dates.
        if (DateCoordinates is { } earlier && (earlier == Coordinates.Time) != (date.Kind == Coordinates.Time))
            return false;
        if (date.Offset is double offset && date.Kind == Coordinates.DateTime)
            Offsets.Add(new(value, offset));
        if (DateCoordinates != Coordinates.DateTime)
        {
            // A spreadsheet writes midnight on every date, so midnight does not count as a time.
            bool atMidnight = date.Kind == Coordinates.DateTime && value % DateParts.MillisecondsPerDay == 0;
            DateCoordinates = atMidnight ? Coordinates.Date : date.Kind;
        }

        return true;
    }

    private void ReadRow()
    {
        if (rows.Text is { } text && HasWrongWidth(text))
        {
            RefuseWrongWidth(text);
            return;
        }

        Span<double> row = Store.FreeSpace();

        // The group is made as late as possible, so that a row that is left out starts no series.
        RowGroup? group = null;
        int firstValueSlot = storedColumns.Count - Plan.Values.Count;
        for (int slot = 0; slot < storedColumns.Count; slot++)
        {
            int column = storedColumns[slot];
            if (!Plan.HoldsDates(column) && rows.TryNumber(column, out row[slot]))
            {
                Monitor.SawNumber(column);
            }
            else if (!TryParseCell(column, rows.CellOrEmpty(column), out row[slot]))
            {
                if (group is null && RepeatsHeader())
                    return;
                group ??= FindGroup();
                RecordBadCell(group, slot < firstValueSlot ? RowGroup.AllColumns : slot - firstValueSlot, column);
            }
            else if (column == Plan.Position && double.IsNaN(row[slot]))
            {
                RowsWithoutPosition.Add(rows.Line);
                return;
            }
        }

        if (Plan.TimeOfDay >= 0 && !TryAddTimeOfDay(ref row[0]))
        {
            group ??= FindGroup();
            RecordBadCell(group, RowGroup.AllColumns, Plan.TimeOfDay);
        }

        foreach (int column in Monitor.WatchedColumns)
            Monitor.SawWatchedCell(column, rows.CellOrEmpty(column));
        Store.Commit(group ?? FindGroup(), 1, rows.Line);
    }

    private bool TryAddTimeOfDay(ref double position)
    {
        if (!DateParts.TrySplit(rows.CellOrEmpty(Plan.TimeOfDay), out DateParts parts) || parts.Kind != Coordinates.Time)
            return false;
        if (!parts.TryRead(order: null, out double time) || time > DateParts.MillisecondsPerDay)
            return false;
        position += time;
        DateCoordinates = Coordinates.DateTime;
        return true;
    }

    /// <summary>Files that were joined with <c>cat</c> have a header each.</summary>
    private bool RepeatsHeader()
    {
        TableRows typed = rows.Text ?? rows;
        if (!head.HasNames || Plan.Position < 0 || typed.Count < cellsInFile)
            return false;
        for (int column = 0; column < cellsInFile; column++)
        {
            if (ColumnNames.Key(TextEncodings.Decode(typed[column])) != head.Keys[column])
                return false;
        }

        return true;
    }

    /// <summary>The group of the current row. It gets an error if the row's sample or chromosome is empty.</summary>
    private RowGroup FindGroup()
    {
        ReadOnlySpan<byte> sample = CopySampleCell();
        ReadOnlySpan<byte> chromosome = rows.CellOrEmpty(Plan.Chromosome);
        RowGroup group = Groups.Find(sample, chromosome);
        if (Plan.Sample >= 0 && sample.IsEmpty)
            RecordEmptyName(group, Plan.Sample, "sample");
        else if (Plan.Chromosome >= 0 && chromosome.IsEmpty)
            RecordEmptyName(group, Plan.Chromosome, "chromosome");
        return group;
    }

    /// <summary>A cell is valid only until the next is asked for, and a group is found from two.</summary>
    private ReadOnlySpan<byte> CopySampleCell()
    {
        ReadOnlySpan<byte> sample = rows.CellOrEmpty(Plan.Sample);
        if (sample.Length > sampleBuffer.Length)
            sampleBuffer = new byte[2 * sample.Length];
        sample.CopyTo(sampleBuffer);
        return sampleBuffer.AsSpan(0, sample.Length);
    }

    private void RecordEmptyName(RowGroup group, int column, string role)
    {
        if (group.HasError(RowGroup.AllColumns))
            return;
        string problem = $"the {role} is empty. Fill it in on every row, or give --{role} none.";
        group.AddError(RowGroup.AllColumns, context.CellMessage(rows.Line, head.Names[column], problem));
    }

    private bool HasWrongWidth(TextRows text)
    {
        // A last line with no line end may have been cut off, so it must have every cell.
        int required = text.Input.EndedMidLine ? cellsInFile : requiredCells;
        return text.Count < required || text.Width > cellsInFile;
    }

    /// <summary>Fails the row's series if it is certain which that is. Otherwise it fails the whole input.</summary>
    private void RefuseWrongWidth(TextRows text)
    {
        bool tooFew = text.Count < cellsInFile;
        int count = tooFew ? text.Count : text.Width;
        if (tooFew && text.Input.EndedMidLine)
        {
            throw context.ErrorAt(rows.Line,
                $"the file ends after {count} of a row's {cellsInFile} cells, so it seems cut off. Copy it again.");
        }

        bool namesAreComplete = text.Count > Math.Max(Plan.Sample, Plan.Chromosome) + 1;
        RowGroup? group = namesAreComplete ? Groups.Find(rows.CellOrEmpty(Plan.Sample), rows.CellOrEmpty(Plan.Chromosome)) : null;
        if (group is not null && group.HasError(RowGroup.AllColumns))
            return;
        string advice = tooFew
            ? "Write NA for a missing value, or start a line of text with #."
            : "Put quotes around cells that hold the delimiter, or check --delimiter.";
        InputException error = context.ErrorAt(rows.Line, $"the row has {count} cell{(count == 1 ? "" : "s")} where the "
            + $"table has {cellsInFile}: {UserText.Quote(new PreviewRow(text).ToString())}. {advice}");

        bool hasOneSeries = Plan.Sample < 0 && Plan.Chromosome < 0;
        if (group is null || group.Rows == 0 || hasOneSeries)
            throw error;
        group.AddError(RowGroup.AllColumns, error.Message);
    }

    private void RecordBadCell(RowGroup group, int valueIndex, int column)
    {
        ReadOnlySpan<byte> cell = rows.CellOrEmpty(column);
        Monitor.SawBadCell(column, cell);
        if (group.HasError(valueIndex))
            return;
        string problem = $"{UserText.Quote(TextEncodings.Decode(cell))} {ExplainBadCell(column, cell)}";
        group.AddError(valueIndex, context.CellMessage(rows.Line, head.Names[column], problem));
    }

    private string ExplainBadCell(int column, ReadOnlySpan<byte> cell)
    {
        string role = column == Plan.End ? "end" : "position";
        if (column == Plan.TimeOfDay)
            return "is not a time of day. Correct it.";
        if (Plan.HoldsDates(column))
            return $"is not a date or time like the others. Check it, --date-order and --{role}.";
        if (column == Plan.Position || column == Plan.End)
            return $"is not a position. Correct it, or give --{role} another column.";
        if (FormattedNumber.IsInfinite(cell))
            return $"is infinite, so no mean can be taken. Correct it, or give --missing {TextEncodings.Decode(cell)}.";
        if (CellContents.IsNumber(cell))
            return "does not have the decimal mark of the other cells. Correct it, or give --decimal.";
        if (FormattedNumber.IsDecorated(cell))
            return "is not a number. Write the column's cells in one unit or in none (in Grafana, turn off 'Formatted data').";
        return $"is not a number. Correct it, list it in --missing, or choose the columns with {OptionOf(column)}.";
    }

    private string OptionOf(int column)
    {
        if (column == Plan.Trials)
            return "--trials";
        return Plan.Covariates.Contains(column) ? "--covariates" : "--values";
    }
}
