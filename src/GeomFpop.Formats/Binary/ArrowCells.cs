using Apache.Arrow;
using Apache.Arrow.Types;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Binary;

/// <summary>
/// Gives the cells of Arrow's arrays as numbers and as text. Nested and binary types read as text that is no value.
/// </summary>
internal sealed class ArrowCells
{
    private readonly CellText text = new();

    /// <summary>The cell as a number, or NaN if it is not one.</summary>
    public static double Number(IArrowArray column, int row) => column.IsNull(row) ? double.NaN : column switch
    {
        DoubleArray numbers => numbers.Values[row],
        FloatArray numbers => numbers.Values[row],
        HalfFloatArray numbers => (double)numbers.Values[row],
        Int64Array numbers => numbers.Values[row],
        Int32Array numbers => numbers.Values[row],
        Int16Array numbers => numbers.Values[row],
        Int8Array numbers => numbers.Values[row],
        UInt64Array numbers => numbers.Values[row],
        UInt32Array numbers => numbers.Values[row],
        UInt16Array numbers => numbers.Values[row],
        UInt8Array numbers => numbers.Values[row],
        Decimal128Array numbers => (double)numbers.GetValue(row)!.Value,
        DictionaryArray coded => Number(coded.Dictionary, (int)Number(coded.Indices, row)),
        _ => double.NaN,
    };

    /// <summary>The result is valid until the next is asked for.</summary>
    public ReadOnlySpan<byte> Text(IArrowArray column, int row) => column.IsNull(row) ? default : column switch
    {
        StringArray names => CellSplitter.Trim(names.GetBytes(row)),
        LargeStringArray names => CellSplitter.Trim(names.GetBytes(row)),
        StringViewArray names => CellSplitter.Trim(names.GetBytes(row)),
        DictionaryArray coded => Text(coded.Dictionary, (int)Number(coded.Indices, row)),
        TimestampArray moments => text.Of(moments.GetTimestampUnchecked(row).UtcDateTime),
        Date32Array days => text.Of(days.GetDateTime(row)!.Value),
        Date64Array days => text.Of(days.GetDateTime(row)!.Value),
        Time32Array times => text.Of(times.GetTime(row)!.Value.ToTimeSpan()),
        Time64Array times => text.Of(times.GetTime(row)!.Value.ToTimeSpan()),
        DurationArray spans => text.Of(spans.GetTimeSpan(row)!.Value),
        BooleanArray flags => flags.GetValue(row) == true ? "TRUE"u8 : "FALSE"u8,

        // A double would round a long name such as a sample's id.
        Int64Array numbers => text.Of(numbers.Values[row], format: null),
        UInt64Array numbers => text.Of(numbers.Values[row], format: null),
        { Data.DataType: NumberType or Decimal128Type } => text.Of(Number(column, row)),
        _ => "(nested or binary)"u8,
    };
}
