using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>Parses a stretch of the usual lines of a text in place, in one pass over the bytes.</summary>
/// <remarks>
/// A line is not plain if it is a comment, is blank, or has a bad cell, a wrong number of cells or a quote inside a cell. The
/// stretch ends before such a line. Vector loads run past the end of a line, which <see cref="TextInput.Padding"/> allows.
/// </remarks>
internal sealed class PlainLines
{
    /// <summary>A scan for digits never stops on a digit, so this decimal mark matches nothing.</summary>
    private const byte NoDecimalMark = (byte)'0';

    private readonly RowParser parser;
    private readonly ColumnState[] columns;
    private readonly byte delimiter;
    private readonly byte decimalMark;
    private readonly bool runsAhead;

    /// <param name="parser">The parser that the lines are read for.</param>
    /// <param name="rows">The text.</param>
    /// <param name="width">The number of cells in a line.</param>
    /// <param name="runsAhead">Whether other lines are parsed at the same time, so that it must tell the parser nothing.</param>
    public PlainLines(RowParser parser, TextRows rows, int width, bool runsAhead)
    {
        this.parser = parser;
        this.runsAhead = runsAhead;
        delimiter = rows.DelimiterByte;
        TablePlan plan = parser.Plan;

        // Where commas are both the delimiter and the decimal mark, fractions are in quotes, and ReadCell reads them.
        decimalMark = FormattedNumber.MarkByte(plan.Decimal);
        if (decimalMark == delimiter)
            decimalMark = NoDecimalMark;

        columns = new ColumnState[width];
        foreach (int column in parser.Monitor.WatchedColumns)
            columns[column].Kind = ColumnKind.Watched;
        List<int> stored = plan.StoredColumns();
        for (int slot = 0; slot < stored.Count; slot++)
            columns[stored[slot]] = new() { Kind = KindOfStored(stored[slot]), Slot = slot };
        if (plan.Sample >= 0)
            columns[plan.Sample].Kind = ColumnKind.Name;
        if (plan.Chromosome >= 0)
            columns[plan.Chromosome].Kind = ColumnKind.Name;
    }

    private enum ColumnKind
    {
        Unused,

        /// <summary>One of <see cref="PlanMonitor.WatchedColumns"/>.</summary>
        Watched,

        /// <summary>The sample or the chromosome.</summary>
        Name,
        Number,

        /// <summary>A column whose first number the <see cref="PlanMonitor"/> must still hear of.</summary>
        AwaitingNumber,
        Date,
    }

    /// <summary>Where the series change among the lines that were parsed last.</summary>
    public List<SeriesStart> Series { get; } = [];

    /// <summary>Whether the lines can be parsed in any order. Dates and a column's first number tell the parser more.</summary>
    public bool AreIndependent => !Array.Exists(columns, column => column.Kind is ColumnKind.Date or ColumnKind.AwaitingNumber);

