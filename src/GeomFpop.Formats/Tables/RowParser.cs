using System.Runtime.CompilerServices;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>One pass over a table under a plan. It takes any row; <see cref="PlainRows"/> takes the usual ones faster.</summary>
internal sealed class RowParser : IDisposable
{
    private readonly Reading reading;
    private readonly TableRows rows;
    private readonly TableHead head;
    private readonly List<int> stored;
    private readonly bool infinityIsMissing, tracksAreSamples;

    /// <summary>
    /// For each column, how many cells of the other kind (text, or numbers) it may yet show before the plan is in doubt.
    /// </summary>
    private readonly long[] allowance;
    private readonly bool[] unproven;

    /// <summary>The cells that a row must have. Editors trim trailing tabs, so a last column of remarks may be absent.</summary>
    private readonly int needed;
    private byte[] sampleCell = new byte[64];

    public RowParser(Reading reading, TableRows rows, TableHead head, Dialect dialect, TablePlan plan, TableSurvey survey)
    {
        (this.reading, this.rows, this.head, Plan, stored) = (reading, rows, head, plan, plan.Stored);
        (infinityIsMissing, tracksAreSamples) = (dialect.Format.IsSnpArray(), dialect.Format == InputFormat.BedGraph);
        (allowance, unproven) = (new long[head.Width], new bool[head.Width]);
        Watched = survey.IsWhole ? [] : plan.Passed;
        for (int column = 0; column < head.Width; column++)
        {
            allowance[column] =
                Math.Abs(survey.Columns[column].Texts + survey.Columns[column].Dates - survey.Columns[column].Numbers);
        }

        foreach (int column in plan.Unproven)
            unproven[column] = true;
        needed = head.Width;
        for (int i = plan.Passed.Count - 1; i >= 0 && plan.Passed[i] == needed - 1; i--)
            needed--;
        Store = new(reading, stored.Count);
        Groups = new(Store, rows, plan);
    }

    public TablePlan Plan { get; }

    public RowStore Store { get; }

    public GroupFinder Groups { get; }

    /// <summary>Columns that are passed over for their first rows' text, and may yet turn out to be mostly numbers.</summary>
    public List<int> Watched { get; }

    /// <summary>Whether a cell did not fit the plan, so that a survey of the whole table might give another.</summary>
    public bool InDoubt { get => field || Array.IndexOf(unproven, true) >= 0; private set; }

    /// <summary>What the positions are, if they are dates or times.</summary>
    public Coordinates? Moments { get; private set; }

    public Omission Unplaced { get; } = new();

    public Omission Commented { get; } = new();

    /// <summary>Empty rows with data on both sides, where rows are only numbered.</summary>
    public Omission Gaps { get; } = new();

    /// <summary>The first row that starts with "Total" or the like; 0 if there is none.</summary>
    public long TotalLine { get; private set; }

    /// <summary>Whether that row was the last, and so is a spreadsheet's sum of the others and no name of a series.</summary>
    public bool EndsWithTotal { get; private set; }

    /// <param name="dropTotal">Whether an earlier pass found <see cref="EndsWithTotal"/>.</param>
    public void ReadAll(bool dropTotal)
    {
        rows.Rewind(head.Above);
        var text = rows as TextRows;
        PlainRows? plain = text is { SplitMoment: < 0 } && Plan.Clock < 0 ? new(this, text, head.Width) : null;
        string? firstTrack = text?.Track;
        long blank = 0;
        while (true)
        {
            if (blank == 0 && !EndsWithTotal)
                plain?.Read();
            if (!rows.Next())
                return;
            if (rows.IsBlank)
            {
                blank = blank == 0 ? rows.Line : blank;
                continue;
            }

            if (blank > 0 && Plan.Position < 0)
                Gaps.Add(blank);
            blank = 0;
            if (tracksAreSamples && text is not null)
                Groups.Track = text.Track == firstTrack ? null : $"{SampleNames.OfFile(reading.Name)}:{text.Track}";
            if (rows.IsComment)
            {
                if (head.Width > 1 && rows.Count == head.Width && CellContents.IsNumber(rows[stored[^1]]))
                    Commented.Add(rows.Line);
                continue;
            }

            EndsWithTotal = TotalLine == 0 && rows.Names is null && !Store.IsEmpty && CellContents.IsTotal(rows[0]);
            TotalLine = EndsWithTotal ? rows.Line : TotalLine;
            if (!(EndsWithTotal && dropTotal))
                ReadRow();
        }
    }

    public bool IsUnproven(int column) => unproven[column];

