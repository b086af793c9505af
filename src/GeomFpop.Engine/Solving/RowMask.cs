using System.Numerics;
using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Solving;

/// <summary>Marks the non-empty rows of a series, at one bit a row. Those have a value, and a weight above 0.</summary>
internal sealed class RowMask
{
    private const int WordBits = 64;

    /// <summary>Every cell that is not missing has a magnitude above this.</summary>
    private const double BelowAnyMagnitude = -1;

    private readonly ulong[] words;

    /// <summary>For each word, how many non-empty rows the words before it mark.</summary>
    private readonly int[] countBefore;

    [MethodImpl(Hot.Loop)]
    public RowMask(Series series)
    {
        words = new ulong[(series.Length + WordBits - 1) / WordBits];
        countBefore = new int[words.Length];
        for (int word = 0; word < words.Length; word++)
        {
            int first = word * WordBits;
            int rows = Math.Min(WordBits, series.Length - first);
            for (int k = 0; k < series.ColumnCount; k++)
                words[word] |= MarkAbove(series.Column(k).Span.Slice(first, rows), BelowAnyMagnitude);
            if (!series.Weights.IsEmpty)
                words[word] &= MarkAbove(series.Weights.Span.Slice(first, rows), 0);
            countBefore[word] = Count;
            Count += BitOperations.PopCount(words[word]);
        }
    }

    /// <summary>How many rows are non-empty.</summary>
    public int Count { get; }

    /// <summary>Turns an index among the non-empty rows into a row of the series.</summary>
    public int RowNumber(int index)
    {
        // A binary search finds the word. Then the set bits before the wanted one are cleared.
        int word = 0;
        for (int step = 1 << BitOperations.Log2((uint)words.Length); step > 0; step /= 2)
        {
            if (word + step < words.Length && countBefore[word + step] <= index)
                word += step;
        }

        ulong bits = words[word];
        for (int skipped = countBefore[word]; skipped < index; skipped++)
            bits &= bits - 1;
        return word * WordBits + BitOperations.TrailingZeroCount(bits);
    }

    /// <summary>A copy of a column's non-empty rows.</summary>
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

    /// <summary>The numbers of the non-empty rows, counted from 1.</summary>
    [MethodImpl(Hot.Loop)]
    public double[] RowNumbersFromOne()
    {
        double[] numbers = HugePages.Allocate<double>(Count);
        for (int word = 0, next = 0; word < words.Length; word++)
        {
            for (ulong bits = words[word]; bits != 0; bits &= bits - 1)
                numbers[next++] = word * WordBits + BitOperations.TrailingZeroCount(bits) + 1;
        }

        return numbers;
    }

    /// <summary>Sets a bit for each cell whose magnitude is above the limit. A missing cell never sets its bit.</summary>
    [MethodImpl(Hot.Loop)]
    private static ulong MarkAbove(ReadOnlySpan<double> cells, double limit)
    {
        ulong bits = 0;
        for (int i = 0; i < cells.Length; i++)
            bits |= (Math.Abs(cells[i]) > limit ? 1UL : 0UL) << i;
        return bits;
    }
}
