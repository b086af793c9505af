using System.Runtime.CompilerServices;
using GeomFpop.Engine.Estimation;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Models;

/// <summary>
/// Counts whose variance is mean + mean² / φ. A row's deviance is 2 (y ln(y / θ) - (y + φ) ln((y + φ) / (θ + φ))).
/// </summary>
internal sealed record NegativeBinomial : CountModel
{
    public override Model Kind => Model.NegativeBinomial;

    public override string Name => "negbin";

    public override string Title => "negative binomial";

    public override ScaleOption ScaleOption => ScaleOption.Dispersion;

    public override (double Linear, double Phi) VarianceTerms => (1, Phi);

    private double Phi => Scale;

    public override CompiledDeviance<T> Compile<T>() => new CompiledDeviance<T, NegativeBinomialDeviance>();

    public override double EstimateScale(Series[] series, int column, SegmenterOptions options) =>
        Dispersion.Estimate(series, column);

    public override double DevianceSlope(double count, double theta) =>
        2 * Lanes64.LogRatio(count * (theta + Phi), theta * (count + Phi), Phi * (count - theta)).First;

    [MethodImpl(Hot.Loop)]
    protected override double DevianceOfZero(double mean) => 2 * Phi * Lanes64.LogRatio(mean + Phi, Phi, mean).First;

    protected override Func<double, double> HalfConstantCost()
    {
        double shared = LogGamma.Remainder(Phi);
        return count => LogGamma.Remainder(count) + (shared - LogGamma.Remainder(count + Phi) + Logarithm.Of(count + Phi, Phi));
    }

    /// <remarks>
    /// Far above φ, each of the cost's two terms is about φ / centre times the excess, times 1 + ln(centre / φ). The 3 covers
    /// that 1, the fraction that ilogb drops, and means that lie only a little above φ.
    /// </remarks>
    protected override double TermShrinkage(double centre) =>
        centre > Phi ? Math.Min(1, Phi / centre * (3 + Math.ILogB(centre / Phi))) : 1;
}

internal readonly struct NegativeBinomialDeviance : IDeviance
{
    [MethodImpl(Hot.Loop)]
    public static T Of<T>(T sum, T weight, T theta, double phi) where T : struct, IReal<T>
    {
        T excess = sum - weight * theta;
        T failures = weight * T.Of(phi);
        T trials = sum + failures;
        T scale = theta + T.Of(phi);
        T half = sum * T.LogRatio(T.Positive(sum * scale), T.Positive(theta * trials), T.Of(phi) * excess)
            - failures * T.LogRatio(T.Positive(trials), T.Positive(weight * scale), excess);
        return half + half;
    }
}
