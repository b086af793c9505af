using System.Runtime.CompilerServices;

namespace GeomFpop.Engine.Numerics;

/// <summary>Order statistics in linear time. The values must hold no NaN, and are reordered.</summary>
internal static class Selection
{
    private const int SortBelow = 12;

    /// <summary>The middle value, or the mean of the middle two.</summary>
    [MethodImpl(Hot.Loop)]
    public static double Median(Span<double> values)
    {
        int middle = values.Length / 2;
        Select(values, middle);
        if (values.Length % 2 == 1)
            return values[middle];
        double below = double.NegativeInfinity;
        foreach (double value in values[..middle])
            below = Branchless.Max(below, value);
        return (below + values[middle]) / 2;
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
    private static double Draw(Span<double> values, ref uint state) =>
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
