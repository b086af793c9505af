using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Modelling;

/// <summary>A model of counts whose variance is mean + mean² / phi, with phi above 0 and perhaps infinite.</summary>
/// <remarks>
/// The derivatives of 1 / variance then alternate in sign. The bounded search uses that to bound costs without logarithms.
/// </remarks>
internal abstract record CountModel : NonNegativeMeanModel
{
    /// <summary>A sum that is e^40 times smaller than the total is lost in it, so no larger logarithm can matter.</summary>
    private const double LargestLogRatio = 40;

    public override string NonNegativeValueName => "count";

    public override bool TakesCounts => true;

    public override int LeastRowsInBic => 2;

    /// <summary>How fast a row's deviance about <paramref name="theta"/> rises with its count.</summary>
    public abstract double DevianceSlope(double count, double theta);

    /// <summary>Bounds h(count), a row's deviance about a mean divided by its squared distance from that mean.</summary>
    /// <remarks>
    /// The function h is convex and falls as the count rises. So its limit at the mean bounds it above the mean, and its chord
    /// from a count of 0 to the mean bounds it below the mean.
    /// </remarks>
    [MethodImpl(Hot.Loop)]
    public (double AtMean, double ChordSlope) Curvature(double mean)
    {
        double atMean = 1 / Branchless.Max(mean + mean * mean * (1 / VarianceTerms.Phi), Lanes.Tiny);
        return (atMean, mean < 1e-70 ? 0 : (atMean - DevianceOfZero(mean) / (mean * mean)) / mean);
    }

    /// <summary>What the counts cost when each row has its own mean.</summary>
    public override double ConstantCost(Series rows)
    {
        ReadOnlySpan<double> values = rows.Column(0).Span, weights = rows.Weights.Span;
        var histogram = CountHistogram.Of(values, weights, stackalloc double[CountHistogram.Size]);
        return histogram.IsWhole ? ConstantCost(histogram.Counts, histogram.Weights) : ConstantCost(values, weights);
    }

    /// <summary>The deviance of a count of 0 about a mean.</summary>
    protected abstract double DevianceOfZero(double mean);

    /// <summary>Returns minus the log-likelihood of a count above 0, at a mean equal to that count.</summary>
    protected abstract Func<double, double> HalfConstantCost();

    /// <summary>A factor of at most 1, by which this model's terms are smaller than those of a Poisson cost.</summary>
    protected virtual double TermShrinkage(double centre) => 1;

    /// <remarks>
    /// A Poisson cost is 2 (S ln(S / E) - (S - E)), where E is the weight times the centre. The excess S - E is at most the
    /// column's total distance, and the first term is at most the excess times 1 + ln(highest / centre). That is below
    /// 2 + ilogb(highest / centre). One factor 2 is the cost's own, and another allows for the last bits of the logarithm.
    /// </remarks>
    protected override double Magnitude(in ColumnTotals column)
    {
        double logFactor = 2 + Math.Max(0, Math.ILogB(column.Summary.Highest / column.Centre));
        double magnitude = 4 * column.Distance * TermShrinkage(column.Centre) * logFactor;
        if (column.AreExact)
            return magnitude;

        // The stored sums are rounded too. The cost's slope is 2 ln(mean / centre) in the sum, and 2 (centre - mean) in the
        // weight. The logarithm of a ratio is at most the difference of its two numbers over the smaller one.
        double logRatio = Math.Min(LargestLogRatio, column.Reach / Math.Max(column.Summary.Lowest, Lanes.Tiny));
        return magnitude + 2 * (column.Sum * logRatio + column.Weight * column.Reach);
    }

    /// <remarks>The variance is at least the mean.</remarks>
    protected override double MeanSensitivity(ColumnSummary summary) => summary.Highest;

    [MethodImpl(Hot.Loop)]
    private double ConstantCost(ReadOnlySpan<double> counts, ReadOnlySpan<double> weights)
    {
        Func<double, double> halfCost = HalfConstantCost();
        double cost = 0;
        for (int i = 0; i < counts.Length; i++)
        {
            double weight = weights.IsEmpty ? 1 : weights[i];
            if (counts[i] > 0 && weight > 0)
                cost += 2 * weight * halfCost(counts[i]);
        }

        return cost;
    }
}
