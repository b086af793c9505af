using System.Runtime.CompilerServices;

namespace GeomFpop.Formats.Samples;

/// <summary>Sorts a series by position. Rows at the same position keep their order.</summary>
internal static class RowOrder
{
    public static bool IsSorted(ReadOnlySpan<double> positions) => CountSteps(positions).Falls == 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Steps CountSteps(ReadOnlySpan<double> positions)
    {
        long falls = 0;
        long repeats = 0;
        for (int i = 1; i < positions.Length; i++)
        {
            if (positions[i] > positions[i - 1])
                continue;
            if (positions[i] < positions[i - 1])
                falls++;
            else
                repeats++;
        }

        return new(Math.Max(0, positions.Length - 1) - falls - repeats, falls, repeats);
    }

    /// <summary>Puts the last row first. Returns the lines of the rows in their new order.</summary>
    public static LineMap Reverse(double[][] columns, LineMap lines)
    {
        Array.ForEach(columns, Array.Reverse);
        var reversed = new LineMap();
        for (int i = 0; i < columns[0].Length; i++)
            reversed.Add(i, lines[columns[0].Length - 1 - i]);
        return reversed;
    }

    /// <summary>
    /// Sorts all the columns by the first, which keeps its array. Returns the lines of the rows in their new order.
    /// </summary>
    public static LineMap Sort(double[][] columns, LineMap lines)
    {
        int[] order = SortKeys(columns[0]);

        // Each column's old array becomes the next column's new one.
        double[]? spare = null;
        for (int k = 1; k < columns.Length; k++)
        {
            double[] from = columns[k];
            double[] to = spare ?? GC.AllocateUninitializedArray<double>(order.Length);
            for (int i = 0; i < order.Length; i++)
                to[i] = from[order[i]];
            columns[k] = to;
            spare = from;
        }

        var sorted = new LineMap();
        for (int i = 0; i < order.Length; i++)
            sorted.Add(i, lines[order[i]]);
        return sorted;
    }

    /// <summary>Sorts the keys in place, and returns the old index of each.</summary>
    private static int[] SortKeys(double[] keys)
    {
        // Rows often come newest first, and then reversing them is enough.
        int[] order = GC.AllocateUninitializedArray<int>(keys.Length);
        for (int i = 0; i < order.Length; i++)
            order[i] = order.Length - 1 - i;
        keys.AsSpan().Reverse();
        if (!IsSorted(keys))
            Array.Sort(keys, order);

        // Neither step is stable, so rows with equal keys are put back in their old order.
        int start = 0;
        while (start < keys.Length)
        {
            int end = start + 1;
            while (end < keys.Length && keys[end] == keys[start])
                end++;
            if (end - start > 1)
                Array.Sort(order, start, end - start);
            start = end;
        }

        return order;
    }
}

/// <summary>How many numbers lie above the one before, how many below it, and how many equal it.</summary>
internal readonly record struct Steps(long Rises, long Falls, long Repeats);
