using System.Runtime.CompilerServices;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tables;

namespace GeomFpop.Formats.Text;

/// <summary>Reads wig: blocks of <c>fixedStep</c> values and of <c>variableStep</c> positions with values, 1-based.</summary>
/// <remarks>Files from UCSC's tools may also hold bedGraph rows between the blocks. Each track is a sample.</remarks>
internal sealed class WigReader(Reading reading, TextInput text)
{
    private readonly CellSplitter cells = new(Delimiter.Space);
    private RowGroup? group;
    private string? firstTrack, sample;

    /// <summary>A step of 0 stands for a block of variable steps.</summary>
    private double next, step, span;

    public static bool IsDeclaration(ReadOnlySpan<byte> line) =>
        line.StartsWith("fixedStep"u8) || line.StartsWith("variableStep"u8);

    public IEnumerable<Sample> Read() =>
        RowStore.Fill(reading, Tracks.Shape(reading, InputFormat.Wig, Coordinates.OneBased), ReadLines);

    private void ReadLines(RowStore store)
    {
        while (text.TryReadLine(out ReadOnlySpan<byte> line))
            ReadLine(store, line);
        if (text.EndedMidLine)
            reading.NoteUnterminated();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadLine(RowStore store, ReadOnlySpan<byte> line)
    {
        if (step > 0 && PlainNumber.TryParse(line, (byte)'.', out double value))
            AddFixed(store, value);
        else
            ReadOtherLine(store, CellSplitter.Trim(line));
    }

    private void ReadOtherLine(RowStore store, ReadOnlySpan<byte> line)
    {
        if (line.IsEmpty || TableRows.StartsComment(line))
            return;
        if (TrackLine.Is(line))
        {
            if (TrackLine.Name(line) is { } name && store.Samples.Count == 0)
                firstTrack = name;
            else if (TrackLine.Name(line) is { } later)
                (sample, group, step) = (later == firstTrack ? null : $"{SampleNames.OfFile(reading.Name)}:{later}", null, 0);
            return;
        }

        if (IsDeclaration(line))
        {
            Declare(store, line);
            return;
        }

        cells.Split(line);
        if (cells.Count == 4)
        {
            RowGroup named = store.Group(sample, text.Decode(cells[0]));
            Add(store, named, Whole(cells[1], "start", 0) + 1, Whole(cells[2], "end", 1), Value(named, cells[3]));
        }
        else if (group is null || cells.Count != (step > 0 ? 1 : 2))
        {
            throw reading.ErrorAt(
                text.Line, $"{UserText.Quote(TextEncodings.Decode(line))} is not what wig has here: " + (group is null
                ? "a fixedStep or variableStep line. Check --input-format."
                : step > 0 ? "one value. Correct the line." : "a position and a value. Correct the line."));
        }
        else if (step > 0)
        {
            AddFixed(store, Value(group, cells[0]));
        }
        else
        {
            double start = Whole(cells[0], "position", 0);
            Add(store, group, start, start + span - 1, Value(group, cells[1]));
        }
    }

    private void Declare(RowStore store, ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> chromosome = TrackLine.Setting(line, "chrom"u8);
        if (chromosome.IsEmpty)
            throw reading.ErrorAt(text.Line, "the block names no chromosome. Add chrom=NAME.");
        group = store.Group(sample, text.Decode(chromosome));
        span = TrackLine.Setting(line, "span"u8) is { IsEmpty: false } width ? Whole(width, "span", 1) : 1;
        step = line[0] == 'v' ? 0 : TrackLine.Setting(line, "step"u8) is { IsEmpty: false } stride ? Whole(stride, "step", 1) : 1;
        next = step > 0 ? Whole(TrackLine.Setting(line, "start"u8), "start", 0) : 0;
    }

    private void AddFixed(RowStore store, double value)
    {
        Add(store, group!, next, next + span - 1, value);
        next += step;
    }

    private void Add(RowStore store, RowGroup to, double start, double end, double value)
    {
        Span<double> row = store.Room();
        (row[0], row[1], row[2]) = (start, end, value);
        store.Commit(to, 1, text.Line);
    }

    private double Whole(ReadOnlySpan<byte> cell, string what, int least) =>
        PlainNumber.TryParse(cell, (byte)'.', out double number) && double.IsInteger(number) && number >= least && number < 1e15
            ? number
            : throw reading.ErrorAt(text.Line,
                $"the {what} is {UserText.Quote(TextEncodings.Decode(cell))}, but must be a whole number from {least} on. "
                    + "Correct it.");

    private double Value(RowGroup of, ReadOnlySpan<byte> cell)
    {
        if (SpelledNumber.TryParse(cell, reading.Options.Decimal, out double value))
            return value;
        if (!MissingValue.Is(cell) && !of.HasFault(0))
        {
            of.AddFault(0, reading.AboutCell(text.Line, Tracks.Value,
                $"{UserText.Quote(TextEncodings.Decode(cell))} is not a finite number. Correct it, "
                    + "or write NA for a missing value."));
        }

        return double.NaN;
    }
}
