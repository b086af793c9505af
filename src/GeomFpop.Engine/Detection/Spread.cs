using System.Runtime.CompilerServices;
using GeomFpop.Engine.Estimation;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Detection;

/// <summary>The level and the size of the noise change.</summary>
internal sealed class Spread(StandardColumn column, Candidate levels) : Candidate(column)
{
    /// <summary>
    /// The floor as a share of the usual noise. With a lower one, a lull between rare events would be a segment.
    /// </summary>
    private const double FloorShare = 0.4;

    public override Model Model => Model.MeanVariance;

    public override string Name => "levels with changing spread";

    public override double SigmaFloor { get; } = Math.Max(
        FloorShare * Math.Sqrt(levels.Fit.Shape.Variance / column.MeanWeight), Spikes.Rounding(column.Rows.Column(0).Span));

    /// <summary>Whether the size of the residuals about the levels has a change of its own.</summary>
    public static bool IsWorthTrying(StandardColumn column, Candidate levels, CancellationToken token)
    {
        if (levels.Fit.Shape.Variance <= column.LeastVariance)
            return false;
        var sizes = new StandardColumn(Series.FromColumns(Sizes(levels.Fit.Residuals)), 0);
        return sizes.Sd > 0 && new Levels(sizes).Settle(token).Fit.Changes > 0;
    }

    public override (double Intercept, double Slope, double Sd) Describe(Segment segment) =>
        (segment.Means[0], 0, double.Hypot(segment.Parameters[0].Value, SigmaFloor));

    /// <summary>A change of level is judged by the residuals, and one of spread by their squares. The wilder decides.</summary>
    protected override double WantedFactor(CandidateFit fit)
    {
        ResidualShape squares = ResidualShape.Of(CentredSquares(fit.Residuals, fit.Shape.Variance));

        // The squares of Gaussian noise have a variance of 2.
        double ofSpread = squares.UnbiasedVariance(fit.Parameters) / 2 * squares.CorrelationFactor(fit.Parameters);
        return Column.MeanWeight * WithinASegment(Math.Max(fit.Shape.CorrelationFactor(fit.Parameters), ofSpread), fit);
    }

    [MethodImpl(Hot.Loop)]
    private static double[] Sizes(double[] residuals)
    {
        double[] sizes = HugePages.Allocate<double>(residuals.Length);
        for (int i = 0; i < sizes.Length; i++)
            sizes[i] = Math.Abs(residuals[i]);
        return sizes;
    }

    [MethodImpl(Hot.Loop)]
    private static double[] CentredSquares(double[] residuals, double variance)
    {
        double[] squares = HugePages.Allocate<double>(residuals.Length);
        for (int i = 0; i < squares.Length; i++)
            squares[i] = variance > 0 ? residuals[i] * residuals[i] / variance - 1 : 0;
        return squares;
    }
}
