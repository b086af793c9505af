using System.Runtime.CompilerServices;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tables;

namespace GeomFpop.Formats.Text;

/// <summary>Reads wig: blocks of <c>fixedStep</c> values and of <c>variableStep</c> positions with values, 1-based.</summary>
/// <remarks>Files from UCSC's tools may also hold bedGraph rows between the blocks. Each track is a sample.</remarks>
internal sealed class WigReader(ReadContext context, TextInput text)
{
    private const int BedGraphCells = 4;

    /// <summary>A double holds every integer below this.</summary>
    private const double MaxInteger = 1e15;

    private readonly CellSplitter cells = new(Delimiter.Space);
    private string? firstTrack;

    /// <summary>The current track's sample. It is null for the first track, which is named after the file.</summary>
    private string? sample;

    // These describe the current block. The group is null outside a block.
    private RowGroup? group;
    private bool hasFixedStep;
    private double nextStart;
    private double step;
    private double span;

    /// <summary>Whether a line starts a block.</summary>
    public static bool IsDeclaration(ReadOnlySpan<byte> line) =>
        line.StartsWith("fixedStep"u8) || line.StartsWith("variableStep"u8);

    public IEnumerable<Sample> Read() =>
        new SampleAssembler(context, TrackShape.Of(context, InputFormat.Wig, Coordinates.OneBased)).FromRows(ReadLines);

    private void ReadLines(RowStore store)
    {
        while (text.TryReadLine(out ReadOnlySpan<byte> line))
            ReadLine(store, line);
        if (text.EndedMidLine)
            context.NoteMissingLineEnd();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadLine(RowStore store, ReadOnlySpan<byte> line)
    {
        if (hasFixedStep && PlainNumber.TryParse(line, (byte)'.', out double value))
            AddFixedStep(store, value);
        else
            ReadOtherLine(store, CellSplitter.Trim(line));
    }

    private void ReadOtherLine(RowStore store, ReadOnlySpan<byte> line)
    {
        if (line.IsEmpty || TableRows.StartsComment(line))
            return;
        if (TrackLine.Is(line))
            StartTrack(store, TrackLine.Name(line));
        else if (IsDeclaration(line))
            StartBlock(store, line);
        else
            ReadData(store, line);
    }

    private void StartTrack(RowStore store, string? name)
    {
        if (name is null)
            return;
        if (store.Samples.Count == 0)
        {
            firstTrack = name;
            return;
        }

        sample = name == firstTrack ? null : SampleNames.OfTrack(context.Name, name);
        group = null;
        hasFixedStep = false;
    }

    private void ReadData(RowStore store, ReadOnlySpan<byte> line)
    {
        cells.Split(line);
        if (cells.Count == BedGraphCells)
        {
            // A bedGraph row counts from 0, and wig from 1.
            RowGroup rowGroup = store.Group(sample, text.Decode(cells[0]));
            double start = ParseInteger(cells[1], "start", min: 0) + 1;
            double end = ParseInteger(cells[2], "end", min: 1);
            AddRow(store, rowGroup, start, end, ParseValue(rowGroup, cells[3]));
        }
        else if (group is null)
        {
            throw Unexpected(line, "a fixedStep or variableStep line. Check --input-format.");
        }
        else if (hasFixedStep)
        {
            if (cells.Count != 1)
                throw Unexpected(line, "one value. Correct the line.");
            AddFixedStep(store, ParseValue(group, cells[0]));
        }
        else
        {
            if (cells.Count != 2)
                throw Unexpected(line, "a position and a value. Correct the line.");
            double start = ParseInteger(cells[0], "position", min: 0);
            AddRow(store, group, start, start + span - 1, ParseValue(group, cells[1]));
        }
    }

    private void StartBlock(RowStore store, ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> chromosome = TrackLine.Setting(line, "chrom"u8);
        if (chromosome.IsEmpty)
            throw context.ErrorAt(text.Line, "the block names no chromosome. Add chrom=NAME.");
        group = store.Group(sample, text.Decode(chromosome));
        span = ParseLength(TrackLine.Setting(line, "span"u8), "span");
        hasFixedStep = line.StartsWith("fixedStep"u8);
        if (hasFixedStep)
        {
            step = ParseLength(TrackLine.Setting(line, "step"u8), "step");
            nextStart = ParseInteger(TrackLine.Setting(line, "start"u8), "start", min: 0);
        }
    }

    private void AddFixedStep(RowStore store, double value)
    {
        AddRow(store, group!, nextStart, nextStart + span - 1, value);
        nextStart += step;
    }

    private void AddRow(RowStore store, RowGroup to, double start, double end, double value)
    {
        Span<double> row = store.FreeSpace();
        row[RowShape.PositionSlot] = start;
        row[RowShape.EndSlot] = end;
        row[TrackShape.ValueSlot] = value;
        store.Commit(to, 1, text.Line);
    }

    /// <summary>A span or a step is 1 unless it is given.</summary>
    private double ParseLength(ReadOnlySpan<byte> setting, string what) =>
        setting.IsEmpty ? 1 : ParseInteger(setting, what, min: 1);

    private double ParseInteger(ReadOnlySpan<byte> cell, string what, int min)
    {
        if (PlainNumber.TryParseInteger(cell, out double number) && number >= min && number < MaxInteger)
            return number;
        throw context.ErrorAt(text.Line,
            $"the {what} is {UserText.Quote(TextEncodings.Decode(cell))}, but must be a whole number from {min} on. Correct it.");
    }

    /// <summary>A bad value fails its own series, and reading goes on.</summary>
    private double ParseValue(RowGroup series, ReadOnlySpan<byte> cell)
    {
        if (FormattedNumber.TryParse(cell, context.Options.Decimal, out double value))
            return value;
        if (context.Missing.HasWord(cell))
            return MissingOption.Mark;
        if (!MissingValue.Is(cell) && !series.HasError(0))
        {
            string quoted = UserText.Quote(TextEncodings.Decode(cell));
            series.AddError(0, context.CellMessage(text.Line, TrackShape.ValueName,
                $"{quoted} is not a finite number. Correct it, or list it in --missing."));
        }

        return double.NaN;
    }

    private InputException Unexpected(ReadOnlySpan<byte> line, string expected) =>
        context.ErrorAt(text.Line, $"{UserText.Quote(TextEncodings.Decode(line))} is not what wig has here: {expected}");
}
