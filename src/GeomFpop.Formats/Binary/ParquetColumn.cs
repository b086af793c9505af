using System.Numerics;
using Parquet;
using Parquet.Schema;

namespace GeomFpop.Formats;

/// <summary>One column of a Parquet file, a row group at a time.</summary>
internal abstract class ParquetColumn
{
    public static ParquetColumn Of(Field any, CellText text)
    {
        if (any is not DataField { IsArray: false } field)
            return new Opaque();
        Type type = field.ClrType;
        if (field is TimeDataField time)
        {
            return time.Precision == TimeUnitPrecision.Millis
                ? new Typed<int>(field, count => text.Of(TimeSpan.FromMilliseconds(count)))
                : new Typed<long>(field, count => text.Of(TimeSpan.FromTicks(time.Precision == TimeUnitPrecision.Micros ? count * 10 : count / 100)));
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

    private sealed class Typed<T>(DataField field, Func<T, ReadOnlySpan<byte>> spell, Func<T, double>? widen = null) : ParquetColumn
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
