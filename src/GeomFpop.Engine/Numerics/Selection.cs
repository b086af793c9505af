using System.Runtime.CompilerServices;

namespace GeomFpop.Engine.Numerics;

/// <summary>Order statistics in linear time. The values must hold no NaN, and may be reordered.</summary>
internal static class Selection
{
    /// <summary>Fewer values than this are sorted.</summary>
    private const int SortBelow = 12;

    /// <summary>The middle value, or the mean of the middle two.</summary>
    [MethodImpl(Hot.Loop)]
    public static double Median(Span<double> values)
    {
        if (values.Length >= BracketedMedian<PlainCells>.FewestNumbers && MedianBySample(values) is { } median)
            return median;
        return ValueAtRank(values, values.Length / 2, averageWithPrevious: values.Length % 2 == 0);
    }

    /// <summary>The value of a rank, or its mean with the one before.</summary>
    [MethodImpl(Hot.Loop)]
    public static double ValueAtRank(Span<double> values, int rank, bool averageWithPrevious = false)
    {
        Select(values, rank);
        if (!averageWithPrevious)
            return values[rank];
        double previous = double.NegativeInfinity;
        foreach (double value in values[..rank])
            previous = Branchless.Max(previous, value);
        return (previous + values[rank]) / 2;
    }

    /// <summary>Picks an index, by the high bits of a linear congruential generator.</summary>
    [MethodImpl(Hot.Inline)]
    public static int Draw(int length, ref uint state)
    {
        state = state * 1664525 + 1013904223;
        return (int)((ulong)state * (ulong)length >> 32);
    }

    private static double? MedianBySample(ReadOnlySpan<double> values)
    {
        var median = new BracketedMedian<PlainCells>(default, values.Length);
        median.Sample(values);
        median.Bracket();
        median.Count(values);
        return median.Result();
    }

    /// <summary>Puts the value of a rank in its place, with no larger one before it and no smaller one after it.</summary>
    [MethodImpl(Hot.Loop)]
    private static void Select(Span<double> values, int rank)
    {
        // Pivots come from a fixed pseudo-random sequence, so that no pattern in real data makes this quadratic.
        uint state = 1;
        while (values.Length >= SortBelow)
        {
            double a = values[Draw(values.Length, ref state)];
            double b = values[Draw(values.Length, ref state)];
            double c = values[Draw(values.Length, ref state)];
            double pivot = MedianOfThree(a, b, c);
            int below = MoveToFront(values, pivot);
            if (below == 0)
            {
                // The pivot is the smallest value. Its copies are split off instead, so that every turn makes progress.
                below = MoveToFront(values, Math.BitIncrement(pivot));
                if (rank < below)
                    return;
            }

            values = rank < below ? values[..below] : values[below..];
            rank -= rank < below ? 0 : below;
        }

        // An insertion sort without branches orders the few values that are left.
        for (int i = 1; i < values.Length; i++)
        {
            for (int j = i; j > 0; j--)
            {
                double left = values[j - 1], right = values[j];
                values[j - 1] = Branchless.Min(left, right);
                values[j] = Branchless.Max(left, right);
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    private static double MedianOfThree(double a, double b, double c) =>
        Branchless.Max(Branchless.Min(a, b), Branchless.Min(Branchless.Max(a, b), c));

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
