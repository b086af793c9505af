namespace GeomFpop.Engine.Tests.Support;

/// <summary>The reference: unpruned search that shares no code with the engine, and uses no prefix sums.</summary>
/// <remarks>Its costs are deviances, so they lack the likelihood's constants.</remarks>
internal sealed class Unpruned
{
    private readonly int[] held;
    private readonly double[][] costs;
    private readonly int minLength;

    public Unpruned(Series series, SegmenterOptions options)
    {
        double Weight(int row) => series.Weights.IsEmpty ? 1 : series.Weights.Span[row];
        double[][] columns = [.. Enumerable.Range(0, series.ColumnCount).Select(k => series.Column(k).ToArray())];
        held = [.. Enumerable.Range(0, series.Length).Where(row => Weight(row) > 0 && columns.Any(c => !double.IsNaN(c[row])))];
        minLength = options.MinLength;
        costs = [.. Enumerable.Range(0, held.Length + 1).Select(_ => new double[held.Length + 1])];
        for (int k = 0; k < columns.Length; k++)
        {
            Model model = options.ModelOf(k);
            double scale = SegmenterOptions.Entry(model == Model.NegativeBinomial ? options.Dispersion : options.Sigma, k);
            for (int start = 0; start < held.Length; start++)
            {
                var segment = new GrowingSegment(model, scale);
                for (int end = start + 1; end <= held.Length; end++)
                    costs[start][end] += segment.Add(columns[k][held[end - 1]], Weight(held[end - 1]));
            }
        }
    }

    public int Count => held.Length;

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
        foreach (int end in segmentation.ChangePoints.Select(change => Array.IndexOf(held, change - 1) + 1).Append(Count))
        {
            Assert.True(end - start >= minLength || segmentation.ChangePoints.Count == 0,
                $"Held rows {start}..{end} are too few.");
            (cost, start) = (cost + costs[start][end], end);
        }

        return cost;
    }

    public static void AssertClose(double expected, double actual, string what, double floor = 1e-18) =>
        Assert.True(Math.Abs(actual - expected) <= 1e-9 * Math.Abs(expected) + floor, $"{what}: {actual:R}, not {expected:R}");

    /// <summary>Welford's update for any of the models: a new row adds the deviance of both parts about the new mean.</summary>
    private sealed class GrowingSegment(Model model, double scale)
    {
        private double origin, mean, sum, weight, cost;

        public double Add(double value, double rowWeight)
        {
            if (double.IsNaN(value))
                return cost;
            origin = weight == 0 ? value : origin;
            double total = weight + rowWeight, gap = value - origin - mean, before = weight == 0 ? value : sum / weight;
            sum += rowWeight * value;
            cost += weight * Deviance(before, sum / total, -gap * (rowWeight / total))
                + rowWeight * Deviance(value, sum / total, gap * (weight / total));
            (mean, weight) = (mean + gap * (rowWeight / total), total);
            return cost;
        }

        private double Deviance(double value, double theta, double excess) => model switch
        {
            Model.Gaussian => excess * excess / (scale * scale),
            Model.Poisson => Poisson(value, theta, excess),
            _ => Poisson(value, theta * (value + scale) / (theta + scale), excess * scale / (theta + scale))
                + Poisson(scale, scale * (value + scale) / (theta + scale), -excess * scale / (theta + scale)),
        };

        private static double Poisson(double value, double theta, double excess)
        {
            if (value == 0)
                return 2 * theta;
            double x = excess / theta;
            return Math.Abs(x) < 1e-3
                ? excess * x * (1 - x * (1.0 / 3 - x * (1.0 / 6 - x / 10)))
                : 2 * (value * Math.Log(value / theta) - (value - theta));
        }
    }
}
