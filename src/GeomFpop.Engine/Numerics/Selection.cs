using System.Runtime.CompilerServices;

namespace GeomFpop.Engine.Numerics;

/// <summary>Order statistics in linear time. The values must hold no NaN, and may be reordered.</summary>
internal static class Selection
{
    private const int SortBelow = 12, SampleFrom = 1000;

    /// <summary>The middle value, or the mean of the middle two.</summary>
    [MethodImpl(Hot.Loop)]
    public static double Median(Span<double> values) =>
        (values.Length >= SampleFrom ? MedianBySample(values) : null)
        ?? Middle(values, values.Length / 2, values.Length % 2 == 0);

    /// <summary>
    /// Brackets the median from a sample (Floyd and Rivest, 1975), so that one pass leaves few values. Gives null in the rare
    /// case that the bracket misses, or that ties fill it.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static double? MedianBySample(ReadOnlySpan<double> values)
    {
        int root = (int)Math.Cbrt(values.Length), size = root * root, reach = 3 * root / 2;
        Span<double> kept = GC.AllocateUninitializedArray<double>(5 * size), sample = kept[..size];
        uint state = 1;
        foreach (ref double value in sample)
            value = Draw(values, ref state);
        double low = Middle(sample, size / 2 - reach, false), high = Middle(sample, size / 2 + reach, false);

        int below = 0, count = 0;
        foreach (double value in values)
        {
            if ((uint)count >= (uint)kept.Length)
                return null;
            kept[count] = value;
            int isBelow = value < low ? 1 : 0, isAbove = value > high ? 1 : 0;
            (below, count) = (below + isBelow, count + 1 - isBelow - isAbove);
        }

        int rank = values.Length / 2 - below;
        return rank > 0 && rank < count ? Middle(kept[..count], rank, values.Length % 2 == 0) : null;
    }

    /// <summary>The value of a rank, or its mean with the one before.</summary>
    [MethodImpl(Hot.Loop)]
    private static double Middle(Span<double> values, int rank, bool withPrevious)
    {
        Select(values, rank);
        if (!withPrevious)
            return values[rank];
        double previous = double.NegativeInfinity;
        foreach (double value in values[..rank])
            previous = Branchless.Max(previous, value);
        return (previous + values[rank]) / 2;
    }

    /// <summary>Puts the value of a rank in its place, with no larger one before it and no smaller one after it.</summary>
    [MethodImpl(Hot.Loop)]
    private static void Select(Span<double> values, int rank)
    {
        // Pivots come from a fixed pseudo-random sequence, so that no pattern in real data makes this quadratic.
        for (uint state = 1; values.Length >= SortBelow;)
        {
            double a = Draw(values, ref state), b = Draw(values, ref state), c = Draw(values, ref state);
            double pivot = Branchless.Max(Branchless.Min(a, b), Branchless.Min(Branchless.Max(a, b), c));
            int below = MoveToFront(values, pivot);
            if (below == 0 && rank < (below = MoveToFront(values, Math.BitIncrement(pivot))))
                return;
            values = rank < below ? values[..below] : values[below..];
            rank -= rank < below ? 0 : below;
        }

        for (int i = 1; i < values.Length; i++)
        {
            for (int j = i; j > 0; j--)
                (values[j - 1], values[j]) = (Branchless.Min(values[j - 1], values[j]), Branchless.Max(values[j - 1], values[j]));
        }
    }

    [MethodImpl(Hot.Inline)]
    private static double Draw(ReadOnlySpan<double> values, ref uint state) =>
        values[(int)((ulong)(state = state * 1664525 + 1013904223) * (uint)values.Length >> 32)];

    /// <summary>Lomuto's partition without a branch. Returns how many values are below the limit.</summary>
    [MethodImpl(Hot.Inline)]
    private static int MoveToFront(Span<double> values, double limit)
    {
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            (values[i], values[count]) = (values[count], value);
            count += value < limit ? 1 : 0;
        }

        return count;
    }
}
