using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>One column's deviance about its centre, expanded around another mean so that it takes no logarithm.</summary>
/// <remarks>
/// <para>
/// For rows of weight w whose mean is d off that mean, the deviance is w (height + slope d + d² h(d)). The function h lies above
/// its tangent h0 + h1 d, and below the parabola h0 + h1 d + h2 d² that meets it at a count of 0. The expansion is exact for a
/// Gaussian column, where h is 1.
/// </para>
/// <para>
/// To see this, call that mean c and the variance function V. By Taylor's theorem, h(d) = 2 ∫ (1 - u) / V(c + u d) du, over u
/// from 0 to 1. The derivatives of 1 / V alternate in sign, and so do those of h. The parabola gives the bound, and its distance
/// from the tangent limits the error. Only tests that rule candidates out use the bound, so every offer that wins a row is a true
/// cost.
/// </para>
/// </remarks>
internal struct DevianceExpansion
{
    /// <summary>The slope has no bound at a mean of 0, so the mean stays above this share of the centre.</summary>
    private const double LeastShareOfCentre = 1e-3;

    /// <summary>The parabola is raised by this share, which covers the rounding of means that lie far off.</summary>
    private const double Margin = 1e-6;

    private readonly double[] sums;
    private readonly double[]? weights;

    /// <summary>The model, or null for a Gaussian column.</summary>
    private readonly CountModel? counts;

    private readonly double centre;
    private double mean;
    private double height;
    private double slope;
    private double h0 = 1;
    private double h1;
    private double h2;

    public DevianceExpansion(ColumnSums column)
    {
        sums = column.Sum;
        weights = column.Weight;
        counts = column.Model as CountModel;
        centre = column.Centre;
        MoveTo(centre);
    }

    /// <summary>
    /// Expands around a segment's mean from now on, if the present expansion could be off by more than a limit there.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Follow(SameEnd<Lanes64> segment, double limit)
    {
        UpperBound(segment, out Lanes64 error);
        if (!(error.First <= limit))
            MoveTo(((segment.AtEnd(sums) - segment.AtStart(sums)) / Weight<Lanes64, SameEnd<Lanes64>>(segment)).First);
    }

    /// <summary>A bound on the deviance from above, and the most by which it may be too high.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly T UpperBound<T, TSegments>(TSegments segments, out T error)
        where T : struct, ILanes<T> where TSegments : struct, ISegments<T>
    {
        T weight = Weight<T, TSegments>(segments);
        T residualSum = segments.AtEnd(sums) - segments.AtStart(sums) - weight * T.Of(mean);
        T offset = residualSum / weight;
        T square = residualSum * offset;
        error = square * (offset * offset * T.Of(h2));
        return weight * T.Of(height) + residualSum * T.Of(slope) + square * (T.Of(h0) + offset * T.Of(h1)) + error;
    }

    [MethodImpl(Hot.Inline)]
    private readonly T Weight<T, TSegments>(TSegments segments)
        where T : struct, ILanes<T> where TSegments : struct, ISegments<T> =>
        weights is null ? segments.Length : T.Positive(segments.AtEnd(weights) - segments.AtStart(weights));

    [MethodImpl(Hot.Loop)]
    private void MoveTo(double target)
    {
        if (counts is null)
            return;
        MeanFamily family = counts.Family;
        mean = Math.Max(target, LeastShareOfCentre * centre);
        height = family.Deviance<Lanes64>(mean, 1, centre).First;
        slope = counts.DevianceSlope(mean, centre);
        (h0, double chordSlope) = counts.Curvature(mean);
        h1 = -(1 + 2 * mean / family.Phi) * h0 * h0 / 3;

        // Where powers of the mean could overflow, NaN makes every caller use the true cost.
        h2 = mean is > 1e-30 and < 1e30 ? (h1 - chordSlope) / mean * (1 + Margin) : double.NaN;
    }
}
