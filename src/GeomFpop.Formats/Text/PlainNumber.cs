using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GeomFpop.Formats.Text;

/// <summary>Parses numbers as programs write them, such as <c>-0.25</c> and <c>1e+05</c>, with correct rounding.</summary>
internal static class PlainNumber
{
    /// <summary>Longer text is not a number. The largest double takes 309 digits without an exponent.</summary>
    public const int MaxLength = 400;

    /// <summary>A double holds every integer of this many digits.</summary>
    private const int DigitsInDouble = 15;

    /// <summary>A ulong holds every integer of this many digits.</summary>
    private const int DigitsInUlong = 19;

    /// <summary>A larger exponent is cut to this one, which is far outside the range of a double too.</summary>
    private const int MaxExponent = 100_000;

    /// <summary>An exclusive or with this turns eight digit characters into their values.</summary>
    private const ulong AsciiZeros = 0x3030303030303030;

    /// <summary>Adding this sets the high bit of each byte that is over 9.</summary>
    private const ulong CarryAboveNine = 0x7676767676767676;
    private const ulong HighBits = 0x8080808080808080;

    private static ReadOnlySpan<ulong> IntegerPowersOfTen =>
        [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

    /// <summary>The powers of ten that a double holds exactly.</summary>
    private static ReadOnlySpan<double> PowersOfTen =>
    [
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];

    /// <summary>Parses the whole of a text as a finite number.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<byte> text, byte mark, out double value)
    {
        value = 0;
        if (text.Length > MaxLength)
            return false;
        Span<byte> padded = stackalloc byte[MaxLength + 16];
        text.CopyTo(padded);
        padded[text.Length] = (byte)'\n';
        return Scan(ref padded[0], 0, mark, out value) == text.Length;
    }

    /// <summary>Parses the whole of a text as a whole number, which may be written as <c>1e+05</c> or <c>2.0</c>.</summary>
    public static bool TryParseInteger(ReadOnlySpan<byte> text, out double value) =>
        TryParse(text, (byte)'.', out value) && double.IsInteger(value);

    /// <summary>Parses the finite number at an offset. Returns where it ends, or -1 if there is none.</summary>
    /// <remarks>Nothing is checked: a line end must follow somewhere, and eight readable bytes after that.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint Scan(ref byte text, nint at, byte mark, out double value)
    {
        // Signs are random in real data, so this one is handled without a branch.
        long negative = Unsafe.Add(ref text, at) == '-' ? 1 : 0;
        nint start = at + (nint)negative;
        ulong mantissa = 0;
        at = ReadDigits(ref text, start, ref mantissa);
        nint digits = at - start;
        nint exponent = 0;
        if (Unsafe.Add(ref text, at) == mark)
        {
            nint fraction = at + 1;
            at = ReadDigits(ref text, fraction, ref mantissa);
            exponent = fraction - at;
            digits -= exponent;
        }

        // The unsigned comparison also rules out a number with no digits.
        double magnitude;
        if ((nuint)(digits - 1) < DigitsInDouble && Characters.ToLower(Unsafe.Add(ref text, at)) != 'e')
        {
            // Both numbers are exact, so the quotient is correctly rounded (Clinger 1990).
            magnitude = (long)mantissa / Unsafe.Add(ref MemoryMarshal.GetReference(PowersOfTen), -exponent);
        }
        else
        {
            (at, magnitude) = digits == 0
                ? (-1, 0)
                : ScanRest(ref text, start, at, mark, digits > DigitsInUlong ? null : mantissa, exponent);
        }

        value = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(magnitude) | (negative << 63));
        return at;
    }

    /// <summary>Appends digits to a number and returns where they end. It takes up to eight at a time, in one register.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint ReadDigits(ref byte text, nint at, ref ulong number)
    {
        int count;
        do
        {
            ulong word = Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref text, at));
            word = (BitConverter.IsLittleEndian ? word : BinaryPrimitives.ReverseEndianness(word)) ^ AsciiZeros;
            count = BitOperations.TrailingZeroCount(((word + CarryAboveNine) | word) & HighBits) >> 3;

            // This shifts out the bytes after the digits. It takes two shifts, since one of 64 bits would do nothing.
            word = (word << (32 - (4 * count))) << (32 - (4 * count));

            // Each multiplication merges neighbours: digits into pairs, pairs into fours, and fours into the whole.
            word = (word * ((10 << 8) + 1)) >> 8;
            word = ((word & 0x00ff00ff00ff00ff) * ((100 << 16) + 1)) >> 16;
            word = ((word & 0x0000ffff0000ffff) * ((10_000UL << 32) + 1)) >> 32;
            number = (number * Unsafe.Add(ref MemoryMarshal.GetReference(IntegerPowersOfTen), count)) + word;
            at += count;
        }
        while (count == 8 && (uint)(Unsafe.Add(ref text, at) - '0') <= 9);
        return at;
    }

    /// <summary>Finishes a number that has an exponent or over 15 digits. Its digits are null if they overflowed.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static (nint End, double Magnitude) ScanRest(
        ref byte text, nint start, nint at, byte mark, ulong? digits, long exponent)
    {
        if (Characters.ToLower(Unsafe.Add(ref text, at)) == 'e')
        {
            byte sign = Unsafe.Add(ref text, at + 1);
            nint first = at + (sign is (byte)'-' or (byte)'+' ? 2 : 1);
            long power = 0;
            for (at = first; (uint)(Unsafe.Add(ref text, at) - '0') <= 9; at++)
                power = Math.Min((power * 10) + Unsafe.Add(ref text, at) - '0', MaxExponent);
            if (at == first)
                return (-1, 0);
            exponent += sign == '-' ? -power : power;
        }

        if (digits is { } mantissa && Math.Abs(exponent) < PowersOfTen.Length)
        {
            // The mantissa is high + low, where low is what a double cannot hold of it. Up to 2^53 that is nothing.
            double high = mantissa;
            double power = PowersOfTen[(int)Math.Abs(exponent)];
            if (mantissa <= 1UL << 53)
                return (at, exponent < 0 ? high / power : high * power);
            if (exponent <= 0)
            {
                // The remainder of a division is exact, so the correction is off by a few parts in 2^53. If a far larger
                // error either way rounds to the same double, that double is the right one.
                double quotient = high / power;
                double low = (long)(mantissa - (ulong)high);
                double correction = (Math.FusedMultiplyAdd(-quotient, power, high) + low) / power;
                double magnitude = quotient + (correction * (1 + 1e-9));
                if (magnitude == quotient + (correction * (1 - 1e-9)))
                    return (at, magnitude);
            }
        }

        double parsed = at - start > MaxLength
            ? double.NaN
            : ParseSlowly(MemoryMarshal.CreateSpan(ref Unsafe.Add(ref text, start), (int)(at - start)), mark);
        return (double.IsFinite(parsed) ? at : -1, parsed);
    }

    private static double ParseSlowly(ReadOnlySpan<byte> text, byte mark)
    {
        Span<byte> pointed = stackalloc byte[text.Length];
        text.Replace(pointed, mark, (byte)'.');
        return double.Parse(pointed, NumberStyles.Float, CultureInfo.InvariantCulture);
    }
}