    /// <summary>Parses lines into rows of numbers, until the block ends, the space is full or a line is not plain.</summary>
    /// <remarks>This is the hottest loop of reading. It is one method so that its state stays in registers.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ParsedLines Parse(ReadOnlySpan<byte> block, Span<double> space)
    {
        ref byte start = ref MemoryMarshal.GetReference(block);
        ColumnState[] columns = this.columns;
        byte delimiter = this.delimiter;
        byte decimalMark = this.decimalMark;
        int width = parser.Store.Width;

        // The names that were last seen lay in another block. No name is this long, so none will match them.
        foreach (int column in (ReadOnlySpan<int>)[parser.Plan.Sample, parser.Plan.Chromosome])
        {
            if (column >= 0)
                columns[column].CellLength = int.MaxValue;
        }

        Series.Clear();
        nint lineStart = 0;
        int lines = 0;
        bool plain = true;
        for (int rowStart = 0; lineStart < block.Length && rowStart + width <= space.Length; rowStart += width, lines++)
        {
            nint at = lineStart;
            bool newSeries = lines == 0;
            bool filled = false;
            for (int column = 0; ; at++)
            {
                ref ColumnState state = ref columns[column];
                nint end;
                if (state.Kind == ColumnKind.Number && (end = PlainNumber.Scan(ref start, at, decimalMark, out double value)) >= 0
                    && (Unsafe.Add(ref start, end) == delimiter || Unsafe.Add(ref start, end) <= '\r'))
                {
                    // The cell is a bare number.
                    space[rowStart + state.Slot] = value;
                    at = end;
                    filled = true;
                }
                else if (state.Kind == ColumnKind.Name && state.CellLength < Vector128<byte>.Count
                    && AreEqual(ref start, at, state.CellStart, state.CellLength + 1))
                {
                    // The cell and the byte after it are the same as in the row before.
                    at += state.CellLength;
                }
                else
                {
                    CellOutcome outcome = ReadCell(block, at, column, space[rowStart..]);
                    at = outcome.End;
                    filled |= outcome.Filled;
                    newSeries |= outcome.NewSeries;
                    if (at < 0)
                        goto NotPlain;
                }

                if (++column == columns.Length)
                    break;
                if (Unsafe.Add(ref start, at) != delimiter)
                    goto NotPlain;
            }

            // Only empty cells may lie between the last column and the line end.
            while (Unsafe.Add(ref start, at) == delimiter)
                at++;
            byte ending = Unsafe.Add(ref start, at);
            if (ending is not ((byte)'\n' or (byte)'\r') || !filled)
                goto NotPlain;
            if (newSeries && !TryStartSeries(block, lines))
                goto NotPlain;

            lineStart = at + (ending == '\r' && at + 1 < block.Length && Unsafe.Add(ref start, at + 1) == '\n' ? 2 : 1);
            continue;

        NotPlain:
            plain = false;
            break;
        }

        return new((int)lineStart, lines, EndsAtOtherLine: !plain);
    }

    /// <summary>The offset of the next delimiter, quote, tab or line end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint FindCellEnd(ref byte start, nint at, byte delimiter)
    {
        for (; ; at += Vector128<byte>.Count)
        {
            Vector128<byte> bytes = Vector128.LoadUnsafe(ref start, (nuint)at);
            Vector128<byte> stops = Vector128.Equals(bytes, Vector128.Create(delimiter))
                | Vector128.Equals(bytes, Vector128.Create((byte)'"'))
                | Vector128.LessThanOrEqual(bytes, Vector128.Create((byte)'\r'));
            uint found = stops.ExtractMostSignificantBits();
            if (found != 0)
                return at + BitOperations.TrailingZeroCount(found);
        }
    }

    /// <summary>Whether two runs of at most 16 bytes are the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreEqual(ref byte start, nint first, nint second, int length)
    {
        Vector128<byte> equal =
            Vector128.Equals(Vector128.LoadUnsafe(ref start, (nuint)first), Vector128.LoadUnsafe(ref start, (nuint)second));
        return BitOperations.TrailingZeroCount(~equal.ExtractMostSignificantBits()) >= length;
    }

    private ColumnKind KindOfStored(int column)
    {
        if (parser.Plan.HoldsDates(column))
            return ColumnKind.Date;
        return parser.Monitor.AwaitsNumber(column) ? ColumnKind.AwaitingNumber : ColumnKind.Number;
    }

