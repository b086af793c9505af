using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches;

namespace GeomFpop.Engine.Solving;

/// <summary>
/// Finds the best segmentations with 0, 1, 2 and more changes: one search for each, entered from the one before.
/// </summary>
internal sealed class Layers
{
    /// <summary>The most rows times changes. The way back through the searches takes four bytes for each.</summary>
    public const long MaxCells = 1_000_000_000;

    private readonly int[][] last;
    private readonly int count;

    /// <param name="stretch">The rows.</param>
    /// <param name="changes">The most changes. The rows must be enough for them.</param>
    /// <param name="minLength">The fewest rows in a segment.</param>
    /// <param name="search">The method.</param>
    public Layers(Stretch stretch, int changes, int minLength, Search search)
    {
        (count, last) = (stretch.Count, new int[changes + 1][]);
        if ((long)count * changes > MaxCells)
        {
            throw new SeriesException(
                $"{changes} changes in {count} rows are past the limit of 1e9 for their product. Give a penalty instead.");
        }

        double scale = Scale(stretch, changes);
        Sums sums = stretch.NarrowSums(scale) ?? stretch.WideSums(double.MaxValue);
        Rounding = sums.Rounding;
        double[] entry = Lanes.Allocate<double>(count + 1), best = Lanes.Allocate<double>(count + 1);
        entry.AsSpan(0, count + 1).Fill(double.PositiveInfinity);
        entry[0] = 0;
        for (int layer = 0; layer <= changes; layer++, (entry, best) = (best, entry))
        {
            search.Pulse.Cover(layer / (changes + 1.0), (layer + 1) / (changes + 1.0), count);
            best.AsSpan(0, (layer + 1) * minLength).Fill(double.PositiveInfinity);
            last[layer] = Lanes.Allocate<int>(count + 1);
            var table = new Table(entry, best, last[layer], 0, minLength, layer * minLength) { Scale = scale };
            Candidates = search.Run(sums, table);
        }
    }

    public int Candidates { get; }

    /// <summary>The largest rounding error in a cost.</summary>
    public double Rounding { get; }

    public int[] Changes(int number)
    {
        var changes = new int[number];
        for (int layer = number, row = count; layer > 0; layer--)
            changes[layer - 1] = row = last[layer][row];
        return changes;
    }

    /// <summary>A cost that must be resolved: the mean over the pairs of rows that the changes cannot all split.</summary>
    private static double Scale(Stretch stretch, int changes)
    {
        double[] pairs = [.. Enumerable.Range(1, stretch.Count - 1).Select(stretch.PairCost)];
        Array.Sort(pairs);
        double unsplit = pairs.Take(pairs.Length - changes).Sum() / pairs.Length;
        return unsplit > 0 ? unsplit : pairs.FirstOrDefault(cost => cost > 0, 1);
    }
}
