using System.Buffers.Binary;
using System.Numerics;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace GeomFpop.Formats.Binary;

/// <summary>One column of a Parquet file, a row group at a time.</summary>
internal abstract class ParquetColumn
{
    /// <summary>
    /// Removes from the schema the logical types that the library reads in only some encodings, or not at all. It then gives
    /// those columns as they are stored. Returns what was removed from the top-level columns, by name.
    /// </summary>
    public static Dictionary<string, LogicalType> RemoveLogicalTypes(List<SchemaElement> schema)
    {
        Dictionary<string, LogicalType> removed = [];

        // The schema lists a tree depth first, starting with its root.
        long descendantsLeft = 0;
        foreach (SchemaElement element in schema.Skip(1))
        {
            bool isLegacyDate = element.ConvertedType == ConvertedType.DATE;
            LogicalType? logicalType = isLegacyDate ? new() { DATE = new() } : element.LogicalType;
            if (logicalType is { TIMESTAMP: not null } or { DATE: not null } or { FLOAT16: not null })
            {
                element.LogicalType = null;
                element.ConvertedType = null;
                if (descendantsLeft == 0)
                    removed[element.Name] = logicalType;
            }

            descendantsLeft = Math.Max(0, descendantsLeft - 1) + (element.NumChildren ?? 0);
        }

        return removed;
    }

    /// <summary>Makes the column for a field, given the logical type that was removed from it, if any.</summary>
    public static ParquetColumn Of(Field any, LogicalType? logicalType, CellText text)
    {
        if (any is not DataField { IsArray: false } field)
            return new Opaque();
        if (logicalType?.TIMESTAMP?.Unit is { } unit)
            return new Typed<long>(field, count => MomentText(ToTicks(count, unit), text));
        if (logicalType?.DATE is not null)
            return new Typed<int>(field, days => MomentText((Int128)days * TimeSpan.TicksPerDay, text));
        if (logicalType?.FLOAT16 is not null)
            return new Typed<ReadOnlyMemory<byte>>(field, bytes => text.Of(ReadHalf(bytes)), ReadHalf);
        if (field is TimeDataField time)
            return OfTimes(time, text);

        return field.ClrType switch
        {
            var type when type == typeof(double) => OfNumbers<double>(field, text),
            var type when type == typeof(float) => OfNumbers<float>(field, text),
            var type when type == typeof(long) => OfNumbers<long>(field, text),
            var type when type == typeof(int) => OfNumbers<int>(field, text),
            var type when type == typeof(short) => OfNumbers<short>(field, text),
            var type when type == typeof(sbyte) => OfNumbers<sbyte>(field, text),
            var type when type == typeof(ulong) => OfNumbers<ulong>(field, text),
            var type when type == typeof(uint) => OfNumbers<uint>(field, text),
            var type when type == typeof(ushort) => OfNumbers<ushort>(field, text),
            var type when type == typeof(byte) => OfNumbers<byte>(field, text),
            var type when type == typeof(decimal) => OfNumbers<decimal>(field, text),
            var type when type == typeof(ReadOnlyMemory<char>) =>
                new Typed<ReadOnlyMemory<char>>(field, name => text.Of(name.Span)),
            var type when type == typeof(DateTime) => new Typed<DateTime>(field, text.Of),
            var type when type == typeof(Guid) => new Typed<Guid>(field, id => text.Of(id, format: null)),
            var type when type == typeof(bool) => new Typed<bool>(field, flag => flag ? "TRUE"u8 : "FALSE"u8),
            _ => new Opaque(),
        };
    }

    public abstract void Load(ParquetRowGroupReader group);

    public abstract ReadOnlySpan<byte> Text(int row);

    /// <summary>The cell as a number, or NaN if it is not one.</summary>
    public abstract double Number(int row);

    private static Typed<T> OfNumbers<T>(DataField field, CellText text)
        where T : struct, INumber<T> => new(field, number => text.Of(number, format: null), double.CreateTruncating);

    private static ParquetColumn OfTimes(TimeDataField field, CellText text) => field.Precision switch
    {
        TimeUnitPrecision.Millis => new Typed<int>(field, count => text.Of(TimeSpan.FromMilliseconds(count))),
        TimeUnitPrecision.Micros =>
            new Typed<long>(field, count => text.Of(TimeSpan.FromTicks(count * TimeSpan.TicksPerMicrosecond))),
        _ => new Typed<long>(field, count => text.Of(TimeSpan.FromTicks(count / TimeSpan.NanosecondsPerTick))),
    };

    private static Int128 ToTicks(long count, TimeUnit unit)
    {
        if (unit.NANOS is not null)
            return count / TimeSpan.NanosecondsPerTick;
        return (Int128)count * (unit.MICROS is null ? TimeSpan.TicksPerMillisecond : TimeSpan.TicksPerMicrosecond);
    }

    private static ReadOnlySpan<byte> MomentText(Int128 ticksSince1970, CellText text)
    {
        Int128 ticks = ticksSince1970 + DateTime.UnixEpoch.Ticks;
        return ticks >= 0 && ticks <= DateTime.MaxValue.Ticks ? text.Of(new DateTime((long)ticks)) : "(out of range)"u8;
    }

    private static double ReadHalf(ReadOnlyMemory<byte> bytes) =>
        BinaryPrimitives.TryReadHalfLittleEndian(bytes.Span, out Half half) ? (double)half : double.NaN;

    /// <summary>Lists, maps and the like, which read as text and so are never values.</summary>
    private sealed class Opaque : ParquetColumn
    {
        public override void Load(ParquetRowGroupReader group)
        {
        }

        public override ReadOnlySpan<byte> Text(int row) => "(nested or binary)"u8;

        public override double Number(int row) => double.NaN;
    }

    /// <summary>A column of simple values, with the functions that give one as text and, if it is one, as a number.</summary>
    private sealed class Typed<T>(
        DataField field, Func<T, ReadOnlySpan<byte>> toText, Func<T, double>? toNumber = null) : ParquetColumn
        where T : struct
    {
        private T[] values = [];

        /// <summary>A level is 0 where the cell is null. The array is empty for a column that cannot hold nulls.</summary>
        private int[] definitionLevels = [];

        public override void Load(ParquetRowGroupReader group)
        {
            int rows = (int)group.RowCount;
            if (group.GetMetadata(field)?.MetaData?.NumValues != rows)
                throw new InvalidDataException("a column and its row group differ in length");
            if (values.Length < rows)
            {
                values = new T[rows];
                definitionLevels = field.IsNullable ? new int[rows] : [];
            }

            Memory<int>? defined = field.IsNullable ? definitionLevels.AsMemory(0, rows) : (Memory<int>?)null;
            group.ReadRawAsync(field, values.AsMemory(0, rows), defined, repetitionLevels: null)
                .AsTask().GetAwaiter().GetResult();

            // The values come without gaps for the nulls, so they are moved to their rows, from the last one back.
            int filled = field.IsNullable ? rows - definitionLevels.AsSpan(0, rows).Count(0) : rows;
            for (int row = rows - 1; filled <= row; row--)
                values[row] = definitionLevels[row] == 0 ? default : values[--filled];
        }

        public override ReadOnlySpan<byte> Text(int row) => IsNull(row) ? default : toText(values[row]);

        public override double Number(int row) => toNumber is null || IsNull(row) ? double.NaN : toNumber(values[row]);

        private bool IsNull(int row) => definitionLevels.Length > 0 && definitionLevels[row] == 0;
    }
}
