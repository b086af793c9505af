using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tables;
using GeomFpop.Formats.Tables.Layouts;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Binary;

/// <summary>Reads a NumPy array as one series, straight into its columns.</summary>
internal sealed class NpyReader(ReadContext context, Stream file)
{
    private const int ChunkNumbers = 1 << 15;

    private readonly NpyHeader header = NpyHeader.Read(context, file);

    private delegate void Converter(ReadOnlySpan<byte> bytes, int first, int stride, Span<double> column);

    public IEnumerable<Sample> Read()
    {
        if (context.Options is not { Sample: null or ReadOptions.None, Chromosome: null or ReadOptions.None })
            throw context.Error("an array is one series, so --sample and --chromosome do not apply. Save it as a table.");

        // The columns take their roles as those of a table without a header do.
        var head = TableHead.Numbered(header.Columns, linesAbove: 0);
        var planner = new TablePlanner(context, head, new FormatLayout(InputFormat.Npy));
        TablePlan plan = planner.Plan(TableSurvey.OfNumbers(head.Width))!;
        RowShape shape = plan.Shape(context, head, Coordinates.OneBased);
        context.NoteRoles(InputFormat.Npy.Title(), shape, sample: null, chromosome: null, plan.UnusedNames(head));

        List<int> stored = plan.StoredColumns();
        double[]?[] columns = new double[header.Columns][];
        foreach (int column in stored)
            columns[column] = GC.AllocateUninitializedArray<double>(header.Rows);
        ReadNumbers(columns);

        var group = new RowGroup(chromosome: null);
        for (int slot = 0; slot < stored.Count; slot++)
        {
            bool isPosition = stored[slot] == plan.Position;
            bool mayBeMissing = slot >= shape.TrialsSlot && context.Missing.HasWord("inf"u8);
            if (mayBeMissing)
            {
                columns[stored[slot]].AsSpan().Replace(double.PositiveInfinity, MissingOption.Mark);
                continue;
            }

            int row = FindBadNumber(columns[stored[slot]], mustBeFilled: isPosition);
            if (row < 0)
                continue;
            string problem = isPosition
                ? "the position is not a finite number. Correct it."
                : "the value is infinite. Correct it, or give --missing Inf.";
            int valueIndex = slot < shape.FirstValueSlot ? RowGroup.AllColumns : slot - shape.FirstValueSlot;
            group.AddError(valueIndex, context.CellMessage(row + 1, head.Names[stored[slot]], problem));
        }

        return new SampleAssembler(context, shape).FromColumns(group, [.. stored.Select(column => columns[column]!)]);
    }

    /// <summary>The first row that is infinite, or that is NaN where every cell must be filled; or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FindBadNumber(ReadOnlySpan<double> column, bool mustBeFilled)
    {
        for (int row = 0; row < column.Length; row++)
        {
            if (!double.IsFinite(column[row]) && (mustBeFilled || !double.IsNaN(column[row])))
                return row;
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ToDoubles<T>(ReadOnlySpan<byte> bytes, int first, int stride, Span<double> column)
        where T : struct, INumberBase<T>
    {
        ReadOnlySpan<T> numbers = MemoryMarshal.Cast<byte, T>(bytes);
        for (int row = 0; row < column.Length; row++)
            column[row] = double.CreateTruncating(numbers[first + (row * stride)]);
    }

    /// <summary>Fills the columns that are not null. The file is read in order, a chunk of rows at a time.</summary>
    private void ReadNumbers(double[]?[] columns)
    {
        // In Fortran's order the file holds one column after another. Otherwise it holds them all, interleaved.
        int interleaved = header.ByColumn ? 1 : header.Columns;
        int chunkRows = Math.Max(1, ChunkNumbers / interleaved);
        byte[] buffer = new byte[Math.Min(chunkRows, header.Rows) * interleaved * header.Size];
        bool swapBytes = header.BigEndian == BitConverter.IsLittleEndian;
        Converter convert = ChooseConverter();
        for (int firstColumn = 0; firstColumn < header.Columns; firstColumn += interleaved)
        {
            for (int row = 0; row < header.Rows; row += chunkRows)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                int rows = Math.Min(chunkRows, header.Rows - row);
                Span<byte> bytes = buffer.AsSpan(0, rows * interleaved * header.Size);
                file.ReadExactly(bytes);
                if (swapBytes)
                {
                    for (int at = 0; at < bytes.Length; at += header.Size)
                        bytes.Slice(at, header.Size).Reverse();
                }

                for (int k = 0; k < interleaved; k++)
                {
                    if (columns[firstColumn + k] is { } column)
                        convert(bytes, k, interleaved, column.AsSpan(row, rows));
                }
            }
        }
    }

    private Converter ChooseConverter() => (header.Kind, header.Size) switch
    {
        ('f', 8) => ToDoubles<double>,
        ('f', 4) => ToDoubles<float>,
        ('f', _) => ToDoubles<Half>,
        ('i', 8) => ToDoubles<long>,
        ('i', 4) => ToDoubles<int>,
        ('i', 2) => ToDoubles<short>,
        ('i', _) => ToDoubles<sbyte>,
        (_, 8) => ToDoubles<ulong>,
        (_, 4) => ToDoubles<uint>,
        (_, 2) => ToDoubles<ushort>,
        _ => ToDoubles<byte>,
    };
}
