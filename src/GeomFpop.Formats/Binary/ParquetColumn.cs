using System.Buffers.Binary;
using System.Numerics;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using Type = System.Type;

namespace GeomFpop.Formats.Binary;

/// <summary>One column of a Parquet file, a row group at a time.</summary>
internal abstract class ParquetColumn
{
    /// <summary>
    /// Takes from the schema the types that the library reads in only some encodings, or not at all. It then gives those
    /// columns as they are stored. The result has the types of the top-level ones, by name.
    /// </summary>
    public static Dictionary<string, LogicalType> TakeMeanings(List<SchemaElement> schema)
    {
        Dictionary<string, LogicalType> meanings = [];
        long nested = 0;
        foreach (SchemaElement element in schema.Skip(1))
        {
            LogicalType? meaning = element.ConvertedType == ConvertedType.DATE ? new() { DATE = new() } : element.LogicalType;
            if (meaning is { TIMESTAMP: not null } or { DATE: not null } or { FLOAT16: not null })
            {
                (element.LogicalType, element.ConvertedType) = (null, null);
                if (nested == 0)
                    meanings[element.Name] = meaning;
            }

            nested = Math.Max(0, nested - 1) + (element.NumChildren ?? 0);
        }

        return meanings;
    }

    public static ParquetColumn Of(Field any, LogicalType? meaning, CellText text)
    {
        if (any is not DataField { IsArray: false } field)
            return new Opaque();
        Type type = field.ClrType;
        if (meaning?.TIMESTAMP?.Unit is { } unit)
        {
            return new Typed<long>(field, count =>
                Moment(unit.NANOS is not null ? count / 100 : count * (Int128)(unit.MICROS is null ? 10_000 : 10)));
        }

        if (meaning?.DATE is not null)
            return new Typed<int>(field, days => Moment((Int128)days * TimeSpan.TicksPerDay));
        if (meaning?.FLOAT16 is not null)
            return new Typed<ReadOnlyMemory<byte>>(field, bytes => text.Of(Half(bytes)), Half);
        if (field is TimeDataField time)
        {
            bool micro = time.Precision == TimeUnitPrecision.Micros;
            return time.Precision == TimeUnitPrecision.Millis
                ? new Typed<int>(field, count => text.Of(TimeSpan.FromMilliseconds(count)))
                : new Typed<long>(field, count => text.Of(TimeSpan.FromTicks(micro ? count * 10 : count / 100)));
        }

        return type == typeof(double) ? Numbers<double>()
            : type == typeof(float) ? Numbers<float>()
            : type == typeof(long) ? Numbers<long>()
            : type == typeof(int) ? Numbers<int>()
            : type == typeof(short) ? Numbers<short>()
            : type == typeof(sbyte) ? Numbers<sbyte>()
            : type == typeof(ulong) ? Numbers<ulong>()
            : type == typeof(uint) ? Numbers<uint>()
            : type == typeof(ushort) ? Numbers<ushort>()
            : type == typeof(byte) ? Numbers<byte>()
            : type == typeof(decimal) ? Numbers<decimal>()
            : type == typeof(ReadOnlyMemory<char>) ? new Typed<ReadOnlyMemory<char>>(field, name => text.Of(name.Span))
            : type == typeof(DateTime) ? new Typed<DateTime>(field, text.Of)
            : type == typeof(Guid) ? new Typed<Guid>(field, id => text.Of(id, format: null))
            : type == typeof(bool) ? new Typed<bool>(field, flag => flag ? "TRUE"u8 : "FALSE"u8)
            : new Opaque();

        ReadOnlySpan<byte> Moment(Int128 ticks) => (ticks += DateTime.UnixEpoch.Ticks) >= 0 && ticks <= DateTime.MaxValue.Ticks
            ? text.Of(new DateTime((long)ticks))
            : "(out of range)"u8;

        static double Half(ReadOnlyMemory<byte> bytes) => BinaryPrimitives.TryReadHalfLittleEndian(bytes.Span, out Half half)
            ? (double)half
            : double.NaN;

        Typed<T> Numbers<T>()
            where T : struct, INumber<T> => new(field, number => text.Of(number, format: null), double.CreateTruncating);
    }

    public abstract void Load(ParquetRowGroupReader group);

    public abstract ReadOnlySpan<byte> Text(int row);

    /// <summary>NaN unless the cell is a number.</summary>
    public abstract double Number(int row);

    /// <summary>Lists, maps and the like, which read as text and so are never values.</summary>
    private sealed class Opaque : ParquetColumn
    {
        public override void Load(ParquetRowGroupReader group)
        {
        }

        public override ReadOnlySpan<byte> Text(int row) => "(nested or binary)"u8;

        public override double Number(int row) => double.NaN;
    }

    private sealed class Typed<T>(
        DataField field, Func<T, ReadOnlySpan<byte>> spell, Func<T, double>? widen = null) : ParquetColumn
        where T : struct
    {
        private T[] values = [];

        /// <summary>0 where a cell is null. Empty for a column that cannot hold nulls.</summary>
        private int[] levels = [];

        public override void Load(ParquetRowGroupReader group)
        {
            int rows = (int)group.RowCount;
            if (group.GetMetadata(field)?.MetaData?.NumValues != rows)
                throw new InvalidDataException("a column and its row group differ in length");
            if (values.Length < rows)
                (values, levels) = (new T[rows], field.IsNullable ? new int[rows] : []);
            Memory<int>? defined = field.IsNullable ? levels.AsMemory(0, rows) : (Memory<int>?)null;
            group.ReadRawAsync(field, values.AsMemory(0, rows), defined, repetitionLevels: null).Finish();

            // The values come without gaps for the nulls.
            int filled = field.IsNullable ? rows - levels.AsSpan(0, rows).Count(0) : rows;
            for (int row = rows - 1; filled <= row; row--)
                values[row] = levels[row] == 0 ? default : values[--filled];
        }

        public override ReadOnlySpan<byte> Text(int row) => IsNull(row) ? default : spell(values[row]);

        public override double Number(int row) => widen is null || IsNull(row) ? double.NaN : widen(values[row]);

        private bool IsNull(int row) => levels.Length > 0 && levels[row] == 0;
    }
}
