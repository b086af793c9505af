using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GeomFpop.Formats.Samples;

/// <summary>Gathers rows of numbers by sample and chromosome, in whatever order they come and in bounded memory.</summary>
/// <remarks>
/// Rows go into one buffer as they come. When it is full, each group's rows leave for a spool as one piece, which points to
/// the group's piece before. So memory grows with groups and not with rows, and a series is allocated once, at its true size.
/// </remarks>
/// <param name="reading">The input.</param>
/// <param name="width">The numbers in a row.</param>
/// <param name="heldNumbers">How many numbers may stay in memory.</param>
internal sealed class RowStore(Reading reading, int width, int heldNumbers = 1 << 21) : IDisposable
{
    /// <summary>The size of a <see cref="Run"/>, in doubles.</summary>
    private const int RunNumbers = 3;

    private readonly List<RowGroup> held = [];
    private double[] numbers = ArrayPool<double>.Shared.Rent(Math.Max(width, Math.Min(heldNumbers, 1 << 14)));
    private Run[] runs = new Run[32];
    private int rowCount, runCount, groupCount;
    private Spool? spool;

    /// <summary>The groups of each sample, in order of first appearance. An empty key stands for no name.</summary>
    public OrderedDictionary<string, OrderedDictionary<string, RowGroup>> Samples { get; } = [];

    public int Width => width;

    public bool IsEmpty => rowCount == 0 && spool is null;

