using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GeomFpop.Formats.Text;

/// <summary>Numbers as programs write them, such as <c>-0.25</c> and <c>1e+05</c>, correctly rounded.</summary>
internal static class PlainNumber
{
    /// <summary>Longer text is not a number. The largest double takes 309 digits without an exponent.</summary>
    public const int Longest = 400;

    private static ReadOnlySpan<ulong> WholePowers => [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

    /// <summary>The powers of ten that a double holds exactly.</summary>
    private static ReadOnlySpan<double> Powers =>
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
        if (text.Length > Longest)
            return false;
        Span<byte> padded = stackalloc byte[Longest + 16];
        text.CopyTo(padded);
        padded[text.Length] = (byte)'\n';
        return Scan(ref padded[0], 0, mark, out value) == text.Length;
    }

    /// <summary>Parses the finite number at an offset and says where it ends; -1 if there is none.</summary>
    /// <remarks>Nothing is checked: a line end must follow somewhere, and eight readable bytes after that.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint Scan(ref byte text, nint at, byte mark, out double value)
    {
        // Signs are random in real data, so this one is handled without a branch.
        long negative = Unsafe.Add(ref text, at) == '-' ? 1 : 0;
        nint start = at + (nint)negative;
        ulong mantissa = 0;
        at = Digits(ref text, start, ref mantissa);
        nint digits = at - start, exponent = 0;
        if (Unsafe.Add(ref text, at) == mark)
        {
            nint fraction = at + 1;
            at = Digits(ref text, fraction, ref mantissa);
            exponent = fraction - at;
            digits -= exponent;
        }

        double size;
        if ((nuint)(digits - 1) < 15 && (Unsafe.Add(ref text, at) | 0x20) != 'e')
        {
            // Both numbers are exact, so the quotient is correctly rounded (Clinger 1990).
            size = (long)mantissa / Unsafe.Add(ref MemoryMarshal.GetReference(Powers), -exponent);
        }
        else
        {
            (at, size) = digits == 0 ? (-1, 0) : Finish(ref text, start, at, mark, digits > 19 ? null : mantissa, exponent);
        }

        value = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(size) | (negative << 63));
        return at;
    }

    /// <summary>Takes up to eight digits at a time, in one register.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Digits(ref byte text, nint at, ref ulong number)
    {
        int count;
        do
        {
            ulong word = Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref text, at));
            word = (BitConverter.IsLittleEndian ? word : BinaryPrimitives.ReverseEndianness(word)) ^ 0x3030303030303030;
            count = BitOperations.TrailingZeroCount(((word + 0x7676767676767676) | word) & 0x8080808080808080) >> 3;

            // Two shifts, since one of 64 bits would do nothing. Then neighbours merge: into pairs, fours and an eight.
            word = (word << (32 - (4 * count))) << (32 - (4 * count));
            word = (word * 2561) >> 8;
            word = ((word & 0x00ff00ff00ff00ff) * 6553601) >> 16;
            word = ((word & 0x0000ffff0000ffff) * 42949672960001) >> 32;
            number = (number * Unsafe.Add(ref MemoryMarshal.GetReference(WholePowers), count)) + word;
            at += count;
        }
        while (count == 8 && (uint)(Unsafe.Add(ref text, at) - '0') <= 9);
        return at;
    }

    /// <summary>Finishes a number that has an exponent or more than 15 digits.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static (nint End, double Size) Finish(ref byte text, nint start, nint at, byte mark, ulong? whole, long exponent)
    {
        if ((Unsafe.Add(ref text, at) | 0x20) == 'e')
        {
            byte sign = Unsafe.Add(ref text, at + 1);
            nint first = at + (sign is (byte)'-' or (byte)'+' ? 2 : 1);
            long power = 0;
            for (at = first; (uint)(Unsafe.Add(ref text, at) - '0') <= 9; at++)
                power = Math.Min((power * 10) + Unsafe.Add(ref text, at) - '0', 100_000);
            if (at == first)
                return (-1, 0);
            exponent += sign == '-' ? -power : power;
        }

        if (whole is { } mantissa && Math.Abs(exponent) < Powers.Length)
        {
            double high = mantissa, power = Powers[(int)Math.Abs(exponent)];
            if (mantissa <= 1UL << 53)
                return (at, exponent < 0 ? high / power : high * power);
            if (exponent <= 0)
            {
                // The remainder of a division is exact, so the correction is off by a few parts in 2^53. If a far larger
                // error either way rounds to the same double, that double is the right one.
                double quotient = high / power, low = (long)(mantissa - (ulong)high);
                double correction = (Math.FusedMultiplyAdd(-quotient, power, high) + low) / power;
                double size = quotient + (correction * (1 + 1e-9));
                if (size == quotient + (correction * (1 - 1e-9)))
                    return (at, size);
            }
        }

        double parsed = at - start > Longest
            ? double.NaN
            : Parse(MemoryMarshal.CreateSpan(ref Unsafe.Add(ref text, start), (int)(at - start)), mark);
        return (double.IsFinite(parsed) ? at : -1, parsed);
    }

    private static double Parse(ReadOnlySpan<byte> text, byte mark)
    {
        Span<byte> pointed = stackalloc byte[text.Length];
        text.Replace(pointed, mark, (byte)'.');
        return double.Parse(pointed, NumberStyles.Float, CultureInfo.InvariantCulture);
    }
}
