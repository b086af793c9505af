using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Estimation;

/// <summary>Picks the cells that an estimate may use.</summary>
internal static class UsableCells
{
    /// <summary>Whether a cell is present, is within range and has a weight above 0.</summary>
    /// <remarks>
    /// The search refuses a value that is out of range. Skipping it here means that it fails only its own series, and not the
    /// others that share the estimate.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Includes(double value, ReadOnlySpan<double> weights, int row, double lowest = -Series.LargestValue) =>
        (value >= lowest) & (value <= Series.LargestValue) & (weights.IsEmpty || weights[row] > 0);

    /// <summary>Copies a column's usable cells, and returns how many there were.</summary>
    [MethodImpl(Hot.Loop)]
    public static int Copy(Series series, int column, double lowest, Span<double> target)
    {
        ReadOnlySpan<double> values = series.Column(column).Span, weights = series.Weights.Span;
        int count = 0;
        for (int row = 0; row < values.Length; row++)
        {
            // Every cell is written, to avoid a branch. The next cell overwrites one that is not usable.
            double value = values[row];
            target[count] = value;
            count += Includes(value, weights, row, lowest) ? 1 : 0;
        }

        return count;
    }

    /// <summary>Allocates an array that can hold one column of all the series together.</summary>
    public static double[] Buffer(Series[] series)
    {
        long rows = series.Sum(one => (long)one.Length);
        return rows <= Series.MaxLength
            ? HugePages.Allocate<double>((int)rows)
            : throw new SeriesException($"An estimate pools at most {Series.MaxLength} rows. Give sigma or the dispersion.");
    }
}
