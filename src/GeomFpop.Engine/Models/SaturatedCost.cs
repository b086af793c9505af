using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Models;

/// <summary>The likelihood's constants: what counts cost when each row has its own mean. No segmentation changes it.</summary>
internal static class SaturatedCost
{
    private const int Tabled = 1024;
    private const double SeriesFrom = 16;

    public static double Of(ColumnModel model, ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        if (model.IsGaussian)
            return 0;

        // Most counts are small whole numbers, so their weights are totalled first and each is priced once.
        Span<double> totals = stackalloc double[Tabled];
        double cost = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i], weight = weights.IsEmpty ? 1 : weights[i];
            if (value < Tabled && (int)value == value)
                totals[(int)value] += weight;
            else if (value > 0)
                cost += weight * OfRow(model, value);
        }

        for (int count = 1; count < Tabled; count++)
        {
            if (totals[count] > 0)
                cost += totals[count] * OfRow(model, count);
        }

        return cost;
    }

    private static double OfRow(ColumnModel model, double count) => model.Kind == Model.Poisson
        ? 2 * Remainder(count)
        : 2 * (Remainder(count) + Remainder(model.Phi) - Remainder(count + model.Phi) + Log(count + model.Phi, model.Phi));

    /// <summary>ln Γ(x + 1) - x ln x + x, which stays small where its three terms are huge.</summary>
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

    private static double Log(double a, double b) =>
        Lanes64.LogRatio(Lanes64.Positive(a), Lanes64.Positive(b), a - b).First;
}
