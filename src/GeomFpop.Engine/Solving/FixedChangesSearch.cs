using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches;

namespace GeomFpop.Engine.Solving;

/// <summary>
/// Finds the best segmentations with 0, 1, 2 and more changes. It runs one search without a penalty for each number, and each
/// search starts its last segment from the optima of the one before.
/// </summary>
internal sealed class FixedChangesSearch
{
    /// <summary>The most rows times changes. Tracing the changes back takes up to four bytes for each.</summary>
    public const long MaxCells = 1_000_000_000;

    /// <summary>For each number of changes and each row, the last change of the best segmentation that ends there.</summary>
    private readonly LastChanges[] lastChanges;

    private readonly int rows;

    /// <param name="slice">The rows.</param>
    /// <param name="mostChanges">The largest number of changes. The rows must be enough for it.</param>
    /// <param name="minLength">The fewest rows in a segment.</param>
    /// <param name="search">The method.</param>
    public FixedChangesSearch(SeriesSlice slice, int mostChanges, int minLength, Search search)
    {
        rows = slice.Count;
        CheckSize(rows, mostChanges);
        Func<OptimumTable, int> fill;
        if (slice.OwnSearch is { } model)
        {
            fill = table => model.Search(slice.Columns[0].Rows, table, search.Progress);
        }
        else
        {
            double scale = CostToResolve(slice, mostChanges);
            Sums sums = slice.NarrowSums(scale) ?? slice.WideSums(double.MaxValue);
            Rounding = sums.Rounding;
            fill = table => search.Run(sums, table with { Scale = scale });
        }

        lastChanges = new LastChanges[mostChanges + 1];
        double[] entry = Lanes.Allocate<double>(rows + 1);
        double[] best = Lanes.Allocate<double>(rows + 1);
        entry.AsSpan(0, rows + 1).Fill(double.PositiveInfinity);
        entry[0] = 0;
        for (int changes = 0; changes <= mostChanges; changes++)
        {
            search.Progress.BeginSearch(changes / (mostChanges + 1.0), (changes + 1) / (mostChanges + 1.0), rows);
            best.AsSpan(0, (changes + 1) * minLength).Fill(double.PositiveInfinity);
            lastChanges[changes] = new(minLength, rows);
            Candidates = fill(new(entry, best, lastChanges[changes], Penalty: 0, minLength, Origin: changes * minLength));
            (entry, best) = (best, entry);
        }
    }

    /// <summary>How many candidates the last search held at its end.</summary>
    public int Candidates { get; }

    /// <summary>The largest error that the rounding of prefix sums leaves in a cost.</summary>
    public double Rounding { get; }

    /// <exception cref="SeriesException">The search would be past its limit.</exception>
    public static void CheckSize(int rows, int changes)
    {
        if ((long)rows * changes > MaxCells)
        {
            throw new SeriesException(
                $"{changes} changes in {rows} rows are past the limit of 1e9 for their product. Give a penalty instead.");
        }
    }

    /// <summary>The best segmentation with this many changes.</summary>
    public int[] Changes(int number)
    {
        int[] changes = new int[number];
        int row = rows;
        for (int left = number; left > 0; left--)
        {
            row = lastChanges[left][row];
            changes[left - 1] = row;
        }

        return changes;
    }

    /// <summary>Stands in for the penalty: the cost of a row in short segments, without those that changes can split.</summary>
    private static double CostToResolve(SeriesSlice slice, int changes)
    {
        int window = Math.Min(slice.WindowRows, slice.Count);
        double[] costs = slice.WindowRows == 2
            ? [.. Enumerable.Range(1, slice.Count - 1).Select(slice.PairCost)]
            : [.. Enumerable.Range(0, slice.Count / window).Select(i => slice.Cost(i * window, (i + 1) * window) / window)];
        Array.Sort(costs);
        double mean = costs.Take(costs.Length - changes).Sum() / costs.Length;
        return mean > 0 ? mean : costs.FirstOrDefault(cost => cost > 0, 1);
    }
}
