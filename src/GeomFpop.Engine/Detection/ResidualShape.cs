using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Detection;

/// <summary>What the residuals of a fit are like.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Variance">Their mean square.</param>
/// <param name="Correlation">Their correlation with their neighbours.</param>
/// <param name="Kurtosis">Their mean fourth power over the variance squared. Gaussian noise has 3.</param>
/// <param name="Innovation">The mean square of what a residual's neighbour does not predict of it.</param>
internal readonly record struct ResidualShape(int Count, double Variance, double Correlation, double Kurtosis, double Innovation)
{
    [MethodImpl(Hot.Loop)]
    public static ResidualShape Of(ReadOnlySpan<double> residuals)
    {
        double squares = 0, fourths = 0, steps = 0, previous = residuals[0];
        foreach (double residual in residuals)
        {
            squares += residual * residual;
            fourths += residual * residual * (residual * residual);
            steps += (residual - previous) * (residual - previous);
            previous = residual;
        }

        int count = residuals.Length;
        if (!(squares * squares > 0))
            return new(count, Variance: 0, Correlation: 0, Kurtosis: 3, Innovation: 0);

        // These come from the steps, since the products of smooth residuals would cancel against their squares.
        double ends = residuals[0] * residuals[0] + previous * previous;
        double correlation = 1 - (steps + ends) / (2 * squares), r = Math.Max(correlation, 0);
        double innovations = (1 - r) * (1 - r) * squares + r * steps + r * (1 - r) * ends;
        return new(count, squares / count, correlation, count * fourths / (squares * squares), innovations / count);
    }

    /// <summary>The variance, allowing for what the fitted parameters took from it.</summary>
    public double UnbiasedVariance(int parameters) => Variance * Count / Math.Max(Count - parameters, 1);

    /// <summary>How much more a long mean varies than under independent noise: (1 + r) / (1 - r), for a correlation r.</summary>
    /// <remarks>
    /// Each fitted parameter lowers r by about (1 + 3 r) / n. Changes are placed where they absorb most, so twice that is
    /// restored.
    /// </remarks>
    public double CorrelationFactor(int parameters)
    {
        double r = Math.Max(0, Correlation + 2 * (1 + 3 * Math.Max(Correlation, 0)) * parameters / Count);
        return r < 1 ? (1 + r) / (1 - r) : double.PositiveInfinity;
    }
}
