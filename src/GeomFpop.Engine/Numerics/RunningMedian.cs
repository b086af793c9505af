using System.Runtime.CompilerServices;

namespace GeomFpop.Engine.Numerics;

/// <summary>The running median of seven values, four rows at a time.</summary>
internal static class RunningMedian
{
    public const int HalfWindow = 3;

    /// <summary>The medians of seven values that lie a stride apart. There must be four half windows of values.</summary>
    /// <remarks>Neither the least nor the greatest of five can be the median of seven, so those are dropped in turn.</remarks>
    [MethodImpl(Hot.Loop)]
    public static double[] Of(ReadOnlySpan<double> values, int stride)
    {
        double[] medians = HugePages.Allocate<double>(values.Length);
        int reach = HalfWindow * stride, lastStart = values.Length - 2 * reach - Lanes256.Count;
        for (int next = 0; next < lastStart + Lanes256.Count; next += Lanes256.Count)
        {
            ReadOnlySpan<double> window = values[Math.Min(next, lastStart)..];
            Lanes256 a = Lanes256.Load(in window[0]), b = Lanes256.Load(in window[stride]);
            Lanes256 c = Lanes256.Load(in window[2 * stride]), d = Lanes256.Load(in window[3 * stride]);
            var e = Lanes256.Load(in window[4 * stride]);
            DropExtremesOfFour(ref a, ref b, ref c, ref d);
            Order(ref a, ref e);
            Order(ref e, ref d);
            a = Lanes256.Load(in window[5 * stride]);
            DropExtremesOfFour(ref a, ref b, ref c, ref e);
            Order(ref b, ref c);
            Lanes256 median = Lanes256.Max(b, Lanes256.Min(c, Lanes256.Load(in window[6 * stride])));
            median.Store(ref medians[Math.Min(next, lastStart) + reach]);
        }

        for (int i = 0, last = values.Length - 1; i < reach; i++)
        {
            medians[i] = NearEnd(values[i], medians[reach], medians[2 * reach]);
            medians[last - i] = NearEnd(values[last - i], medians[last - reach], medians[last - 2 * reach]);
        }

        return medians;
    }

    /// <summary>A value near an end is no spike if the last two medians lead towards it (Tukey's end-point rule).</summary>
    private static double NearEnd(double value, double nearest, double further)
    {
        double continued = nearest + 2 * (nearest - further);
        return Math.Clamp(value, Math.Min(nearest, continued), Math.Max(nearest, continued));
    }

    /// <summary>Moves the least of four to the first, and the greatest to the last.</summary>
    [MethodImpl(Hot.Inline)]
    private static void DropExtremesOfFour(ref Lanes256 a, ref Lanes256 b, ref Lanes256 c, ref Lanes256 d)
    {
        Order(ref a, ref b);
        Order(ref c, ref d);
        Order(ref a, ref c);
        Order(ref b, ref d);
    }

    [MethodImpl(Hot.Inline)]
    private static void Order(ref Lanes256 low, ref Lanes256 high) =>
        (low, high) = (Lanes256.Min(low, high), Lanes256.Max(low, high));
}
