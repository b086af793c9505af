using System.Runtime.CompilerServices;
using GeomFpop.Engine.Models;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Modelling;

/// <summary>The formulas of a <see cref="MeanModel"/> that inner loops need (paper, Table 1), in terms of the mean.</summary>
/// <remarks>The Gaussian formulas are inlined behind a branch, which goes the same way on every row of a column.</remarks>
internal readonly struct MeanFamily
{
    /// <summary>The model, or null in the place of a column whose model is no <see cref="MeanModel"/>.</summary>
    public readonly MeanModel? Model;

    public readonly bool IsGaussian;

    /// <summary>The variance of a row that is not Gaussian is <c>Linear * mean + mean² / Phi</c>.</summary>
    public readonly double Linear, Phi;

    private readonly int kind;

    public MeanFamily(MeanModel model)
    {
        Model = model;
        IsGaussian = model is Gaussian;
        (Linear, Phi) = model.VarianceTerms;
        kind = (int)model.Kind;
    }

    /// <inheritdoc cref="IDeviance.Of"/>
    [MethodImpl(Hot.Inline)]
    public T Deviance<T>(T sum, T weight, T theta) where T : struct, IReal<T> => IsGaussian
        ? GaussianDeviance.Of(sum, weight, theta, Phi)
        : (CompiledDeviance<T>.ByModel[kind] ?? CompiledDeviance<T>.Add(Model!)).Of(sum, weight, theta, Phi);

    /// <summary>The variance of one row. The deviance's slope in theta is 2 weight (theta - mean) / variance.</summary>
    [MethodImpl(Hot.Inline)]
    public T Variance<T>(T mean) where T : struct, IReal<T> =>
        IsGaussian ? T.Of(1) : T.Of(Linear) * mean + mean * mean * T.Of(1 / Phi);
}
