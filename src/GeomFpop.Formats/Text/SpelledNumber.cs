using System.Runtime.CompilerServices;
using System.Text;

namespace GeomFpop.Formats.Text;

/// <summary>Numbers as people write them: with either decimal mark, digits in groups, and any minus sign.</summary>
internal static class SpelledNumber
{
    /// <summary>Parses a finite number.</summary>
    /// <param name="text">A trimmed cell.</param>
    /// <param name="mark">The decimal mark. If it is not known, a point is one, and a comma is refused.</param>
    /// <param name="value">The number.</param>
    public static bool TryParse(ReadOnlySpan<byte> text, DecimalMark? mark, out double value) =>
        PlainNumber.TryParse(text, Symbol(mark), out value) || (MayStart(text) && TryParseGrouped(text, mark, out value));

    public static byte Symbol(DecimalMark? mark) => mark == DecimalMark.Comma ? (byte)',' : (byte)'.';

    /// <summary>Whether a cell spells infinity, or a number too large for a double.</summary>
    public static bool IsInfinite(ReadOnlySpan<byte> text)
    {
        text = text[SignLength(text)..];
        return Ascii.EqualsIgnoreCase(text, "inf"u8) || Ascii.EqualsIgnoreCase(text, "infinity"u8)
            || text.SequenceEqual("∞"u8) || text.StartsWith("1.#INF"u8)
            || (text is [>= (byte)'0' and <= (byte)'9', ..]
                && System.Buffers.Text.Utf8Parser.TryParse(text, out double value, out int used)
                && used == text.Length && double.IsInfinity(value));
    }

    /// <summary>Whether a cell is a number with something around it, such as <c>12%</c> or <c>$3</c>.</summary>
    public static bool IsDecorated(ReadOnlySpan<byte> text)
    {
        int first = text.IndexOfAnyInRange((byte)'0', (byte)'9'), last = text.LastIndexOfAnyInRange((byte)'0', (byte)'9');
        return first is >= 0 and <= 4 && text.Length - last <= 8
            && !text[..first].ContainsAnyInRange((byte)'A', (byte)'z')
            && (TryParse(text[first..(last + 1)], DecimalMark.Point, out _)
                || TryParse(text[first..(last + 1)], DecimalMark.Comma, out _));
    }

    private static bool MayStart(ReadOnlySpan<byte> text) =>
        text is [<= (byte)'9' or >= 0x80, ..] && text.Length <= PlainNumber.Longest;

    /// <summary>A hyphen, a plus, the Unicode minus or an en dash, the last also as Windows-1252 has it.</summary>
    private static int SignLength(ReadOnlySpan<byte> text) => text switch
    {
        [(byte)'-' or (byte)'+' or 0x96, ..] => 1,
        [0xe2, 0x88, 0x92, ..] or [0xe2, 0x80, 0x93, ..] => 3,
        _ => 0,
    };

    /// <summary>Spaces of any width and apostrophes always group digits; a point or a comma does if it is not the mark.</summary>
    private static int SeparatorLength(ReadOnlySpan<byte> text, DecimalMark? mark) => text switch
    {
        [(byte)' ' or (byte)'\'' or 0xa0 or 0x92, ..] => 1,
        [(byte)',', ..] => mark == DecimalMark.Point ? 1 : 0,
        [(byte)'.', ..] => mark == DecimalMark.Comma ? 1 : 0,
        [0xc2, 0xa0, ..] => 2,
        [0xe2, 0x80, 0xaf or 0x89 or 0x99, ..] => 3,
        _ => 0,
    };

    [SkipLocalsInit]
    private static bool TryParseGrouped(ReadOnlySpan<byte> text, DecimalMark? mark, out double value)
    {
        value = 0;
        Span<byte> plain = stackalloc byte[PlainNumber.Longest];
        int at = SignLength(text), length = 0, group = 0, groups = 0;

        // Accounts write a negative number in brackets, or with its sign last.
        bool bracketed = text is [(byte)'(', _, .., (byte)')'];
        if (bracketed || (at == 0 && text is [_, .., (byte)'-']))
        {
            text = text[(bracketed ? 1 : 0)..^1];
            plain[length++] = (byte)'-';
        }
        else if (at > 0 && text[0] != '+')
        {
            plain[length++] = (byte)'-';
        }

        int first = at;
        while (at < text.Length)
        {
            if (char.IsAsciiDigit((char)text[at]))
            {
                plain[length++] = text[at++];
                group++;
                continue;
            }

            int separator = SeparatorLength(text[at..], mark);
            if (separator == 0)
                break;

            // Groups have three digits, or two in India's lakhs and crores; the first may be short, but is never 0.
            if (groups++ == 0 ? group is 0 or > 3 || text[first] == '0' : group != 3 && (group != 2 || text[at] != ','))
                return false;
            (at, group) = (at + separator, 0);
        }

        if ((groups > 0 && group != 3) || text[at..] is [(byte)'-', ..])
            return false;
        for (; at < text.Length; at++)
        {
            bool minus = text[at..] is [0xe2, 0x88, 0x92, ..] && length > 0 && (plain[length - 1] | 0x20) == 'e';
            plain[length++] = minus ? (byte)'-' : text[at];
            at += minus ? 2 : 0;
        }

        return PlainNumber.TryParse(plain[..length], Symbol(mark), out value);
    }
}
