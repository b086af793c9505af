using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>
/// The fast path of <see cref="RowParser"/>: it parses the usual rows of a text in place, in one pass over the bytes.
/// </summary>
/// <remarks>
/// It stops at a line that needs any judgement (a comment, a blank, a bad cell, a wrong number of cells, a quote inside a
/// cell) and leaves that line to the parser. Loads run past a line's end, which <see cref="TextInput.Padding"/> allows.
/// </remarks>
internal sealed class PlainRows
{
    private readonly RowParser parser;
    private readonly TextInput text;
    private readonly Step[] steps;
    private readonly byte delimiter, mark;

    public PlainRows(RowParser parser, TextRows rows, int width)
    {
        (this.parser, text, delimiter, steps) = (parser, rows.Text, rows.Symbol, new Step[width]);
        TablePlan plan = parser.Plan;

        // Decimal commas between commas are in quotes. A digit never follows the digits, so as a mark it matches nothing.
        mark = SpelledNumber.Symbol(plan.Decimal) is var symbol && symbol != delimiter ? symbol : (byte)'0';
        foreach (int column in parser.Watched)
            steps[column].Use = Use.Watch;
        int slot = 0;
        foreach (int column in plan.Stored)
        {
            bool moment = plan.IsDated(column);
            steps[column] =
                new() { Use = moment ? Use.Moment : parser.IsUnproven(column) ? Use.Unproven : Use.Number, Slot = slot++ };
        }

        if (plan.Sample >= 0)
            steps[plan.Sample].Use = Use.Key;
        if (plan.Chromosome >= 0)
            steps[plan.Chromosome].Use = Use.Key;
    }

    private enum Use
    {
        Skip,
        Watch,
        Key,
        Number,
        Unproven,
        Moment,
    }

    /// <summary>Takes lines up to the end of the text, or up to the first one that is not plain.</summary>
    public void Read()
    {
        while (text.Block is { IsEmpty: false } block && ReadBlock(block))
        {
        }
    }

    /// <summary>The offset of the next delimiter, quote, tab or line end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Stop(ref byte start, nint at, byte delimiter)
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
    private static bool Same(ref byte start, nint first, nint second, int length)
    {
        Vector128<byte> equal =
            Vector128.Equals(Vector128.LoadUnsafe(ref start, (nuint)first), Vector128.LoadUnsafe(ref start, (nuint)second));
        return BitOperations.TrailingZeroCount(~equal.ExtractMostSignificantBits()) >= length;
    }

    /// <summary>False if it stopped at a line that is not plain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ReadBlock(ReadOnlySpan<byte> block)
    {
        ref byte start = ref MemoryMarshal.GetReference(block);
        RowStore store = parser.Store;
        Span<double> room = store.Room();
        Step[] steps = this.steps;
        (byte delimiter, byte mark, int width) = (this.delimiter, this.mark, store.Width);
        foreach (int key in (ReadOnlySpan<int>)[parser.Plan.Sample, parser.Plan.Chromosome])
        {
            if (key >= 0)
                steps[key].Length = int.MaxValue;
        }

        RowGroup? group = null;
        nint lineStart = 0;
        int lines = 0, committed = 0;
        bool plain = true;
        for (int row = 0; lineStart < block.Length && row + width <= room.Length; row += width, lines++)
        {
            nint at = lineStart;
            bool newKey = group is null, filled = false;
            for (int column = 0; ; at++)
            {
                ref Step step = ref steps[column];
                nint end;
                if (step.Use == Use.Number && (end = PlainNumber.Scan(ref start, at, mark, out double value)) >= 0
                    && (Unsafe.Add(ref start, end) == delimiter || Unsafe.Add(ref start, end) <= '\r'))
                {
                    room[row + step.Slot] = value;
                    (at, filled) = (end, true);
                }
                else if (step.Use == Use.Key && step.Length < Vector128<byte>.Count
                    && Same(ref start, at, step.Start, step.Length + 1))
                {
                    at += step.Length;
                }
                else
                {
                    Outcome outcome = ReadCell(block, at, column, room[row..]);
                    (at, filled, newKey) = (outcome.End, filled | outcome.Filled, newKey | outcome.NewKey);
                    if (at < 0)
                        goto NotPlain;
                }

                if (++column == steps.Length)
                    break;
                if (Unsafe.Add(ref start, at) != delimiter)
                    goto NotPlain;
            }

            while (Unsafe.Add(ref start, at) == delimiter)
                at++;
            byte ending = Unsafe.Add(ref start, at);
            if (ending is not ((byte)'\n' or (byte)'\r') || !filled)
                goto NotPlain;
            if (newKey)
            {
                if (Group(block) is not { } next)
                    goto NotPlain;
                if (lines > committed)
                    store.Commit(group!, lines - committed, text.Line + committed + 1);
                (group, committed) = (next, lines);
            }

            lineStart = at + (ending == '\r' && at + 1 < block.Length && Unsafe.Add(ref start, at + 1) == '\n' ? 2 : 1);
            continue;

        NotPlain:
            plain = false;
            break;
        }

        if (lines > committed)
            store.Commit(group!, lines - committed, text.Line + committed + 1);
        text.Advance((int)lineStart, lines);
        return plain;
    }

