using System.Runtime.CompilerServices;

namespace GeomFpop.Engine.Numerics;

/// <summary>Numbers of about 31 digits, each held as the sum of two doubles (Dekker, 1971).</summary>
[method: MethodImpl(Hot.Inline)]
internal readonly struct Wide<T>(T high, T low) : INumber<Wide<T>, T> where T : struct, ILanes<T>
{
    public readonly T High = high;
    public readonly T Low = low;

    [MethodImpl(Hot.Inline)]
    public static Wide<T> operator +(Wide<T> a, Wide<T> b)
    {
        T sum = a.High + b.High, part = sum - a.High;
        return Normalise(sum, a.High - (sum - part) + (b.High - part) + (a.Low + b.Low));
    }

    [MethodImpl(Hot.Inline)]
    public static Wide<T> operator -(Wide<T> a, Wide<T> b)
    {
        T sum = a.High - b.High, part = sum - a.High;
        return Normalise(sum, a.High - (sum - part) - (b.High + part) + (a.Low - b.Low));
    }

    [MethodImpl(Hot.Inline)]
    public static Wide<T> operator *(Wide<T> a, Wide<T> b)
    {
        T product = a.High * b.High;
        return Normalise(product, T.FusedMultiplyAdd(a.High, b.High, T.Of(0) - product) + (a.High * b.Low + a.Low * b.High));
    }

    [MethodImpl(Hot.Inline)]
    public static Wide<T> operator /(Wide<T> a, Wide<T> b)
    {
        T quotient = a.High / b.High;
        T rest = T.FusedMultiplyAdd(T.Of(0) - quotient, b.High, a.High) + (a.Low - quotient * b.Low);
        return Normalise(quotient, rest / b.High);
    }

    [MethodImpl(Hot.Inline)]
    public static Wide<T> Of(double value) => new(T.Of(value), T.Of(0));

    [MethodImpl(Hot.Inline)]
    public static Wide<T> Join(T high, T low) => new(high, low);

    [MethodImpl(Hot.Inline)]
    public static T Round(Wide<T> value) => value.High;

    [MethodImpl(Hot.Inline)]
    public static Wide<T> Where(T mask, Wide<T> value) => new(value.High & mask, value.Low & mask);

    [MethodImpl(Hot.Inline)]
    public static Wide<T> Positive(Wide<T> value) => new(T.Positive(value.High), value.Low & (value.High > T.Of(Lanes.Tiny)));

    /// <summary>
    /// The series of <see cref="Logarithm.OfRatio"/>, carried further. Its small terms need no wide arithmetic.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public static Wide<T> LogRatio(Wide<T> a, Wide<T> b, Wide<T> difference)
    {
        T shift = Logarithm.Shift(a.High, b.High), exponent = Logarithm.Exponent(shift), scaled = T.AddBits(b.High, shift);
        Wide<T> near = new(scaled, b.Low / b.High * scaled), far = a - near;
        T isNear = Lanes.Abs(exponent) < T.Of(0.5);
        Wide<T> z = new Wide<T>(T.Select(isNear, difference.High, far.High), T.Select(isNear, difference.Low, far.Low))
            / (a + near);
        Wide<T> x = z * z;

        T tail = T.Of(0);
        for (int odd = 43; odd > 19; odd -= 2)
            tail = tail * x.High + T.Of(2.0 / odd);
        Wide<T> series = new(tail, T.Of(0));
        for (int odd = 19; odd > 0; odd -= 2)
        {
            double term = 2.0 / odd;
            series = series * x + new Wide<T>(T.Of(term), T.Of(Math.FusedMultiplyAdd(-term, odd, 2) / odd));
        }

        return new Wide<T>(exponent, T.Of(0)) * new Wide<T>(T.Of(Logarithm.Ln2), T.Of(2.3190468138462996e-17)) + z * series;
    }

    [MethodImpl(Hot.Inline)]
    private static Wide<T> Normalise(T large, T small)
    {
        T sum = large + small;
        return new(sum, small - (sum - large));
    }
}