    /// <summary>Reads a cell that is neither a bare number nor the name that the row before had.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private CellOutcome ReadCell(ReadOnlySpan<byte> block, nint cellStart, int column, Span<double> row)
    {
        ref byte start = ref MemoryMarshal.GetReference(block);
        nint textStart = cellStart;
        while (Unsafe.Add(ref start, textStart) == ' ')
            textStart++;
        bool quoted = Unsafe.Add(ref start, textStart) == '"';
        textStart += quoted ? 1 : 0;
        nint textEnd = FindCellEnd(ref start, textStart, quoted ? (byte)'"' : delimiter);
        nint cellEnd = textEnd + (quoted ? 1 : 0);
        ReadOnlySpan<byte> cell = block[(int)textStart..(int)textEnd];

        // The parser must judge a lone quote, a missing cell between spaces, and a line that may not be data.
        if (quoted != (Unsafe.Add(ref start, textEnd) == '"') || (delimiter == ' ' && cellEnd == textStart)
            || (column == 0 && MayStartOtherLine(cell)))
        {
            return new(CellOutcome.NotPlain);
        }

        if (Characters.MayNeedTrimming(cell))
            cell = CellSplitter.Trim(cell);
        ref ColumnState state = ref columns[column];
        switch (state.Kind)
        {
            case ColumnKind.Unused:
                return new((int)cellEnd, Filled: !cell.IsEmpty);
            case ColumnKind.Watched when runsAhead:
                return CellContents.IsNumber(cell) ? new(CellOutcome.NotPlain) : new((int)cellEnd, Filled: !cell.IsEmpty);
            case ColumnKind.Watched:
                parser.Monitor.SawWatchedCell(column, cell);
                return new((int)cellEnd, Filled: !cell.IsEmpty);
            case ColumnKind.Name:
                bool same = state.CellLength == cellEnd - cellStart
                    && block.Slice(state.CellStart, state.CellLength).SequenceEqual(block[(int)cellStart..(int)cellEnd]);
                state.CellStart = (int)cellStart;
                state.CellLength = (int)(cellEnd - cellStart);
                state.TextStart = (int)textStart;
                state.TextLength = (int)(textEnd - textStart);
                return new((int)cellEnd, NewSeries: !same);
            default:
                if (!parser.TryParseCell(column, cell, out double value))
                    return new(CellOutcome.NotPlain);
                if (column == parser.Plan.Position && double.IsNaN(value))
                    return new(CellOutcome.NotPlain);
                if (state.Kind == ColumnKind.AwaitingNumber && double.IsFinite(value))
                    state.Kind = ColumnKind.Number;
                row[state.Slot] = value;
                return new((int)cellEnd, Filled: !cell.IsEmpty);
        }
    }

    /// <summary>Whether a first cell may start a comment, a genome browser's line or a row of totals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayStartOtherLine(ReadOnlySpan<byte> first) =>
        first is [(byte)'#', ..] || first.StartsWith("track"u8) || first.StartsWith("browser"u8)
        || (parser.TotalLine == 0 && CellContents.IsTotal(first));

    /// <summary>Notes the names of the line that was just read. Returns false if its sample or chromosome is empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool TryStartSeries(ReadOnlySpan<byte> block, int line)
    {
        TablePlan plan = parser.Plan;
        var start = new SeriesStart(line, LatestName(plan.Sample), LatestName(plan.Chromosome));
        if ((plan.Sample >= 0 && CellSplitter.Trim(block[start.Sample]).IsEmpty)
            || (plan.Chromosome >= 0 && CellSplitter.Trim(block[start.Chromosome]).IsEmpty))
        {
            return false;
        }

        Series.Add(start);
        return true;
    }

    private Range LatestName(int column) =>
        column < 0 ? default : columns[column].TextStart..(columns[column].TextStart + columns[column].TextLength);

    /// <summary>What is done with the cells of one column.</summary>
    private struct ColumnState
    {
        public ColumnKind Kind;

        /// <summary>The index of the column's number in a stored row.</summary>
        public int Slot;

        // A column of names keeps where its latest cell lies in the block, and where the text inside any quotes lies.
        public int CellStart;
        public int CellLength;
        public int TextStart;
        public int TextLength;
    }

    /// <summary>What <see cref="ReadCell"/> found.</summary>
    /// <param name="End">Where the cell ends, or <see cref="NotPlain"/>.</param>
    /// <param name="Filled">Whether the cell shows that the row is not blank.</param>
    /// <param name="NewSeries">Whether the row belongs to another series than the row before.</param>
    private readonly record struct CellOutcome(int End, bool Filled = false, bool NewSeries = false)
    {
        public const int NotPlain = -1;
    }
}

/// <summary>How much of a block was parsed.</summary>
internal readonly record struct ParsedLines(int Bytes, int Lines, bool EndsAtOtherLine);

/// <summary>The first of some lines that belong to one series, and where their names lie in the block.</summary>
internal readonly record struct SeriesStart(int Line, Range Sample, Range Chromosome);
