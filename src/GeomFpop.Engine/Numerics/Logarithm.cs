using System.Runtime.CompilerServices;

namespace GeomFpop.Engine.Numerics;

/// <summary>The logarithm of a ratio, with one division, and with the same bits on every processor and at every width.</summary>
internal static class Logarithm
{
    public const double Ln2 = 0.6931471805599453;

    /// <summary>ln(a / b) for single numbers. A number below <see cref="Lanes.Tiny"/> counts as that.</summary>
    [MethodImpl(Hot.Loop)]
    public static double Of(double a, double b) => OfRatio<Lanes64>(Lanes64.Positive(a), Lanes64.Positive(b), a - b).First;

    /// <summary>ln(a / b) = e ln 2 + 2 atanh z, where z = (a - 2^e b) / (a + 2^e b) is at most 0.21 in size.</summary>
    [MethodImpl(Hot.Inline)]
    public static T OfRatio<T>(T a, T b, T difference) where T : struct, ILanes<T>
    {
        T shift = Shift(a, b), exponent = Exponent(shift), near = T.AddBits(b, shift);
        T z = T.Select(Lanes.Abs(exponent) < T.Of(0.5), difference, a - near) / (a + near);

        // Taylor's series, grouped in pairs (Estrin's scheme) to shorten the chain of dependent operations.
        T x = z * z, x2 = x * x, x4 = x2 * x2;
        T low = T.Of(2.0 / 3) + x * T.Of(2.0 / 5) + x2 * (T.Of(2.0 / 7) + x * T.Of(2.0 / 9));
        T middle = T.Of(2.0 / 11) + x * T.Of(2.0 / 13) + x2 * (T.Of(2.0 / 15) + x * T.Of(2.0 / 17));
        T high = T.Of(2.0 / 19) + x * T.Of(2.0 / 21);
        return exponent * T.Of(Ln2) + (z + z) + z * x * (low + x4 * (middle + x4 * high));
    }

    /// <summary>The whole number e nearest to log2(a / b), in the exponent's bits. A bit pattern is nearly a logarithm.</summary>
    [MethodImpl(Hot.Inline)]
    public static T Shift<T>(T a, T b) where T : struct, ILanes<T> =>
        T.AddBits(T.SubtractBits(a, b), Pattern<T>(1UL << 51)) & Pattern<T>(0xFFFUL << 52);

    /// <summary>The e of <see cref="Shift"/> as a number. Bits put below 2^52 count in units of 1.</summary>
    [MethodImpl(Hot.Inline)]
    public static T Exponent<T>(T shift) where T : struct, ILanes<T> =>
        (T.TopBits(T.AddBits(shift, Pattern<T>(1UL << 63))) | T.Of(1L << 52)) - T.Of((1L << 52) + 2048);

    [MethodImpl(Hot.Inline)]
    private static T Pattern<T>(ulong bits) where T : struct, ILanes<T> => T.Of(BitConverter.UInt64BitsToDouble(bits));
}
