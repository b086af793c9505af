using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GeomFpop.Engine.Numerics;

/// <summary>Reads a column four cells at a time, for loops that keep four partial sums.</summary>
/// <remarks>The rounding of a sum depends on its order, so the number is four on every processor.</remarks>
internal static class FourCells
{
    public const int Count = 4;

    /// <summary>Four cells from an index on. Those past the end are missing.</summary>
    [MethodImpl(Hot.Inline)]
    public static Lanes256 Read(ReadOnlySpan<double> cells, int first) => first + Count <= cells.Length
        ? Lanes256.Load(in cells[first])
        : new(Vector256.Create(cells[first], OrMissing(cells, first + 1), OrMissing(cells, first + 2), double.NaN));

    /// <summary>The weights of four rows, and 0 where their cell is missing.</summary>
    [MethodImpl(Hot.Inline)]
    public static Lanes256 Weights(ReadOnlySpan<double> weights, int first, Lanes256 present) =>
        (weights.IsEmpty ? Lanes256.Of(1) : Read(weights, first)) & present;

    /// <summary>A mask of the cells that are not missing.</summary>
    [MethodImpl(Hot.Inline)]
    public static Lanes256 Present(Lanes256 cells) => new(Vector256.Equals(cells.Value, cells.Value));

    /// <summary>Adds the four partial sums, always in the same order.</summary>
    [MethodImpl(Hot.Inline)]
    public static double Total(Lanes256 sums) => sums.Value[0] + sums.Value[1] + (sums.Value[2] + sums.Value[3]);

    [MethodImpl(Hot.Inline)]
    private static double OrMissing(ReadOnlySpan<double> cells, int index) => index < cells.Length ? cells[index] : double.NaN;
}
