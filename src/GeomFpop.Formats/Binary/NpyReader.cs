using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tables;

namespace GeomFpop.Formats.Binary;

/// <summary>Reads a NumPy array as one series, straight into its columns.</summary>
internal sealed class NpyReader(Reading reading, Stream file)
{
    private const int ChunkNumbers = 1 << 15;

    private readonly NpyHeader header = NpyHeader.Read(reading, file);

    public IEnumerable<Sample> Read()
    {
        ReadOptions options = reading.Options;
        if (options is not { Sample: null or ReadOptions.None, Chromosome: null or ReadOptions.None })
            throw reading.Error("an array is one series, so --sample and --chromosome do not apply. Save it as a table.");
        TableHead head = TableHead.Of([.. Enumerable.Repeat("", header.Columns)], above: 0) with { HasNames = false };
        var planner = new TablePlanner(reading, head, new(InputFormat.Npy));
        TablePlan plan = planner.Plan(TableSurvey.OfNumbers(head.Width))!;
        RowShape shape = plan.Shape(reading, head, Coordinates.OneBased);
        reading.NoteRoles(InputFormat.Npy.Title(), shape, sample: null, chromosome: null, plan.Unused(head));
        List<int> stored = plan.Stored;
        double[]?[] columns = new double[header.Columns][];
        foreach (int column in stored)
            columns[column] = GC.AllocateUninitializedArray<double>(header.Rows);
        ReadNumbers(columns);
        var group = new RowGroup(chromosome: null);
        for (int slot = 0; slot < stored.Count; slot++)
        {
            bool isPosition = stored[slot] == plan.Position;
            if (FirstBad(columns[stored[slot]], isPosition) is >= 0 and int row)
            {
                string problem = isPosition
                    ? "the position is not a finite number. Correct it."
                    : "the value is infinite. Correct it, or make it NaN.";
                int value = Math.Max(RowGroup.AllColumns, slot - shape.FirstValueSlot);
                group.AddFault(value, reading.AboutCell(row + 1, head.Names[stored[slot]], problem));
            }
        }

        return new SampleAssembler(reading, shape).From(group, [.. stored.Select(column => columns[column]!)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FirstBad(ReadOnlySpan<double> column, bool needsAll)
    {
        for (int row = 0; row < column.Length; row++)
        {
            if (!double.IsFinite(column[row]) && (needsAll || !double.IsNaN(column[row])))
                return row;
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen<T>(ReadOnlySpan<byte> bytes, int first, int stride, Span<double> column)
        where T : struct, INumberBase<T>
    {
        ReadOnlySpan<T> numbers = MemoryMarshal.Cast<byte, T>(bytes);
        for (int row = 0; row < column.Length; row++)
            column[row] = double.CreateTruncating(numbers[first + (row * stride)]);
    }

    private void ReadNumbers(double[]?[] columns)
    {
        int stride = header.ByColumn ? 1 : header.Columns, chunkRows = Math.Max(1, ChunkNumbers / stride);
        byte[] buffer = new byte[Math.Min(chunkRows, header.Rows) * stride * header.Size];
        for (int first = 0; first < header.Columns; first += stride)
        {
            for (int row = 0; row < header.Rows; row += chunkRows)
            {
                reading.Cancellation.ThrowIfCancellationRequested();
                int rows = Math.Min(chunkRows, header.Rows - row);
                Span<byte> bytes = buffer.AsSpan(0, rows * stride * header.Size);
                file.ReadExactly(bytes);
                for (int at = 0; header.BigEndian == BitConverter.IsLittleEndian && at < bytes.Length; at += header.Size)
                    bytes.Slice(at, header.Size).Reverse();
                for (int k = 0; k < stride; k++)
                {
                    if (columns[first + k] is { } column)
                        Widen(bytes, k, stride, column.AsSpan(row, rows));
                }
            }
        }
    }

    private void Widen(ReadOnlySpan<byte> bytes, int first, int stride, Span<double> column)
    {
        Widener widen = (header.Kind, header.Size) switch
        {
            ('f', 8) => Widen<double>,
            ('f', 4) => Widen<float>,
            ('f', _) => Widen<Half>,
            ('i', 8) => Widen<long>,
            ('i', 4) => Widen<int>,
            ('i', 2) => Widen<short>,
            ('i', _) => Widen<sbyte>,
            (_, 8) => Widen<ulong>,
            (_, 4) => Widen<uint>,
            (_, 2) => Widen<ushort>,
            _ => Widen<byte>,
        };
        widen(bytes, first, stride, column);
    }

    private delegate void Widener(ReadOnlySpan<byte> bytes, int first, int stride, Span<double> column);
}
