using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using static GeomFpop.Formats.Text.Characters;

namespace GeomFpop.Formats.Text;

/// <summary>Parses numbers as people write them: with either decimal mark, digits in groups, and any minus sign.</summary>
internal static class FormattedNumber
{
    // A decorated number has at most this many bytes before its first digit, and after its last.
    private const int MaxPrefixBytes = 4;
    private const int MaxSuffixBytes = 7;

    /// <summary>Parses a finite number.</summary>
    /// <param name="text">A trimmed cell.</param>
    /// <param name="mark">The decimal mark. If it is not known, a point is one, and a comma is refused.</param>
    /// <param name="value">The number.</param>
    public static bool TryParse(ReadOnlySpan<byte> text, DecimalMark? mark, out double value) =>
        PlainNumber.TryParse(text, MarkByte(mark), out value)
        || (MayStartNumber(text) && text.Length <= PlainNumber.MaxLength && TryParseAsPlain(text, mark, out value));

    public static bool ParsesWithEitherMark(ReadOnlySpan<byte> text) =>
        TryParse(text, DecimalMark.Point, out _) || TryParse(text, DecimalMark.Comma, out _);

    public static byte MarkByte(DecimalMark? mark) => mark == DecimalMark.Comma ? (byte)',' : (byte)'.';

    /// <summary>Rules out text that starts with a letter. In ASCII, signs, marks and brackets come before the digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool MayStartNumber(ReadOnlySpan<byte> text) => text is [<= (byte)'9' or >= FirstNonAscii, ..];

    /// <summary>Whether a cell spells infinity, or a number too large for a double.</summary>
    public static bool IsInfinite(ReadOnlySpan<byte> text)
    {
        text = text[SignLength(text)..];
        bool isWord = Ascii.EqualsIgnoreCase(text, "inf"u8) || Ascii.EqualsIgnoreCase(text, "infinity"u8)
            || text.SequenceEqual("∞"u8) || text.StartsWith("1.#INF"u8);
        return isWord || Overflows(text);
    }

    /// <summary>Whether a cell is a number with something around it, such as <c>12%</c> or <c>$3</c>.</summary>
    public static bool IsDecorated(ReadOnlySpan<byte> text)
    {
        int start = text.IndexOfAnyInRange((byte)'0', (byte)'9');
        int end = text.LastIndexOfAnyInRange((byte)'0', (byte)'9') + 1;
        if (start < 0 || start > MaxPrefixBytes || text.Length - end > MaxSuffixBytes)
            return false;
        bool startsLikeName = text[..start].ContainsAnyInRange((byte)'A', (byte)'z');
        return !startsLikeName && ParsesWithEitherMark(text[start..end]);
    }

    private static bool Overflows(ReadOnlySpan<byte> text) =>
        StartsWithDigit(text) && Utf8Parser.TryParse(text, out double value, out int used) && used == text.Length
        && double.IsInfinity(value);

    /// <summary>The length of the sign that the text starts with, or 0.</summary>
    private static int SignLength(ReadOnlySpan<byte> text)
    {
        if (text is [(byte)'-' or (byte)'+' or WindowsEnDash, ..])
            return 1;
        return text.StartsWith(MinusSign) || text.StartsWith(EnDash) ? 3 : 0;
    }

    /// <summary>Spaces of any width and apostrophes always group digits. A point or a comma does if it is not the mark.</summary>
    private static int SeparatorLength(ReadOnlySpan<byte> text, DecimalMark? mark) => text switch
    {
        [(byte)' ' or (byte)'\'' or NoBreakSpace or WindowsApostrophe, ..] => 1,
        [(byte)',', ..] => mark == DecimalMark.Point ? 1 : 0,
        [(byte)'.', ..] => mark == DecimalMark.Comma ? 1 : 0,
        [NoBreakSpacePrefix, NoBreakSpace, ..] => 2,
        _ when text.StartsWith(NarrowNoBreakSpace) || text.StartsWith(ThinSpace) || text.StartsWith(Apostrophe) => 3,
        _ => 0,
    };

    /// <summary>Copies a number with a plain sign and without its separators, and parses the copy.</summary>
    [SkipLocalsInit]
    private static bool TryParseAsPlain(ReadOnlySpan<byte> text, DecimalMark? mark, out double value)
    {
        value = 0;
        Span<byte> plain = stackalloc byte[PlainNumber.MaxLength];
        int length = 0;
        if (RemoveSign(ref text))
            plain[length++] = (byte)'-';

        // This copies the digits before the decimal mark.
        int at = 0;
        int separators = 0;
        int digitsInGroup = 0;
        while (at < text.Length)
        {
            if (char.IsAsciiDigit((char)text[at]))
            {
                plain[length++] = text[at++];
                digitsInGroup++;
                continue;
            }

            int separatorLength = SeparatorLength(text[at..], mark);
            if (separatorLength == 0)
                break;

            // The first group may be short, but never starts with 0. Others have three digits, or two in India's lakhs.
            bool groupIsValid = separators == 0
                ? digitsInGroup is >= 1 and <= 3 && text[0] != '0'
                : digitsInGroup == 3 || (digitsInGroup == 2 && text[at] == ',');
            if (!groupIsValid)
                return false;
            separators++;
            digitsInGroup = 0;
            at += separatorLength;
        }

        if ((separators > 0 && digitsInGroup != 3) || text[at..] is [(byte)'-', ..])
            return false;

        // This copies the fraction and the exponent, which may have a Unicode minus sign.
        while (at < text.Length)
        {
            bool isExponentSign = text[at..].StartsWith(MinusSign) && length > 0 && ToLower(plain[length - 1]) == 'e';
            plain[length++] = isExponentSign ? (byte)'-' : text[at];
            at += isExponentSign ? MinusSign.Length : 1;
        }

        return PlainNumber.TryParse(plain[..length], MarkByte(mark), out value);
    }

    /// <summary>Returns whether the number is negative. Accounts write one in brackets, or with its sign last.</summary>
    private static bool RemoveSign(ref ReadOnlySpan<byte> text)
    {
        int signLength = SignLength(text);
        bool negative = true;
        if (signLength > 0)
        {
            negative = text[0] != '+';
            text = text[signLength..];
        }
        else if (text is [(byte)'(', _, .., (byte)')'])
        {
            text = text[1..^1];
        }
        else if (text is [_, .., (byte)'-'])
        {
            text = text[..^1];
        }
        else
        {
            negative = false;
        }

        return negative;
    }
}
