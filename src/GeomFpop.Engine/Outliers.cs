using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeomFpop.Engine.Estimation;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine;

/// <summary>Clips lone outliers before a search, which would otherwise give each a segment of its own.</summary>
public static class Outliers
{
    /// <summary>The window is kept on the stack, so its size is limited.</summary>
    private const int MaxHalfWindow = 1000;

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
        ArgumentOutOfRangeException.ThrowIfGreaterThan(halfWindow, MaxHalfWindow);
        if (!(threshold > 0) || sigma.Any(sd => sd <= 0))
            throw new ArgumentException("The threshold and each sigma must be above 0.");

        return Clip(series, sigma, threshold, halfWindow, inPlace: false);
    }

    /// <summary>The same, with the choice to overwrite the series' own cells.</summary>
    internal static Series Clip(Series series, IReadOnlyList<double> sigma, double threshold, int halfWindow, bool inPlace) =>
        series.WithColumns(sigma.Select((sd, k) =>
        {
            if (double.IsNaN(sd))
                return series.Column(k);
            Memory<double> cells = inPlace ? MemoryMarshal.AsMemory(series.Column(k)) : series.Column(k).ToArray();
            ClipColumn(cells.Span, series.Weights.Span, threshold * sd, halfWindow);
            return cells;
        }));

    /// <summary>Clips each usable cell to within a distance of the median of the window of usable cells around it.</summary>
    /// <remarks>Near either end of the column the window keeps its size, so it is no longer centred.</remarks>
    [MethodImpl(Hot.Loop)]
    private static void ClipColumn(Span<double> cells, ReadOnlySpan<double> weights, double maxDistance, int halfWindow)
    {
        // The window is a ring buffer, in which each new cell replaces the oldest. It gets each cell before that is clipped.
        Span<double> window = stackalloc double[2 * halfWindow + 1];
        Span<double> scratch = stackalloc double[window.Length];
        int nextSlot = 0;
        int nextRowToAdd = 0;
        int cellsAdded = 0;
        int cellsVisited = 0;
        for (int row = 0; row < cells.Length; row++)
        {
            if (!UsableCells.Includes(cells[row], weights, row))
                continue;
            cellsVisited++;

            // Move the window on until it is full and reaches half a window past this cell.
            int cellsNeeded = Math.Max(cellsVisited + halfWindow, window.Length);
            for (; cellsAdded < cellsNeeded && nextRowToAdd < cells.Length; nextRowToAdd++)
            {
                if (!UsableCells.Includes(cells[nextRowToAdd], weights, nextRowToAdd))
                    continue;
                window[nextSlot] = cells[nextRowToAdd];
                nextSlot = nextSlot + 1 < window.Length ? nextSlot + 1 : 0;
                cellsAdded++;
            }

            // A cell that is near most of its neighbours is near their median, so few cells need the median itself.
            ReadOnlySpan<double> neighbours = window[..Math.Min(cellsAdded, window.Length)];
            if (IsNearMost(cells[row], neighbours, maxDistance))
                continue;
            neighbours.CopyTo(scratch);
            double median = Selection.Median(scratch[..neighbours.Length]);
            cells[row] = Math.Clamp(cells[row], median - maxDistance, median + maxDistance);
        }
    }

    [MethodImpl(Hot.Inline)]
    private static bool IsNearMost(double cell, ReadOnlySpan<double> neighbours, double maxDistance)
    {
        int distant = 0;
        foreach (double neighbour in neighbours)
            distant += Math.Abs(neighbour - cell) > maxDistance ? 1 : 0;
        return 2 * distant < neighbours.Length;
    }
}
