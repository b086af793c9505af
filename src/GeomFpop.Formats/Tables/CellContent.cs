using System.Text;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>What a cell holds, before the table's decimal mark and date order are known.</summary>
internal enum CellContent : byte
{
    Empty,
    Missing,
    Number,
    Date,
    Text,
}

internal static class CellContents
{
    public static CellContent Of(ReadOnlySpan<byte> cell) =>
        cell.IsEmpty ? CellContent.Empty
        : IsNumber(cell) ? CellContent.Number
        : MissingValue.Is(cell) ? CellContent.Missing
        : cell.ContainsAnyInRange((byte)'0', (byte)'9') && SpelledDate.TrySplit(cell, out SpelledDate date) && date.IsPossible
            ? CellContent.Date
        : CellContent.Text;

    /// <summary>Whether a cell is a number under either decimal mark. Infinity counts.</summary>
    public static bool IsNumber(ReadOnlySpan<byte> cell) =>
        cell is [<= (byte)'9' or >= 0x80 or (byte)'i' or (byte)'I', ..]
        && (SpelledNumber.TryParse(cell, DecimalMark.Point, out _) || SpelledNumber.TryParse(cell, DecimalMark.Comma, out _)
            || SpelledNumber.IsInfinite(cell));

    public static bool IsTotal(ReadOnlySpan<byte> cell) =>
        cell.Length is >= 3 and <= 12 && (cell[0] | 0x20) is 't' or 's' or 'g' or 'a' or 'm'
        && cell.TrimEnd((byte)':') is var word
        && (Ascii.EqualsIgnoreCase(word, "total"u8) || Ascii.EqualsIgnoreCase(word, "totals"u8)
            || Ascii.EqualsIgnoreCase(word, "sum"u8) || Ascii.EqualsIgnoreCase(word, "grand total"u8)
            || Ascii.EqualsIgnoreCase(word, "average"u8) || Ascii.EqualsIgnoreCase(word, "mean"u8));

    public static bool IsData(this CellContent content) => content is CellContent.Number or CellContent.Date;
}
