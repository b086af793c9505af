using GeomFpop.Engine.Tests.Models;

namespace GeomFpop.Engine.Tests.Support;

/// <summary>The reference: unpruned search that shares no code with the engine, and uses no prefix sums.</summary>
/// <remarks>Its costs are deviances, so they lack the likelihood's constants.</remarks>
internal sealed class Unpruned
{
    private readonly int[] nonEmpty;
    private readonly double[][] costs;
    private readonly int minLength;

    public Unpruned(Series series, SegmenterOptions options)
    {
        double Weight(int row) => series.Weights.IsEmpty ? 1 : series.Weights.Span[row];
        bool[][] isPresent = [.. Enumerable.Range(0, series.ColumnCount).Select(k => Enumerable.Range(0, series.Length)
            .Select(row => ModelReference.Of(options.ModelOf(k).Kind).IsPresent(series, k, options, row)).ToArray())];
        nonEmpty = [.. Enumerable.Range(0, series.Length).Where(row => Weight(row) > 0 && isPresent.Any(column => column[row]))];
        minLength = options.MinLength;
        costs = [.. Enumerable.Range(0, nonEmpty.Length + 1).Select(_ => new double[nonEmpty.Length + 1])];
        for (int k = 0; k < series.ColumnCount; k++)
        {
            ModelReference model = ModelReference.Of(options.ModelOf(k).Kind);
            for (int start = 0; start < nonEmpty.Length; start++)
            {
                AddRow add = model.NewSegment(series, k, options);
                double cost = 0;
                for (int end = start + 1; end <= nonEmpty.Length; end++)
                {
                    int row = nonEmpty[end - 1];
                    cost = isPresent[k][row] ? add(row, Weight(row)) : cost;
                    costs[start][end] += cost;
                }
            }
        }
    }

    public int Count => nonEmpty.Length;

    /// <summary>The caller's change point for a change after this many rows that have a value.</summary>
    public int ChangePoint(int change) => nonEmpty[change - 1] + 1;

    /// <summary>How many rows that have a value lie before a change point.</summary>
    public int RowsBefore(int changePoint) => Array.IndexOf(nonEmpty, changePoint - 1) + 1;

    /// <summary>The cost of one segment of the rows that have a value.</summary>
    public double Cost(int start, int end) => costs[start][end];

    /// <summary>The least cost plus penalties.</summary>
    public double Optimum(double penalty)
    {
        double[] best = [.. costs[0]];
        for (int end = 2 * minLength; end <= Count; end++)
        {
            for (int start = minLength; start <= end - minLength; start++)
                best[end] = Math.Min(best[end], best[start] + penalty + costs[start][end]);
        }

        return best[Count];
    }

    /// <summary>The least cost with exactly this many changes.</summary>
    public double OptimumWith(int changes)
    {
        double[] best = [.. costs[0]];
        for (int layer = 1; layer <= changes; layer++)
        {
            for (int end = Count; end >= 0; end--)
            {
                best[end] = double.PositiveInfinity;
                for (int start = layer * minLength; start <= end - minLength; start++)
                    best[end] = Math.Min(best[end], best[start] + costs[start][end]);
            }
        }

        return best[Count];
    }

    /// <summary>The cost of a segmentation, after checking that its changes are allowed.</summary>
    public double CostOf(Segmentation segmentation)
    {
        (double cost, int start) = (0, 0);
        foreach (int end in segmentation.ChangePoints.Select(RowsBefore).Append(Count))
        {
            Assert.True(end - start >= minLength || segmentation.ChangePoints.Count == 0,
                $"Non-empty rows {start}..{end} are too few.");
            (cost, start) = (cost + costs[start][end], end);
        }

        return cost;
    }

    public static void AssertClose(double expected, double actual, string what, double floor = 1e-18) =>
        Assert.True(Math.Abs(actual - expected) <= 1e-9 * Math.Abs(expected) + floor, $"{what}: {actual:R}, not {expected:R}");
}
