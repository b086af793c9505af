using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Models;

/// <summary>A column's distribution, with the formulas of the paper's Table 1 in terms of the mean.</summary>
/// <param name="Kind">The family.</param>
/// <param name="Sigma">The noise sd of a Gaussian column, and 1 for counts. The formulas take values in this unit.</param>
/// <param name="Phi">The dispersion of a negative binomial column, and infinity for the others.</param>
/// <remarks>Columns may differ in kind, so the kind is a branch. It goes the same way on every row.</remarks>
internal readonly record struct ColumnModel(Model Kind, double Sigma, double Phi)
{
    public bool IsGaussian { [MethodImpl(Hot.Inline)] get => Kind == Model.Gaussian; }

    /// <summary>How much more some rows cost at the mean <paramref name="theta"/> than at their own mean.</summary>
    /// <param name="sum">The rows' weighted sum.</param>
    /// <param name="weight">Their total weight, which may be 0.</param>
    /// <param name="theta">The mean to try.</param>
    [MethodImpl(Hot.Inline)]
    public T Deviance<T>(T sum, T weight, T theta) where T : struct, IReal<T> => Kind switch
    {
        Model.Gaussian => Gaussian(sum - weight * theta, weight),
        Model.Poisson => Poisson(sum, weight * theta),
        _ => NegativeBinomial(sum, weight, theta, T.Of(Phi)),
    };

    /// <summary>The variance of one row. The deviance's slope in theta is 2 weight (theta - mean) / variance.</summary>
    [MethodImpl(Hot.Inline)]
    public T Variance<T>(T mean) where T : struct, IReal<T> => Kind switch
    {
        Model.Gaussian => T.Of(1),
        Model.Poisson => mean,
        _ => mean + mean * mean * T.Of(1 / Phi),
    };

    /// <summary>For counts: how fast a row's deviance about <paramref name="theta"/> rises with its count.</summary>
    public double Slope(double count, double theta) => 2 * (Kind == Model.Poisson
        ? Lanes64.LogRatio(count, theta, count - theta)
        : Lanes64.LogRatio(count * (theta + Phi), theta * (count + Phi), Phi * (count - theta))).First;

    /// <summary>
    /// For counts: a row's deviance about a mean, over its squared offset, is convex and falls as the count rises. Returns its
    /// limit at the mean, which bounds it above the mean, and the slope of its chord to a count of 0, which bounds it below.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public (double AtMean, double Slope) Curvature(double mean)
    {
        double atMean = 1 / Branchless.Max(Variance<Lanes64>(mean).First, Lanes.Tiny);
        double ofZero = Kind == Model.Poisson ? 2 * mean : 2 * Phi * Lanes64.LogRatio(mean + Phi, Phi, mean).First;
        return (atMean, mean < 1e-70 ? 0 : (atMean - ofZero / (mean * mean)) / mean);
    }

    /// <summary>The deviance of one row in the input's units.</summary>
    [MethodImpl(Hot.Inline)]
    public double RowDeviance(double value, double mean)
    {
        if (!IsGaussian)
            return Math.Max(0, Deviance<Lanes64>(value, 1, mean).First);
        double residual = (value - mean) / Sigma;
        return residual * residual;
    }

    /// <summary>The deviance of two groups of rows about their common mean, in the input's units.</summary>
    public double SplitGain(double leftMean, double leftWeight, double rightMean, double rightWeight)
    {
        if (!(leftWeight > 0 && rightWeight > 0))
            return 0;
        double total = leftWeight + rightWeight;
        if (IsGaussian)
            return leftWeight * (rightWeight / total) * RowDeviance(leftMean, rightMean);
        double mean = leftMean == rightMean ? leftMean : leftMean * (leftWeight / total) + rightMean * (rightWeight / total);
        return leftWeight * RowDeviance(leftMean, mean) + rightWeight * RowDeviance(rightMean, mean);
    }

    [MethodImpl(Hot.Inline)]
    private static T Gaussian<T>(T residual, T weight) where T : struct, IReal<T> => residual * residual / T.Positive(weight);

    [MethodImpl(Hot.Loop)]
    private static T Poisson<T>(T sum, T expected) where T : struct, IReal<T>
    {
        T excess = sum - expected;
        T half = sum * T.LogRatio(T.Positive(sum), T.Positive(expected), excess) - excess;
        return half + half;
    }

    [MethodImpl(Hot.Loop)]
    private static T NegativeBinomial<T>(T sum, T weight, T theta, T phi) where T : struct, IReal<T>
    {
        T excess = sum - weight * theta, failures = weight * phi, trials = sum + failures, scale = theta + phi;
        T half = sum * T.LogRatio(T.Positive(sum * scale), T.Positive(theta * trials), phi * excess)
            - failures * T.LogRatio(T.Positive(trials), T.Positive(weight * scale), excess);
        return half + half;
    }
}
