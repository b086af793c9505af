using System.Runtime.CompilerServices;
using GeomFpop.Engine.Estimation;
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
            : Clip(series.Column(k).Span, series.Weights.Span, threshold * sd, halfWindow)));
        return series.Weights.IsEmpty ? clipped : clipped.WithWeights(series.Weights);
    }

    /// <summary>The neighbourhood slides through a ring. Near either end it keeps its size, and is no longer centred.</summary>
    [MethodImpl(Hot.Loop)]
    private static double[] Clip(ReadOnlySpan<double> cells, ReadOnlySpan<double> weights, double reach, int halfWindow)
    {
        double[] clipped = cells.ToArray();
        Span<double> ring = stackalloc double[2 * halfWindow + 1], scratch = stackalloc double[ring.Length];
        for (int row = 0, done = 0, lead = 0, entered = 0, slot = 0; row < cells.Length; row++)
        {
            if (!UsableCells.Includes(cells[row], weights, row))
                continue;
            for (int wanted = Math.Max(++done + halfWindow, ring.Length); entered < wanted && lead < cells.Length; lead++)
            {
                if (!UsableCells.Includes(cells[lead], weights, lead))
                    continue;
                ring[slot] = cells[lead];
                slot = slot + 1 < ring.Length ? slot + 1 : 0;
                entered++;
            }

            ReadOnlySpan<double> neighbours = ring[..Math.Min(entered, ring.Length)];
            int far = 0;
            foreach (double neighbour in neighbours)
                far += Math.Abs(neighbour - cells[row]) > reach ? 1 : 0;
            if (2 * far < neighbours.Length)
                continue;
            neighbours.CopyTo(scratch);
            double median = Selection.Median(scratch[..neighbours.Length]);
            clipped[row] = Math.Clamp(cells[row], median - reach, median + reach);
        }

        return clipped;
    }
}
