using GeomFpop.Engine.Estimation;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Detection;

/// <summary>The rate of counted events changes, and the noise grows with it.</summary>
internal sealed class Counts(StandardColumn column) : Candidate(column)
{
    /// <summary>This is added to each segment's variance, so that a run of zeros does not fit perfectly.</summary>
    private const double LeastVariance = 0.1;

    public override Model Model => Model.Poisson;

    public override string Name => "counts";

    public override Series Rows => Column.Raw;

    /// <summary>The other candidates measure in the column's sds.</summary>
    public override double Score => base.Score - 2 * Column.Count * Logarithm.Of(Column.Sd, 1);

    /// <summary>Whether a column holds whole numbers that reach down to 0, or vary about as much as Poisson counts do.</summary>
    public static bool AreWorthTrying(Series series, int column)
    {
        ReadOnlySpan<double> values = series.Column(column).Span;
        ColumnSummary summary = ColumnSummary.Of(values);
        if (summary.Lowest < 0 || !ColumnSummary.AreWhole(values))
            return false;
        if (summary.Lowest == 0)
            return true;
        double sd = Noise.Estimate([series], column, NoiseEstimator.Mad);
        return sd * sd / summary.Mean is > 0.5 and < 2;
    }

    public override (double Intercept, double Slope, double Sd) Describe(Segment segment) =>
        (segment.Means[0], 0, Math.Sqrt(segment.Means[0] + LeastVariance));

    protected override double WantedFactor(CandidateFit fit) =>
        Math.Max(Column.MeanWeight, fit.Shape.UnbiasedVariance(fit.Parameters) * WithinASegment(Allowance(fit), fit));
}