    /// <summary>Reads a trimmed cell of a stored column. A missing one gives NaN.</summary>
    public bool TryCell(int column, ReadOnlySpan<byte> cell, out double value)
    {
        if (Plan.IsDated(column))
        {
            if (TryMoment(cell, out value))
                return true;
        }
        else if (SpelledNumber.TryParse(cell, Plan.Decimal, out value))
        {
            unproven[column] = false;
            return true;
        }

        value = double.NaN;
        return MissingValue.Is(cell) || (infinityIsMissing && SpelledNumber.IsInfinite(cell));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Watch(int column, ReadOnlySpan<byte> cell)
    {
        if (CellContents.IsNumber(cell) && --allowance[column] <= 0)
            InDoubt = true;
    }

    public void Dispose() => Store.Dispose();

    private bool TryMoment(ReadOnlySpan<byte> cell, out double value)
    {
        value = 0;
        if (!SpelledDate.TrySplit(cell, out SpelledDate date) || !date.TryRead(Plan.DateOrder, out value)
            || (Moments is { } kind && (kind == Coordinates.Time) != (date.Kind == Coordinates.Time)))
        {
            return false;
        }

        // A spreadsheet writes midnight on every date.
        if (Moments != Coordinates.DateTime)
            Moments = date.Kind == Coordinates.DateTime && value % 86_400_000 == 0 ? Coordinates.Date : date.Kind;
        return true;
    }

    private void ReadRow()
    {
        if (rows is TextRows text && (rows.Count < (text.Text.EndedMidLine ? head.Width : needed) || rows.Filled > head.Width))
        {
            RefuseRow();
            return;
        }

        Span<double> room = Store.Room();
        RowGroup? group = null;
        int firstValue = stored.Count - Plan.Values.Count;
        for (int slot = 0; slot < stored.Count; slot++)
        {
            int column = stored[slot];
            if (!Plan.IsDated(column) && rows.TryNumber(column, out room[slot]))
            {
                unproven[column] = false;
            }
            else if (!TryCell(column, Cell(column), out room[slot]))
            {
                if (group is null && RepeatsHeader())
                    return;
                Fault(group ??= Group(), slot < firstValue ? RowGroup.AllColumns : slot - firstValue, column);
            }
            else if (column == Plan.Position && double.IsNaN(room[slot]))
            {
                Unplaced.Add(rows.Line);
                return;
            }
        }

        if (Plan.Clock >= 0 && !TryAddClock(ref room[0]))
            Fault(group ??= Group(), RowGroup.AllColumns, Plan.Clock);
        foreach (int column in Watched)
            Watch(column, Cell(column));
        Store.Commit(group ?? Group(), 1, rows.Line);
    }

    private bool TryAddClock(ref double position)
    {
        if (!SpelledDate.TrySplit(Cell(Plan.Clock), out SpelledDate clock) || clock.Kind != Coordinates.Time
            || !clock.TryRead(order: null, out double time) || time > 86_400_000)
        {
            return false;
        }

        (position, Moments) = (position + time, Coordinates.DateTime);
        return true;
    }

    private ReadOnlySpan<byte> Cell(int column) => column >= 0 && column < rows.Count ? rows[column] : default;

    /// <summary>Files that were joined with <c>cat</c> have a header each.</summary>
    private bool RepeatsHeader()
    {
        bool same = head.HasNames && Plan.Position >= 0 && rows.Count >= head.Width;
        for (int column = 0; same && column < head.Width; column++)
            same = ColumnNames.Key(TextEncodings.Decode(rows[column])) == head.Keys[column];
        return same;
    }

    private RowGroup Group()
    {
        // One cell is valid only until the next is asked for.
        ReadOnlySpan<byte> sample = Cell(Plan.Sample);
        if (sample.Length > sampleCell.Length)
            sampleCell = new byte[2 * sample.Length];
        sample.CopyTo(sampleCell);
        sample = sampleCell.AsSpan(0, sample.Length);
        RowGroup group = Groups.Find(sample, Cell(Plan.Chromosome));
        (int column, string role) = sample.IsEmpty && Plan.Sample >= 0
            ? (Plan.Sample, "sample")
            : (Plan.Chromosome, "chromosome");
        if (column >= 0 && Cell(column).IsEmpty && !group.HasFault(RowGroup.AllColumns))
        {
            group.AddFault(RowGroup.AllColumns,
                reading.AboutCell(
                    rows.Line, head.Names[column], $"the {role} is empty. Fill it in on every row, or give --{role} none."));
        }

        return group;
    }

    private void RefuseRow()
    {
        bool tooFew = rows.Count < head.Width;
        int count = tooFew ? rows.Count : rows.Filled;
        if (tooFew && rows is TextRows { Text.EndedMidLine: true })
        {
            throw reading.ErrorAt(
                rows.Line, $"the file ends after {count} of a row's {head.Width} cells, so it seems cut off. Copy it again.");
        }

        RowGroup? group = rows.Count > Math.Max(Plan.Sample, Plan.Chromosome) + 1
            ? Groups.Find(Cell(Plan.Sample), Cell(Plan.Chromosome))
            : null;
        if (group?.HasFault(RowGroup.AllColumns) == true)
            return;
        string cure = tooFew
            ? "Write NA for a missing value, or start a line of text with #."
            : "Put quotes around cells that hold the delimiter, or check --delimiter.";
        InputException error = reading.ErrorAt(rows.Line, $"the row has {count} cell{(count == 1 ? "" : "s")} where the "
            + $"table has {head.Width}: {UserText.Quote(new Preview.Row(rows, null).ToString())}. {cure}");

        // If the row's own series is not certain, any series may have lost it.
        if (group is not { Rows: > 0 } || (Plan.Sample < 0 && Plan.Chromosome < 0))
            throw error;
        group.AddFault(RowGroup.AllColumns, error.Message);
    }

    private void Fault(RowGroup group, int value, int column)
    {
        ReadOnlySpan<byte> cell = Cell(column);
        InDoubt = InDoubt || --allowance[column] < 0 || CellContents.Of(cell).IsData();
        if (group.HasFault(value))
            return;
        string role = column == Plan.End ? "end" : "position";
        string problem = column == Plan.Clock ? "is not a time of day. Correct it."
            : Plan.IsDated(column) ? $"is not a date or time like the others. Check it, --date-order and --{role}."
            : column == Plan.Position || column == Plan.End ? $"is not a position. Correct it, or give --{role} another column."
            : SpelledNumber.IsInfinite(cell) ? "is infinite, so no mean can be taken. Correct it, or write NA if it is missing."
            : CellContents.IsNumber(cell) ? "does not have the decimal mark of the other cells. Correct it, or give --decimal."
            : "is not a number. Correct it, write NA for a missing value, or choose the columns with --values.";
        group.AddFault(
            value, reading.AboutCell(rows.Line, head.Names[column], $"{UserText.Quote(TextEncodings.Decode(cell))} {problem}"));
    }
}
