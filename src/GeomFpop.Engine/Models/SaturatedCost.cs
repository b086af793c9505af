using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Models;

/// <summary>The likelihood's constants: what counts cost when each row has its own mean. No segmentation changes it.</summary>
internal static class SaturatedCost
{
    private const double SeriesFrom = 16;

    public static double Of(ColumnModel model, ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        if (model.IsGaussian)
            return 0;
        var tally = Tally.Of(values, weights, stackalloc double[Tally.Size]);
        return tally.IsWhole ? Sum(model, tally.Counts, tally.Weights) : Sum(model, values, weights);
    }

    [MethodImpl(Hot.Loop)]
    private static double Sum(ColumnModel model, ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        (double cost, double phi) = (0, model.Phi);
        double shared = model.Kind == Model.Poisson ? 0 : Remainder(phi);
        for (int i = 0; i < values.Length; i++)
        {
            (double count, double weight) = (values[i], weights.IsEmpty ? 1 : weights[i]);
            if (!(count > 0 && weight > 0))
                continue;
            double half = Remainder(count);
            if (model.Kind != Model.Poisson)
                half += shared - Remainder(count + phi) + Log(count + phi, phi);
            cost += 2 * weight * half;
        }

        return cost;
    }

    /// <summary>ln Γ(x + 1) - x ln x + x, which stays small where its three terms are huge.</summary>
    [MethodImpl(Hot.Loop)]
    private static double Remainder(double x)
    {
        if (x >= SeriesFrom)
        {
            double y = 1 / (x * x);
            double stirling = (1.0 / 12 - y * (1.0 / 360 - y * (1.0 / 1260 - y * (1.0 / 1680 - y / 1188)))) / x;
            return Log(2 * Math.PI * x, 1) / 2 + stirling;
        }

        double shifted = x, product = 1;
        while (shifted < SeriesFrom)
            product *= ++shifted;
        return Remainder(shifted) + shifted * Log(shifted, 1) - shifted - Log(product, 1) - x * Log(x, 1) + x;
    }

    [MethodImpl(Hot.Loop)]
    private static double Log(double a, double b) =>
        Lanes64.LogRatio(Lanes64.Positive(a), Lanes64.Positive(b), a - b).First;
}
