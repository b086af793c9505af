namespace GeomFpop.Engine.Tests.Models;

/// <summary>Tries every set of inliers that some level has: the values within two caps below a value, or above it.</summary>
internal sealed class RobustReference : ModelReference
{
    public override Model Kind => Model.Robust;

    public override AddRow NewSegment(Series series, int column, SegmenterOptions options)
    {
        double sigma = options.GivenScale(column) ?? double.NaN;
        double[] edges = [.. series.Column(column).ToArray().Where(double.IsFinite).Distinct()];
        var below = new Fit[edges.Length];
        var above = new Fit[edges.Length];
        return (row, weight) =>
        {
            double value = series.Column(column).Span[row], cap = options.Cap, least = double.PositiveInfinity;
            for (int i = 0; i < edges.Length; i++)
            {
                double sds = (value - edges[i]) / sigma;
                below[i].Add(value, weight, isInlier: sds <= 0 && sds >= -2 * cap, sigma, cap);
                above[i].Add(value, weight, isInlier: sds > 0 && sds <= 2 * cap, sigma, cap);
                least = Math.Min(least, Math.Min(below[i].Cost, above[i].Cost));
            }

            return least;
        };
    }

    /// <summary>Welford's update. The mean is kept relative to the first inlier, so that an offset costs no digits.</summary>
    private struct Fit
    {
        public double Cost;
        private double origin;
        private double mean;
        private double weight;

        public void Add(double value, double rowWeight, bool isInlier, double sigma, double cap)
        {
            if (!isInlier)
            {
                Cost += rowWeight * cap * cap;
                return;
            }

            if (weight == 0)
                origin = value;
            double gap = (value - origin) / sigma - mean, share = rowWeight / (weight + rowWeight);
            Cost += weight * share * gap * gap;
            mean += share * gap;
            weight += rowWeight;
        }
    }
}
