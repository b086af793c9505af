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

/// <summary>Tells what a trimmed cell holds.</summary>
internal static class CellContents
{
    public static CellContent Of(ReadOnlySpan<byte> cell)
    {
        if (cell.IsEmpty)
            return CellContent.Empty;
        if (IsNumber(cell))
            return CellContent.Number;
        if (MissingValue.Is(cell))
            return CellContent.Missing;
        if (Characters.ContainsDigit(cell) && DateParts.TrySplit(cell, out DateParts date) && date.IsPossible)
            return CellContent.Date;
        return CellContent.Text;
    }

    /// <summary>Whether a cell is a number under either decimal mark. Infinity counts.</summary>
    public static bool IsNumber(ReadOnlySpan<byte> cell)
    {
        // Most text is ruled out by its first byte. The only letter that starts a number is the i of "inf".
        if (!FormattedNumber.MayStartNumber(cell) && cell is not [(byte)'i' or (byte)'I', ..])
            return false;
        return FormattedNumber.ParsesWithEitherMark(cell) || FormattedNumber.IsInfinite(cell);
    }

    /// <summary>Whether a cell is the label of a spreadsheet's row of totals.</summary>
    public static bool IsTotal(ReadOnlySpan<byte> cell)
    {
        // The fast path asks this of many rows, so the length and the first letter are tested before the words.
        if (cell.Length is < 3 or > 12 || Characters.ToLower(cell[0]) is not ('t' or 's' or 'g' or 'a' or 'm'))
            return false;
        ReadOnlySpan<byte> word = cell.TrimEnd((byte)':');
        return Ascii.EqualsIgnoreCase(word, "total"u8) || Ascii.EqualsIgnoreCase(word, "totals"u8)
            || Ascii.EqualsIgnoreCase(word, "sum"u8) || Ascii.EqualsIgnoreCase(word, "grand total"u8)
            || Ascii.EqualsIgnoreCase(word, "average"u8) || Ascii.EqualsIgnoreCase(word, "mean"u8);
    }

    public static bool IsData(this CellContent content) => content is CellContent.Number or CellContent.Date;
}
