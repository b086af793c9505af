using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Streams;

namespace GeomFpop.Formats.Samples;

/// <summary>Gathers rows of numbers by sample and chromosome, in whatever order they come and in bounded memory.</summary>
/// <remarks>
/// Rows go into one buffer as they come, and each group keeps a linked list of its runs of rows there. When the buffer is full,
/// each group's rows move to a spool as one block, which points to the group's previous block. So memory grows with the number
/// of groups and not of rows, and a series is allocated once, at its true size.
/// </remarks>
/// <param name="context">The input.</param>
/// <param name="width">The numbers in a row.</param>
/// <param name="maxNumbersInMemory">How many numbers may stay in memory.</param>
internal sealed class RowStore(ReadContext context, int width, int maxNumbersInMemory = 1 << 21) : IDisposable
{
    private const int FirstBufferNumbers = 1 << 14;

    /// <summary>This much of the spool is read at a time, which the cache can hold.</summary>
    private const int NumbersPerRead = 1 << 15;

    /// <summary>Rows are copied into columns this many at a time, so that those of a wide table stay in the cache.</summary>
    private const int RowsPerCopy = 256;

    private readonly List<RowGroup> groupsInMemory = [];
    private double[] numbers =
        ArrayPool<double>.Shared.Rent(Math.Max(width, Math.Min(maxNumbersInMemory, FirstBufferNumbers)));
    private Run[] runs = new Run[32];
    private int rowCount;
    private int runCount;
    private int groupCount;
    private Spool? spool;

    /// <summary>The groups of each sample, in order of first appearance. An empty key stands for no name.</summary>
    public OrderedDictionary<string, OrderedDictionary<string, RowGroup>> Samples { get; } = [];

    /// <summary>The number of numbers in a row.</summary>
    public int Width => width;

    public bool IsEmpty => rowCount == 0 && spool is null;

    /// <summary>Finds the group of a sample and a chromosome, or starts it.</summary>
    public RowGroup Group(string? sample, string? chromosome)
    {
        if (!Samples.TryGetValue(sample ?? "", out OrderedDictionary<string, RowGroup>? groups))
        {
            groups = [];
            Samples.Add(sample ?? "", groups);
        }

        if (groups.TryGetValue(chromosome ?? "", out RowGroup? group))
            return group;
        groupCount++;
        if (groupCount > Limits.Series)
        {
            throw context.Error(
                $"it has more than {Limits.Series:N0} series, the limit. Check --sample and --chromosome, or split it.");
        }

        group = new RowGroup(chromosome);
        groups.Add(chromosome ?? "", group);
        return group;
    }

    /// <summary>Gives space for one row or more. Write rows there, then <see cref="Commit"/> them in order.</summary>
    public Span<double> FreeSpace()
    {
        if ((rowCount + 1) * width > numbers.Length)
            GrowOrSpill();
        return numbers.AsSpan(rowCount * width);
    }

    /// <summary>Copies rows that lie on consecutive lines into a group.</summary>
    public void Add(RowGroup group, ReadOnlySpan<double> rows, long line)
    {
        while (!rows.IsEmpty)
        {
            Span<double> space = FreeSpace();
            int count = Math.Min(space.Length, rows.Length) / width;
            rows[..(count * width)].CopyTo(space);
            Commit(group, count, line);
            rows = rows[(count * width)..];
            line += count;
        }
    }

    /// <summary>Gives the next rows of <see cref="FreeSpace"/> to a group. They lie on consecutive lines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Commit(RowGroup group, int rows, long line)
    {
        group.Rows += rows;
        if (group.Rows > Limits.SeriesRows)
            throw Limits.TooManyRows(context.Name);
        int first = rowCount;
        rowCount += rows;
        if (group.FirstRun < 0)
        {
            group.FirstRun = runCount;
            groupsInMemory.Add(group);
        }
        else
        {
            // The rows extend the group's last run if they lie where its next row would, in the buffer and in the input.
            ref Run last = ref runs[group.LastRun];
            int step = last.Rows == 1 ? first - last.FirstRow : last.Step;
            long runLength = (long)last.Rows * step;
            if (last.FirstRow + runLength == first && last.Line + runLength == line && (rows == 1 || step == 1))
            {
                last.Rows += rows;
                last.Step = step;
                return;
            }

            last.Next = runCount;
        }

        if (runCount == runs.Length)
            Array.Resize(ref runs, 2 * runCount);
        group.LastRun = runCount;
        runs[runCount++] = new Run { Line = line, FirstRow = first, Rows = rows, Step = 1, Next = -1 };
    }

    /// <summary>Gives a group's rows in the order they came, as an array for each number of a row.</summary>
    /// <param name="group">The group.</param>
    /// <param name="lines">An empty map, which gets the line of each row.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] ReadColumns(RowGroup group, LineMap lines)
    {
        double[][] columns = new double[width][];
        for (int k = 0; k < width; k++)
            columns[k] = GC.AllocateUninitializedArray<double>(group.Rows);
        int row = group.LastBlock < 0 ? 0 : ReadSpilledRows(group, columns, lines);
        for (int i = group.FirstRun; i >= 0; i = runs[i].Next)
        {
            lines.Add(row, runs[i].Line, runs[i].Rows, runs[i].Step);
            CopyToColumns(numbers.AsSpan(runs[i].FirstRow * width), runs[i].Rows, runs[i].Step * width, columns, row);
            row += runs[i].Rows;
        }

        return columns;
    }

