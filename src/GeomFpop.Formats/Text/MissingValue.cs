using System.Text;

namespace GeomFpop.Formats.Text;

/// <summary>The spellings of a missing value, in any letter case.</summary>
internal static class MissingValue
{
    private const int Longest = 9;

    private static ReadOnlySpan<byte> Spellings =>
        "|na|nan|null|.|#n/a|n/a|none|nil|<na>|nat|-nan|+nan|#na|n.a.|missing|\\n|?|-|--|---|..|"u8
        + "1.#qnan|-1.#ind|-1.#qnan|-nan(ind)|"u8;

    /// <param name="cell">A trimmed cell.</param>
    public static bool Is(ReadOnlySpan<byte> cell)
    {
        if (cell.IsEmpty || cell is [0xe2, 0x80, 0x93 or 0x94] or [0x96 or 0x97])
            return true;
        if (cell.Length > Longest || cell.Contains((byte)'|'))
            return false;
        Span<byte> word = stackalloc byte[Longest + 2];
        word[0] = word[cell.Length + 1] = (byte)'|';
        return Ascii.ToLower(cell, word[1..], out _) == System.Buffers.OperationStatus.Done
            && Spellings.IndexOf(word[..(cell.Length + 2)]) >= 0;
    }
}
