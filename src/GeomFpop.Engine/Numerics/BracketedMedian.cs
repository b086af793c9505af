using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GeomFpop.Engine.Numerics;

/// <summary>Makes the numbers whose median is wanted from cells, so that they need not be stored.</summary>
internal interface ICellReader
{
    /// <summary>How many cells after its own a number needs.</summary>
    static abstract int Reach { get; }

    T Read<T>(ref double cell) where T : struct, ILanes<T>;
}

/// <summary>Reads each cell as it is.</summary>
internal readonly struct PlainCells : ICellReader
{
    public static int Reach => 0;

    [MethodImpl(Hot.Inline)]
    public T Read<T>(ref double cell) where T : struct, ILanes<T> => T.Load(in cell);
}

/// <summary>
/// Finds the exact median of many numbers in one pass. A sample brackets it (Floyd and Rivest, 1975), and the pass counts the
/// numbers below the bracket and keeps the few within it.
/// </summary>
internal struct BracketedMedian<TReader> where TReader : struct, ICellReader
{
    /// <summary>A sample is not worth taking from fewer numbers.</summary>
    public const int FewestNumbers = 1000;

    /// <summary>The numbers are tested this many at a time, with a bit for each, so that few branches depend on them.</summary>
    private const int BatchSize = 64;

    private readonly TReader reader;
    private readonly int count;
    private readonly int cubeRoot;

    /// <summary>It first holds the sample, and then the numbers within the bracket.</summary>
    private readonly double[] kept;
    private int keptCount;
    private int below;
    private double low;
    private double justAboveHigh;
    private bool hasFailed;

    /// <param name="reader">Makes the numbers.</param>
    /// <param name="count">How many there are in all the parts, which is at least <see cref="FewestNumbers"/>.</param>
    public BracketedMedian(TReader reader, int count)
    {
        this.reader = reader;
        this.count = count;
        cubeRoot = (int)Math.Cbrt(count);
        kept = GC.AllocateUninitializedArray<double>(5 * cubeRoot * cubeRoot + BatchSize);
    }

    /// <summary>Takes a part's share of the sample. Every part is sampled before any is counted.</summary>
    [MethodImpl(Hot.Loop)]
    public void Sample(ReadOnlySpan<double> part)
    {
        int numbers = Math.Max(0, part.Length - TReader.Reach);
        int share = (int)((long)numbers * cubeRoot * cubeRoot / count);
        ref double first = ref MemoryMarshal.GetReference(part);
        uint state = (uint)keptCount + 1;
        foreach (ref double drawn in kept.AsSpan(keptCount, share))
        {
            drawn = reader.Read<Lanes64>(ref Unsafe.Add(ref first, Selection.Draw(numbers, ref state))).First;
            hasFailed |= double.IsNaN(drawn);
        }

        keptCount += share;
    }

    /// <summary>The median's rank in the sample has an sd of half its root, and the bracket is three sds each way.</summary>
    public void Bracket()
    {
        Span<double> sample = kept.AsSpan(0, keptCount);
        int margin = (int)(1.5 * Math.Sqrt(sample.Length));
        hasFailed |= sample.Length / 2 + margin + 1 >= sample.Length;
        keptCount = 0;
        if (hasFailed)
            return;
        low = Selection.ValueAtRank(sample, sample.Length / 2 - margin);
        justAboveHigh = Math.BitIncrement(Selection.ValueAtRank(sample[(sample.Length / 2 - margin)..], 2 * margin));
    }

    public void Count(ReadOnlySpan<double> part)
    {
        if (Lanes.Widest == Lanes512.Count)
            Count<Lanes512>(part);
        else
            Count<Lanes256>(part);
    }

    /// <returns>Null if a number was NaN, or in the rare case that the bracket missed or that ties filled it.</returns>
    public readonly double? Result()
    {
        int rank = count / 2 - below;
        return hasFailed || rank <= 0 || rank >= keptCount
            ? null
            : Selection.ValueAtRank(kept.AsSpan(0, keptCount), rank, averageWithPrevious: count % 2 == 0);
    }

    [MethodImpl(Hot.Loop)]
    private void Count<T>(ReadOnlySpan<double> part) where T : struct, ILanes<T>
    {
        ref double first = ref MemoryMarshal.GetReference(part);
        int numbers = part.Length - TReader.Reach;
        for (int start = 0; start < numbers && !hasFailed; start += BatchSize)
        {
            ref double batch = ref Unsafe.Add(ref first, start);
            (ulong areBelow, ulong areNotAbove) = numbers - start >= BatchSize
                ? Compare<T>(ref batch, BatchSize)
                : Compare<Lanes64>(ref batch, numbers - start);
            below += BitOperations.PopCount(areBelow);
            for (ulong within = areNotAbove & ~areBelow; within != 0; within &= within - 1)
            {
                ref double cell = ref Unsafe.Add(ref batch, BitOperations.TrailingZeroCount(within));
                kept[keptCount++] = reader.Read<Lanes64>(ref cell).First;
            }

            hasFailed |= keptCount + BatchSize > kept.Length;
        }
    }

    [MethodImpl(Hot.Inline)]
    private (ulong AreBelow, ulong AreNotAbove) Compare<T>(ref double batch, int numbers) where T : struct, ILanes<T>
    {
        TReader cells = reader;
        T lowest = T.Of(low);
        T tooHigh = T.Of(justAboveHigh);
        T areNumbers = ~T.Of(0);
        ulong areBelow = 0;
        ulong areNotAbove = 0;
        for (int i = 0; i < numbers; i += T.Count)
        {
            T number = cells.Read<T>(ref Unsafe.Add(ref batch, i));
            areBelow |= (ulong)(number < lowest).Bits << i;
            areNotAbove |= (ulong)(number < tooHigh).Bits << i;
            areNumbers &= number < T.Of(double.PositiveInfinity);
        }

        hasFailed |= !Lanes.All(areNumbers);
        return (areBelow, areNotAbove);
    }
}
