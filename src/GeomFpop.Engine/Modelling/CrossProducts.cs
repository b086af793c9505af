using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Modelling;

/// <summary>The sums of products of several inputs about a segment's means, as the lower triangle of a matrix.</summary>
/// <param name="cells">Room for <see cref="Doubles"/> doubles.</param>
/// <param name="size">The number of inputs.</param>
internal readonly ref struct CrossProducts<TNumber>(Span<double> cells, int size) where TNumber : struct, IReal<TNumber>
{
    private readonly Span<TNumber> cells = MemoryMarshal.Cast<double, TNumber>(cells);

    public ref TNumber this[int row, int column] { [MethodImpl(Hot.Inline)] get => ref cells[row * (row + 1) / 2 + column]; }

    /// <summary>The entry of two inputs in either order.</summary>
    [MethodImpl(Hot.Inline)]
    public ref TNumber Either(int one, int other) => ref this[Math.Max(one, other), Math.Min(one, other)];

    /// <summary>How many inputs have this many <see cref="SumTerm.Moments"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public static int SizeFor(int terms)
    {
        int size = 1;
        while (SumTerm.IndexOf(size) < terms)
            size++;
        return size;
    }

    [MethodImpl(Hot.Inline)]
    public static int Doubles(int size) => size * (size + 1) / 2 * (Unsafe.SizeOf<TNumber>() / sizeof(double));

    /// <summary>Fills the matrix from a segment's <see cref="SumTerm.Moments"/>.</summary>
    [MethodImpl(Hot.Loop)]
    public void Load<TSums>(TSums sums) where TSums : struct, ISegmentSums<TNumber>
    {
        TNumber inverseWeight = TNumber.Of(1) / TNumber.Positive(sums.Weight);
        for (int column = 0; column < size; column++)
        {
            TNumber mean = sums[SumTerm.IndexOf(column)] * inverseWeight;
            for (int row = column; row < size; row++)
                this[row, column] = sums[SumTerm.IndexOf(row) + 1 + column] - mean * sums[SumTerm.IndexOf(row)];
        }
    }

    /// <summary>One step of Gaussian elimination: it takes what one input explains out of all the later ones.</summary>
    /// <param name="input">The input. Those before it are eliminated already.</param>
    /// <param name="inversePivot">1 over its diagonal entry, or 0 to leave it out.</param>
    [MethodImpl(Hot.Loop)]
    public void Eliminate(int input, TNumber inversePivot)
    {
        for (int row = input + 1; row < size; row++)
        {
            TNumber factor = this[row, input] * inversePivot;
            for (int column = input + 1; column <= row; column++)
                this[row, column] -= factor * this[column, input];
        }
    }
}
