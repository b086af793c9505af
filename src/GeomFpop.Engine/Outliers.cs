using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine;

/// <summary>Tames lone outliers before a search, which would otherwise give each a segment of its own.</summary>
public static class Outliers
{
    /// <summary>Returns a copy in which no value lies further than a threshold from the median of its neighbourhood.</summary>
    /// <param name="series">The data. Missing cells, and rows of weight 0, stay as they are and are no one's neighbours.</param>
    /// <param name="sigma">The noise sd of each column. NaN leaves a column as it is.</param>
    /// <param name="threshold">The greatest distance, in sds.</param>
    /// <param name="halfWindow">The neighbours on each side. A run of more rows than this keeps its level.</param>
    public static Series Clip(Series series, IReadOnlyList<double> sigma, double threshold, int halfWindow)
    {
        ArgumentNullException.ThrowIfNull(series);
        ArgumentNullException.ThrowIfNull(sigma);
        ArgumentOutOfRangeException.ThrowIfNotEqual(sigma.Count, series.ColumnCount);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(halfWindow);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(halfWindow, 1000);
        if (!(threshold > 0) || sigma.Any(sd => sd <= 0))
            throw new ArgumentException("The threshold and each sigma must be above 0.");

        var clipped = Series.FromColumns(sigma.Select((sd, k) => double.IsNaN(sd)
            ? series.Column(k)
            : Clip(series.Column(k).ToArray(), series.Weights.Span, threshold * sd, halfWindow)));
        return series.Weights.IsEmpty ? clipped : clipped.WithWeights(series.Weights);
    }

    [MethodImpl(Hot.Loop)]
    private static double[] Clip(double[] cells, ReadOnlySpan<double> weights, double reach, int halfWindow)
    {
        (int[] rows, double[] values, int count) = (new int[cells.Length], new double[cells.Length], 0);
        for (int row = 0; row < cells.Length; row++)
        {
            // Values that the search refuses are left for it to report.
            if (Math.Abs(cells[row]) <= 1e100 && (weights.IsEmpty || weights[row] > 0))
                (rows[count], values[count++]) = (row, cells[row]);
        }

        Span<double> window = stackalloc double[Math.Min(2 * halfWindow + 1, count)];
        for (int i = 0; i < count; i++)
        {
            ReadOnlySpan<double> neighbours = values.AsSpan(Math.Clamp(i - halfWindow, 0, count - window.Length), window.Length);
            int far = 0;
            foreach (double neighbour in neighbours)
                far += Math.Abs(neighbour - values[i]) > reach ? 1 : 0;
            if (2 * far < window.Length)
                continue;
            neighbours.CopyTo(window);
            double median = Selection.Median(window);
            cells[rows[i]] = Math.Clamp(values[i], median - reach, median + reach);
        }

        return cells;
    }
}