    /// <summary>Lets a reader gather its rows, and gives their samples.</summary>
    public static IEnumerable<Sample> Fill(Reading reading, RowShape shape, Action<RowStore> gather)
    {
        var store = new RowStore(reading, shape.Width);
        try
        {
            gather(store);
            return new SampleAssembler(reading, shape).From(store);
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    public RowGroup Group(string? sample, string? chromosome)
    {
        if (!Samples.TryGetValue(sample ?? "", out OrderedDictionary<string, RowGroup>? groups))
            Samples.Add(sample ?? "", groups = []);
        if (groups.TryGetValue(chromosome ?? "", out RowGroup? group))
            return group;
        if (++groupCount > Limits.Series)
        {
            throw reading.Error(
                $"it has more than {Limits.Series:N0} series, the limit. Check --sample and --chromosome, or split it.");
        }

        groups.Add(chromosome ?? "", group = new RowGroup(chromosome));
        return group;
    }

    /// <summary>Room for one row or more. Write rows there, then <see cref="Commit"/> them in order.</summary>
    public Span<double> Room()
    {
        if ((rowCount + 1) * width > numbers.Length)
            MakeRoom();
        return numbers.AsSpan(rowCount * width);
    }

    /// <summary>Gives the next rows of <see cref="Room"/> to a group. They lie on consecutive lines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Commit(RowGroup group, int rows, long line)
    {
        if ((group.Rows += rows) > Limits.SeriesRows)
            throw Limits.TooManyRows(reading.Name);
        int first = rowCount;
        rowCount += rows;
        if (group.FirstRun < 0)
        {
            group.FirstRun = runCount;
            held.Add(group);
        }
        else
        {
            ref Run last = ref runs[group.LastRun];
            int step = last.Rows == 1 ? first - last.First : last.Step;
            long reach = (long)last.Rows * step;
            if (last.First + reach == first && last.Line + reach == line && (rows == 1 || step == 1))
            {
                (last.Rows, last.Step) = (last.Rows + rows, step);
                return;
            }

            last.Next = runCount;
        }

        if (runCount == runs.Length)
            Array.Resize(ref runs, 2 * runCount);
        group.LastRun = runCount;
        runs[runCount++] = new Run { Line = line, First = first, Rows = rows, Step = 1, Next = -1 };
    }

    /// <summary>A group's rows in the order they came, as an array for each number of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] Columns(RowGroup group, LineMap lines)
    {
        double[][] columns = new double[width][];
        for (int k = 0; k < width; k++)
            columns[k] = GC.AllocateUninitializedArray<double>(group.Rows);
        int row = group.LastPiece < 0 ? 0 : ReadPieces(group, columns, lines);
        for (int i = group.FirstRun; i >= 0; i = runs[i].Next)
        {
            lines.Add(row, runs[i].Line, runs[i].Rows, runs[i].Step);
            Spread(numbers.AsSpan(runs[i].First * width), runs[i].Rows, runs[i].Step * width, columns, row);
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

    /// <summary>Copies rows into columns, a few rows at a time so that a wide table's stay in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread(ReadOnlySpan<double> rows, int count, int stride, double[][] columns, int first)
    {
        for (int start = 0; start < count; start += 256)
        {
            for (int k = 0; k < columns.Length; k++)
            {
                Span<double> column = columns[k].AsSpan(first + start, Math.Min(256, count - start));
                for (int i = 0, at = (start * stride) + k; i < column.Length; i++, at += stride)
                    column[i] = rows[at];
            }
        }
    }

    private void MakeRoom()
    {
        if (numbers.Length >= heldNumbers)
        {
            Spill();
            return;
        }

        double[] larger = ArrayPool<double>.Shared.Rent(Math.Min(heldNumbers, 4 * numbers.Length));
        numbers.AsSpan(0, rowCount * width).CopyTo(larger);
        ArrayPool<double>.Shared.Return(numbers);
        numbers = larger;
    }

    /// <summary>A piece is its header, its runs, then its rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spill()
    {
        spool ??= new Spool(1 << 20);
        foreach (RowGroup group in held)
        {
            var piece = new Piece { Previous = group.LastPiece };
            for (int i = group.FirstRun; i >= 0; i = runs[i].Next)
                (piece.Runs, piece.Rows) = (piece.Runs + 1, piece.Rows + runs[i].Rows);
            group.LastPiece = spool.Length;
            spool.Write(MemoryMarshal.AsBytes(new Span<Piece>(ref piece)));
            double[] body = ArrayPool<double>.Shared.Rent(BodyLength(piece));
            Span<Run> copies = RunsOf(piece, body);
            int at = piece.Runs * RunNumbers;
            for (int i = group.FirstRun, copied = 0; i >= 0; i = runs[i].Next)
            {
                Run run = copies[copied++] = runs[i];
                int together = run.Step == 1 ? run.Rows : 1;
                for (int row = 0; row < run.Rows; row += together, at += together * width)
                    numbers.AsSpan((run.First + (row * run.Step)) * width, together * width).CopyTo(body.AsSpan(at));
            }

            spool.Write(MemoryMarshal.AsBytes(body.AsSpan(0, at)));
            ArrayPool<double>.Shared.Return(body);
            group.FirstRun = -1;
        }

        held.Clear();
        rowCount = runCount = 0;
    }

    private static Span<Run> RunsOf(Piece piece, double[] body) =>
        MemoryMarshal.Cast<double, Run>(body.AsSpan(0, piece.Runs * RunNumbers));

    private int BodyLength(Piece piece) => (piece.Runs * RunNumbers) + (piece.Rows * width);

    private int ReadPieces(RowGroup group, double[][] columns, LineMap lines)
    {
        List<(long Body, Piece Piece)> pieces = [];
        for (long at = group.LastPiece; at >= 0; at = pieces[^1].Piece.Previous)
        {
            Piece piece = default;
            pieces.Add((at + spool!.ReadAt(at, MemoryMarshal.AsBytes(new Span<Piece>(ref piece))), piece));
        }

        int row = 0;
        for (int i = pieces.Count - 1; i >= 0; i--)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            (long body, Piece piece) = pieces[i];
            double[] rented = ArrayPool<double>.Shared.Rent(BodyLength(piece));
            spool!.ReadAt(body, MemoryMarshal.AsBytes(rented.AsSpan(0, BodyLength(piece))));
            Spread(rented.AsSpan(piece.Runs * RunNumbers), piece.Rows, width, columns, row);
            foreach (Run run in RunsOf(piece, rented))
            {
                lines.Add(row, run.Line, run.Rows, run.Step);
                row += run.Rows;
            }

            ArrayPool<double>.Shared.Return(rented);
        }

        return row;
    }

    /// <summary>
    /// Rows of one group that are evenly spaced in the buffer and in the input: by 1, or by more if groups take turns.
    /// </summary>
    private struct Run
    {
        public long Line;
        public int First, Rows, Step, Next;
    }

    private struct Piece
    {
        public long Previous;
        public int Runs, Rows;
    }
}
