using System.Buffers;
using System.Text;

namespace GeomFpop.Formats.Text;

/// <summary>The spellings of a missing value, in any letter case.</summary>
internal static class MissingValue
{
    private const int LongestSpelling = 9;

    /// <summary>Each spelling lies between bars, so that one search finds whether a cell is any of them.</summary>
    private static ReadOnlySpan<byte> Spellings =>
        "|na|nan|null|.|#n/a|n/a|none|nil|<na>|nat|-nan|+nan|#na|n.a.|missing|undefined|\\n|?|-|--|---|..|"u8
        + "1.#qnan|-1.#ind|-1.#qnan|-nan(ind)|"u8;

    /// <summary>Whether a trimmed cell is a missing value.</summary>
    public static bool Is(ReadOnlySpan<byte> cell)
    {
        if (cell.IsEmpty || IsLongDash(cell))
            return true;
        if (cell.Length > LongestSpelling || cell.Contains((byte)'|'))
            return false;
        Span<byte> betweenBars = stackalloc byte[LongestSpelling + 2];
        betweenBars[0] = (byte)'|';
        betweenBars[cell.Length + 1] = (byte)'|';
        return Ascii.ToLower(cell, betweenBars[1..], out _) == OperationStatus.Done
            && Spellings.IndexOf(betweenBars[..(cell.Length + 2)]) >= 0;
    }

    private static bool IsLongDash(ReadOnlySpan<byte> cell) =>
        cell is [Characters.WindowsEnDash or Characters.WindowsEmDash]
        || cell.SequenceEqual(Characters.EnDash) || cell.SequenceEqual(Characters.EmDash);
}
