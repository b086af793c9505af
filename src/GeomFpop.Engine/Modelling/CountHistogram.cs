using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Modelling;

/// <summary>
/// The total weight of each count. Most counts are small whole numbers, so a formula is evaluated once for each of them.
/// </summary>
internal readonly ref struct CountHistogram
{
    /// <summary>Counts below this fit in the histogram. It is a power of two, so that a mask can test for that.</summary>
    public const int Size = 1024;

    private static readonly double[] Naturals = [.. Enumerable.Range(0, Size).Select(count => (double)count)];

    /// <summary>0, 1, 2 and so on, up to the largest count.</summary>
    public ReadOnlySpan<double> Counts => Naturals.AsSpan(0, Weights.Length);

    /// <summary>The total weight of the rows with each of <see cref="Counts"/>.</summary>
    public ReadOnlySpan<double> Weights { get; private init; }

    /// <summary>Whether every cell was missing or a small whole number. If not, the histogram is empty.</summary>
    public bool IsWhole { get; private init; }

    /// <param name="values">The cells.</param>
    /// <param name="weights">Their weights, or none.</param>
    /// <param name="totals">A buffer of <see cref="Size"/> numbers, all 0.</param>
    [MethodImpl(Hot.Loop)]
    public static CountHistogram Of(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, Span<double> totals)
    {
        int firstUncounted = weights.IsEmpty ? AddWholeVectors(values, totals) : 0;
        for (int i = firstUncounted; i < values.Length; i++)
        {
            double value = Branchless.OrZero(values[i]);
            int count = double.ConvertToIntegerNative<int>(value);
            if ((uint)count >= (uint)totals.Length || count < value)
                return default;
            totals[count] += Branchless.WherePresent(values[i], weights.IsEmpty ? 1 : weights[i]);
        }

        return new() { Weights = totals[..(totals.LastIndexOfAnyExcept(0) + 1)], IsWhole = true };
    }

    /// <summary>Counts cells four at a time, up to the first that is not a small whole number. Returns how many.</summary>
    [MethodImpl(Hot.Loop)]
    private static int AddWholeVectors(ReadOnlySpan<double> values, Span<double> totals)
    {
        // Adding 2^52 leaves a whole number in the low bits, and rounds any other. A cell is small and whole if those bits
        // give it back.
        Vector256<double> shift = Vector256.Create((double)(1L << 52));
        int i = 0;
        for (; i + 4 <= values.Length; i += 4)
        {
            Vector256<double> cells = Vector256.LoadUnsafe(in values[i]);
            Vector256<long> counts = (cells + shift).AsInt64() & Vector256.Create(Size - 1L);
            if (!Vector256.EqualsAll((counts.AsDouble() | shift) - shift, cells))
                break;
            totals[(int)counts[0]]++;
            totals[(int)counts[1]]++;
            totals[(int)counts[2]]++;
            totals[(int)counts[3]]++;
        }

        return i;
    }
}
