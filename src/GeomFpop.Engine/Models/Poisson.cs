using System.Runtime.CompilerServices;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Models;

/// <summary>Counts whose variance is their mean. A row's deviance is 2 (y ln(y / θ) - (y - θ)).</summary>
internal sealed record Poisson : CountModel
{
    public override Model Kind => Model.Poisson;

    public override string Name => "poisson";

    public override (double Linear, double Phi) VarianceTerms => (1, double.PositiveInfinity);

    public override CompiledDeviance<T> Compile<T>() => new CompiledDeviance<T, PoissonDeviance>();

    public override double DevianceSlope(double count, double theta) => 2 * Lanes64.LogRatio(count, theta, count - theta).First;

    [MethodImpl(Hot.Loop)]
    protected override double DevianceOfZero(double mean) => 2 * mean;

    protected override Func<double, double> HalfConstantCost() => LogGamma.Remainder;
}

internal readonly struct PoissonDeviance : IDeviance
{
    [MethodImpl(Hot.Loop)]
    public static T Of<T>(T sum, T weight, T theta, double phi) where T : struct, IReal<T>
    {
        T expected = weight * theta;
        T excess = sum - expected;
        T half = sum * T.LogRatio(T.Positive(sum), T.Positive(expected), excess) - excess;
        return half + half;
    }
}
