using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Models;

namespace GeomFpop.Engine;

/// <summary>What a column is like within a segment, and so what can change between segments.</summary>
public enum Model
{
    /// <summary>Real values, with a changing mean and a fixed sd.</summary>
    Gaussian,

    /// <summary>Counts, whose variance is their mean.</summary>
    Poisson,

    /// <summary>Counts, whose variance is mean + mean² / phi.</summary>
    NegativeBinomial,

    /// <summary>Real values, whose mean and sd both change.</summary>
    MeanVariance,

    /// <summary>Real values, whose sd about the column's overall mean changes.</summary>
    Variance,

    /// <summary>
    /// Real values, whose means and covariances change. All the columns that have this model are taken together.
    /// </summary>
    Covariance,

    /// <summary>A straight line against the position, or the row number, with a fixed sd. Lines need not meet.</summary>
    Trend,

    /// <summary>An intercept and a coefficient for each covariate and lag, with a fixed sd.</summary>
    Regression,

    /// <summary>Successes among each row's trials, whose proportion changes.</summary>
    Binomial,

    /// <summary>Waiting times, whose mean changes.</summary>
    Exponential,

    /// <summary>
    /// Real values with a changing level, a fixed sd and outliers, which <see cref="SegmenterOptions.Cap"/> limits the cost of.
    /// It takes a series of one column.
    /// </summary>
    Robust,
}

/// <summary>The list of models. Names, help, completion, checks and the exactness tests all read it.</summary>
internal static class ModelCatalogue
{
    /// <summary>One entry for each value of <see cref="Model"/>, in the same order.</summary>
    public static readonly SegmentModel[] All =
    [
        new Gaussian(),
        new Poisson(),
        new NegativeBinomial(),
        new MeanVariance(),
        new Variance(),
        new Covariance(),
        new Trend(),
        new Regression(),
        new Binomial(),
        new Exponential(),
        new Robust(),
    ];

    public static SegmentModel Of(Model kind) => All[(int)kind];

    /// <summary>The model that options and results spell this way.</summary>
    public static SegmentModel Named(string name) => All.First(model => model.Name == name);
}
