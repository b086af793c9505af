using System.Numerics;
using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Solving;

/// <summary>Which rows of a series hold a value and have a weight above 0, at one bit a row.</summary>
internal sealed class RowMask
{
    private const int WordBits = 64;

    private readonly ulong[] words;

    /// <summary>For each word, the held rows in all the words before it.</summary>
    private readonly int[] before;

    [MethodImpl(Hot.Loop)]
    public RowMask(Series series)
    {
        words = new ulong[(series.Length + WordBits - 1) / WordBits];
        before = new int[words.Length];
        for (int word = 0; word < words.Length; word++)
        {
            int first = word * WordBits, rows = Math.Min(WordBits, series.Length - first);
            for (int k = 0; k < series.ColumnCount; k++)
                words[word] |= Above(series.Column(k).Span.Slice(first, rows), -1);
            if (!series.Weights.IsEmpty)
                words[word] &= Above(series.Weights.Span.Slice(first, rows), 0);
            before[word] = Count;
            Count += BitOperations.PopCount(words[word]);
        }
    }

    /// <summary>How many rows are held.</summary>
    public int Count { get; }

    /// <summary>The series' number for the held row with this index.</summary>
    public int RowNumber(int held)
    {
        int word = 0;
        for (int step = 1 << BitOperations.Log2((uint)words.Length); step > 0; step /= 2)
            word += word + step < words.Length && before[word + step] <= held ? step : 0;

        ulong bits = words[word];
        for (int skipped = before[word]; skipped < held; skipped++)
            bits &= bits - 1;
        return word * WordBits + BitOperations.TrailingZeroCount(bits);
    }

    /// <summary>A copy of a column's held rows.</summary>
    [MethodImpl(Hot.Loop)]
    public ReadOnlyMemory<double> Pick(ReadOnlySpan<double> values)
    {
        double[] picked = HugePages.Allocate<double>(Count);
        for (int word = 0, next = 0; word < words.Length; word++)
        {
            for (ulong bits = words[word]; bits != 0; bits &= bits - 1)
                picked[next++] = values[word * WordBits + BitOperations.TrailingZeroCount(bits)];
        }

        return picked;
    }

    /// <summary>A bit for each cell whose size is above the limit. A missing cell is above none.</summary>
    [MethodImpl(Hot.Loop)]
    private static ulong Above(ReadOnlySpan<double> cells, double limit)
    {
        ulong bits = 0;
        for (int i = 0; i < cells.Length; i++)
            bits |= (Math.Abs(cells[i]) > limit ? 1UL : 0UL) << i;
        return bits;
    }
}
