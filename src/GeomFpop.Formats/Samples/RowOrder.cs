using System.Runtime.CompilerServices;

namespace GeomFpop.Formats.Samples;

/// <summary>Sorts a series by position. Rows at the same position keep their order.</summary>
internal static class RowOrder
{
    public static bool IsSorted(ReadOnlySpan<double> positions) => Steps(positions).Falls == 0;

    /// <summary>How many positions lie below the one before, and how many equal it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (long Falls, long Repeats) Steps(ReadOnlySpan<double> positions)
    {
        long falls = 0, repeats = 0;
        for (int i = 1; i < positions.Length; i++)
        {
            if (positions[i] > positions[i - 1])
                continue;
            (falls, repeats) = positions[i] < positions[i - 1] ? (falls + 1, repeats) : (falls, repeats + 1);
        }

        return (falls, repeats);
    }

    /// <summary>Sorts all the columns by the first, and gives the lines of the rows as they then lie.</summary>
    public static LineMap Sort(double[][] columns, LineMap lines)
    {
        int[] order = SortKeys(columns[0]);
        double[]? spare = null;
        for (int k = 1; k < columns.Length; k++)
        {
            (double[] from, double[] to) = (columns[k], spare ?? GC.AllocateUninitializedArray<double>(order.Length));
            for (int i = 0; i < order.Length; i++)
                to[i] = from[order[i]];
            (columns[k], spare) = (to, from);
        }

        var sorted = new LineMap();
        for (int i = 0; i < order.Length; i++)
            sorted.Add(i, lines[order[i]]);
        return sorted;
    }

    private static int[] SortKeys(double[] keys)
    {
        int[] order = GC.AllocateUninitializedArray<int>(keys.Length);
        for (int i = 0; i < order.Length; i++)
            order[i] = order.Length - 1 - i;

        // Newest first needs no more than this.
        keys.AsSpan().Reverse();
        if (!IsSorted(keys))
            Array.Sort(keys, order);
        for (int start = 0, end = 1; start < keys.Length; start = end++)
        {
            while (end < keys.Length && keys[end] == keys[start])
                end++;
            if (end - start > 1)
                Array.Sort(order, start, end - start);
        }

        return order;
    }
}
