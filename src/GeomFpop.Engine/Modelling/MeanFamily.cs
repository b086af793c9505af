using System.Runtime.CompilerServices;
using GeomFpop.Engine.Models;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Modelling;

/// <summary>The formulas of a <see cref="MeanModel"/> that inner loops need (paper, Table 1), in terms of the mean.</summary>
/// <remarks>
/// The commonest formulas are called directly behind a branch, which goes the same way on every row of a column. Any other is
/// called
/// through <see cref="CompiledDeviance{T}"/>, so a new model needs no line here.
/// </remarks>
internal readonly struct MeanFamily
{
    /// <summary>The model, or null in the place of a column whose model is no <see cref="MeanModel"/>.</summary>
    public readonly MeanModel? Model;

    public readonly bool IsGaussian;

    /// <summary>The variance of a row that is not Gaussian is <c>Linear * mean + mean² / Phi</c>.</summary>
    public readonly double Linear, Phi;

    private readonly Model kind;

    public MeanFamily(MeanModel model)
    {
        Model = model;
        IsGaussian = model is Gaussian;
        (Linear, Phi) = model.VarianceTerms;
        kind = model.Kind;
    }

    /// <summary>Whether the mean is at most 1, where the variance falls to 0 again.</summary>
    public bool IsProportion => Phi < 0;

    /// <inheritdoc cref="IDeviance.Of"/>
    [MethodImpl(Hot.Inline)]
    public T Deviance<T>(T sum, T weight, T theta) where T : struct, IReal<T> => kind switch
    {
        Engine.Model.Gaussian => GaussianDeviance.Of(sum, weight, theta, Phi),
        Engine.Model.Poisson => PoissonDeviance.Of(sum, weight, theta, Phi),
        Engine.Model.NegativeBinomial => NegativeBinomialDeviance.Of(sum, weight, theta, Phi),
        _ => CompiledDeviance<T>.Of(Model!, sum, weight, theta),
    };

    /// <summary>The variance of one row. The deviance's slope in theta is 2 weight (theta - mean) / variance.</summary>
    [MethodImpl(Hot.Inline)]
    public T Variance<T>(T mean) where T : struct, IReal<T> =>
        IsGaussian ? T.Of(1) : T.Of(Linear) * mean + mean * mean * T.Of(1 / Phi);
}
