using System.Runtime.CompilerServices;

namespace GeomFpop.Formats.Text;

/// <summary>The bytes of the special characters that cells may hold, in UTF-8 and in Windows-1252.</summary>
/// <remarks>Cells are parsed without being decoded, so both encodings are looked for at once.</remarks>
internal static class Characters
{
    /// <summary>Bytes from this one on are not ASCII.</summary>
    public const byte FirstNonAscii = 0x80;

    /// <summary>DOS programs end a file with this.</summary>
    public const byte ControlZ = 0x1a;

    public const byte WindowsApostrophe = 0x92;
    public const byte WindowsEnDash = 0x96;
    public const byte WindowsEmDash = 0x97;

    /// <summary>This is a no-break space in Windows-1252. In UTF-8, it follows <see cref="NoBreakSpacePrefix"/>.</summary>
    public const byte NoBreakSpace = 0xa0;
    public const byte NoBreakSpacePrefix = 0xc2;

    public static ReadOnlySpan<byte> ByteOrderMark => "\ufeff"u8;

    public static ReadOnlySpan<byte> MinusSign => "\u2212"u8;

    public static ReadOnlySpan<byte> EnDash => "\u2013"u8;

    public static ReadOnlySpan<byte> EmDash => "\u2014"u8;

    public static ReadOnlySpan<byte> Apostrophe => "\u2019"u8;

    public static ReadOnlySpan<byte> ThinSpace => "\u2009"u8;

    public static ReadOnlySpan<byte> NarrowNoBreakSpace => "\u202f"u8;

    /// <summary>Gives an ASCII letter in lower case, with no branch. No other byte gives a letter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ToLower(byte letter) => letter | 0x20;

    public static bool ContainsDigit(ReadOnlySpan<byte> text) => text.ContainsAnyInRange((byte)'0', (byte)'9');

    public static bool StartsWithDigit(ReadOnlySpan<byte> text) => text is [>= (byte)'0' and <= (byte)'9', ..];

    /// <summary>Whether text ends with one of the digits from U+FF10 to U+FF19, which East Asian keyboards type.</summary>
    public static bool EndsWithFullWidthDigit(ReadOnlySpan<byte> text) => text is [.., 0xef, 0xbc, >= 0x90 and <= 0x99];

    /// <summary>Whether either end of a cell may be some kind of space. It is quicker than trimming.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool MayNeedTrimming(ReadOnlySpan<byte> cell) =>
        cell is [<= (byte)' ' or >= FirstNonAscii, ..] or [.., <= (byte)' ' or >= FirstNonAscii];
}
