using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Modelling;

/// <summary>The formula of a <see cref="MeanModel"/>, written once for every vector width and both precisions.</summary>
internal interface IDeviance
{
    /// <summary>How much more some rows cost at the mean <paramref name="theta"/> than at their own mean.</summary>
    /// <param name="sum">The rows' weighted sum.</param>
    /// <param name="weight">Their total weight, which may be 0.</param>
    /// <param name="theta">The mean to try.</param>
    /// <param name="phi">The column's <see cref="MeanFamily.Phi"/>.</param>
    static abstract T Of<T>(T sum, T weight, T theta, double phi) where T : struct, IReal<T>;
}

/// <summary>A model's deviance, compiled for one type of number.</summary>
/// <remarks>
/// Columns may differ in their models, so the formula is chosen while the search runs. A generic virtual method would look
/// its code up in a hash table on every call. This table makes it an ordinary virtual call.
/// </remarks>
internal abstract class CompiledDeviance<T> where T : struct, IReal<T>
{
    private static readonly CompiledDeviance<T>?[] ByModel = new CompiledDeviance<T>?[ModelCatalogue.All.Length];

    [MethodImpl(Hot.Loop)]
    public static T Of(MeanModel model, T sum, T weight, T theta) =>
        (ByModel[(int)model.Kind] ??= model.Compile<T>()).Evaluate(sum, weight, theta, model.VarianceTerms.Phi);

    protected abstract T Evaluate(T sum, T weight, T theta, double phi);
}

internal sealed class CompiledDeviance<T, TDeviance> : CompiledDeviance<T>
    where T : struct, IReal<T> where TDeviance : struct, IDeviance
{
    [MethodImpl(Hot.Loop)]
    protected override T Evaluate(T sum, T weight, T theta, double phi) => TDeviance.Of(sum, weight, theta, phi);
}
