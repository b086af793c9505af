using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Models;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>One column's deviance about its centre, expanded round another mean so that it takes no logarithm.</summary>
/// <remarks>
/// For rows of weight w whose mean is d off this one, it is w (height + slope d + d² h(d)). The function h lies above its
/// tangent at 0, and below the parabola with that tangent which meets it at a count of 0. docs/methods.md derives this.
/// </remarks>
internal struct Tangent
{
    private readonly double[] sums;
    private readonly double[]? weights;
    private readonly ColumnModel model;
    private readonly double centre;
    private double mean, height, slope, h0 = 1, h1, h2;

    public Tangent(SumColumn column)
    {
        (sums, weights, model, centre) = (column.Sum, column.Weight, column.Model, column.Centre);
        if (!model.IsGaussian)
            MoveTo(centre);
    }

    /// <summary>Moves to a segment's mean if the doubt about it is past a limit. A Gaussian column has no doubt.</summary>
    [MethodImpl(Hot.Loop)]
    public void Follow(ToOne<Lanes64> segment, double limit)
    {
        MostDeviance(segment, out Lanes64 doubt);
        if (!(doubt.First <= limit))
            MoveTo(((segment.AtEnd(sums) - segment.AtStart(sums)) / Weight<Lanes64, ToOne<Lanes64>>(segment)).First);
    }

    /// <summary>A bound on the deviance from above, and the most by which it may be too high.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly T MostDeviance<T, TSpans>(TSpans spans, out T doubt)
        where T : struct, ILanes<T> where TSpans : struct, ISpans<T>
    {
        T weight = Weight<T, TSpans>(spans), residual = spans.AtEnd(sums) - spans.AtStart(sums) - weight * T.Of(mean);
        T offset = residual / weight, square = residual * offset;
        doubt = square * (offset * offset * T.Of(h2));
        return weight * T.Of(height) + residual * T.Of(slope) + square * (T.Of(h0) + offset * T.Of(h1)) + doubt;
    }

    [MethodImpl(Hot.Inline)]
    private readonly T Weight<T, TSpans>(TSpans spans) where T : struct, ILanes<T> where TSpans : struct, ISpans<T> =>
        weights is null ? spans.Length : T.Positive(spans.AtEnd(weights) - spans.AtStart(weights));

    [MethodImpl(Hot.Loop)]
    private void MoveTo(double target)
    {
        // The slope has no bound at a mean of 0.
        mean = Math.Max(target, 1e-3 * centre);
        (height, slope) = (model.Deviance<Lanes64>(mean, 1, centre).First, model.Slope(mean, centre));
        (h0, double chord) = model.Curvature(mean);
        h1 = -(1 + 2 * mean / model.Phi) * h0 * h0 / 3;

        // The excess covers the rounding of far means. Where powers of the mean could overflow, all is in doubt.
        h2 = mean is > 1e-30 and < 1e30 ? (h1 - chord) / mean * (1 + 1e-6) : double.NaN;
    }
}