    /// <summary>Reads a cell that is neither a bare number nor the name that the row before had.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private Outcome ReadCell(ReadOnlySpan<byte> block, nint first, int column, Span<double> row)
    {
        ref byte start = ref MemoryMarshal.GetReference(block);
        nint from = first;
        while (Unsafe.Add(ref start, from) == ' ')
            from++;
        bool quoted = Unsafe.Add(ref start, from) == '"';
        from += quoted ? 1 : 0;
        nint to = Stop(ref start, from, quoted ? (byte)'"' : delimiter), end = to + (quoted ? 1 : 0);
        ReadOnlySpan<byte> cell = block[(int)from..(int)to];
        if (quoted != (Unsafe.Add(ref start, to) == '"') || (delimiter == ' ' && end == from)
            || (column == 0 && MayBeNoRow(cell)))
        {
            return new(-1);
        }

        if (cell is [<= (byte)' ' or >= 0x80, ..] or [.., <= (byte)' ' or >= 0x80])
            cell = CellSplitter.Trim(cell);
        ref Step step = ref steps[column];
        switch (step.Use)
        {
            case Use.Skip:
                return new((int)end, !cell.IsEmpty);
            case Use.Watch:
                parser.Watch(column, cell);
                return new((int)end, !cell.IsEmpty);
            case Use.Key:
                bool same = step.Length == end - first
                    && block.Slice(step.Start, step.Length).SequenceEqual(block[(int)first..(int)end]);
                (step.Start, step.Length, step.TextStart, step.TextLength) =
                    ((int)first, (int)(end - first), (int)from, (int)(to - from));
                return new((int)end, NewKey: !same);
            default:
                if (!parser.TryCell(column, cell, out double value) || (column == parser.Plan.Position && double.IsNaN(value)))
                    return new(-1);
                if (step.Use == Use.Unproven && !double.IsNaN(value))
                    step.Use = Use.Number;
                row[step.Slot] = value;
                return new((int)end, !cell.IsEmpty);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayBeNoRow(ReadOnlySpan<byte> first) =>
        first is [(byte)'#', ..] || first.StartsWith("track"u8) || first.StartsWith("browser"u8)
        || (parser.TotalLine == 0 && CellContents.IsTotal(first));

    /// <summary>Null if the row lacks a name that it should have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private RowGroup? Group(ReadOnlySpan<byte> block)
    {
        TablePlan plan = parser.Plan;
        ReadOnlySpan<byte> sample = Name(block, plan.Sample), chromosome = Name(block, plan.Chromosome);
        return (plan.Sample >= 0 && sample.IsEmpty) || (plan.Chromosome >= 0 && chromosome.IsEmpty)
            ? null
            : parser.Groups.Find(sample, chromosome);
    }

    private ReadOnlySpan<byte> Name(ReadOnlySpan<byte> block, int column) =>
        column < 0 ? default : CellSplitter.Trim(block.Slice(steps[column].TextStart, steps[column].TextLength));

    /// <summary>
    /// What is done with a column. A key also keeps where its latest cell lies in the block, with quotes and without.
    /// </summary>
    private struct Step
    {
        public Use Use;
        public int Slot, Start, Length, TextStart, TextLength;
    }

    /// <param name="End">Where the cell ends, or -1 if the line is not plain.</param>
    /// <param name="Filled">Whether the cell shows that the row is not blank.</param>
    /// <param name="NewKey">Whether the row starts another series.</param>
    private readonly record struct Outcome(int End, bool Filled = false, bool NewKey = false);
}