    public void Dispose()
    {
        spool?.Dispose();
        if (numbers.Length > 0)
            ArrayPool<double>.Shared.Return(numbers);
        numbers = [];
    }

    /// <summary>Copies rows that start <paramref name="stride"/> numbers apart into the columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CopyToColumns(ReadOnlySpan<double> rows, int count, int stride, double[][] columns, int firstRow)
    {
        for (int start = 0; start < count; start += RowsPerCopy)
        {
            for (int k = 0; k < columns.Length; k++)
            {
                Span<double> column = columns[k].AsSpan(firstRow + start, Math.Min(RowsPerCopy, count - start));
                for (int i = 0, at = (start * stride) + k; i < column.Length; i++, at += stride)
                    column[i] = rows[at];
            }
        }
    }

    private static Span<byte> BytesOf<T>(ref T value) where T : struct => MemoryMarshal.AsBytes(new Span<T>(ref value));

    private void GrowOrSpill()
    {
        if (numbers.Length >= maxNumbersInMemory)
        {
            Spill();
            return;
        }

        double[] larger = ArrayPool<double>.Shared.Rent(Math.Min(maxNumbersInMemory, 4 * numbers.Length));
        numbers.AsSpan(0, rowCount * width).CopyTo(larger);
        ArrayPool<double>.Shared.Return(numbers);
        numbers = larger;
    }

    /// <summary>Moves all the rows in memory to the spool.</summary>
    private void Spill()
    {
        spool ??= new Spool(memoryBytes: 1 << 20);
        foreach (RowGroup group in groupsInMemory)
            WriteBlock(group, spool);
        groupsInMemory.Clear();
        rowCount = 0;
        runCount = 0;
    }

    /// <summary>Writes a header and then a body, which holds the group's runs followed by its rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteBlock(RowGroup group, Spool target)
    {
        var header = new BlockHeader { Previous = group.LastBlock };
        for (int i = group.FirstRun; i >= 0; i = runs[i].Next)
        {
            header.Runs++;
            header.Rows += runs[i].Rows;
        }

        group.LastBlock = target.Length;
        target.Write(BytesOf(ref header));
        for (int i = group.FirstRun; i >= 0; i = runs[i].Next)
            target.Write(BytesOf(ref runs[i]));
        for (int i = group.FirstRun; i >= 0; i = runs[i].Next)
        {
            Run run = runs[i];
            int adjacentRows = run.Step == 1 ? run.Rows : 1;
            for (int row = 0; row < run.Rows; row += adjacentRows)
            {
                int start = (run.FirstRow + (row * run.Step)) * width;
                target.Write(MemoryMarshal.AsBytes(numbers.AsSpan(start, adjacentRows * width)));
            }
        }

        group.FirstRun = -1;
    }

    /// <summary>Fills the start of the columns from the group's blocks, and returns the number of rows in those.</summary>
    private int ReadSpilledRows(RowGroup group, double[][] columns, LineMap lines)
    {
        // The blocks are linked from the last to the first.
        List<(long BodyOffset, BlockHeader Header)> blocks = [];
        long offset = group.LastBlock;
        while (offset >= 0)
        {
            BlockHeader header = default;
            int headerBytes = spool!.ReadAt(offset, BytesOf(ref header));
            blocks.Add((offset + headerBytes, header));
            offset = header.Previous;
        }

        int row = 0;
        double[] piece = ArrayPool<double>.Shared.Rent(Math.Max(width, NumbersPerRead));
        for (int i = blocks.Count - 1; i >= 0; i--)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            (offset, BlockHeader header) = blocks[i];
            var runsOfBlock = new Run[header.Runs];
            offset += spool!.ReadAt(offset, MemoryMarshal.AsBytes(runsOfBlock.AsSpan()));
            for (int done = 0, count; done < header.Rows; done += count)
            {
                count = Math.Min(header.Rows - done, piece.Length / width);
                offset += spool.ReadAt(offset, MemoryMarshal.AsBytes(piece.AsSpan(0, count * width)));
                CopyToColumns(piece, count, width, columns, row + done);
            }

            foreach (Run run in runsOfBlock)
            {
                lines.Add(row, run.Line, run.Rows, run.Step);
                row += run.Rows;
            }
        }

        ArrayPool<double>.Shared.Return(piece);
        return row;
    }

    /// <summary>Rows of one group that are evenly spaced, both in the buffer and in the input.</summary>
    private struct Run
    {
        /// <summary>The first row's line in the input.</summary>
        public long Line;

        /// <summary>The first row's index in the buffer.</summary>
        public int FirstRow;
        public int Rows;

        /// <summary>The distance between rows. It is more than 1 if groups take turns.</summary>
        public int Step;

        /// <summary>The index of the group's next run, or -1.</summary>
        public int Next;
    }

    /// <summary>The start of a block in the spool.</summary>
    private struct BlockHeader
    {
        /// <summary>The offset of the group's previous block, or -1.</summary>
        public long Previous;
        public int Runs;
        public int Rows;
    }
}
