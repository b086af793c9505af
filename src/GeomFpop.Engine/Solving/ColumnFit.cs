using System.Runtime.CompilerServices;
using GeomFpop.Engine.Models;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Solving;

/// <summary>One column of one segment, fitted in two passes so that nothing cancels. Without a value, its mean is NaN.</summary>
internal readonly record struct ColumnFit(double Mean, double Weight, double Deviance)
{
    [MethodImpl(Hot.Loop)]
    public static ColumnFit Of(ColumnModel model, ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        int first = 0;
        while (first < values.Length && double.IsNaN(values[first]))
            first++;
        if (first == values.Length)
            return new(double.NaN, 0, 0);

        // Sums run about a value of the segment, which makes a constant segment's mean exact.
        double origin = values[first], sum = 0, weight = 0;
        for (int i = first; i < values.Length; i++)
        {
            double rowWeight = weights.IsEmpty ? 1 : weights[i];
            sum += rowWeight * Cells.OrZero(values[i] - origin);
            weight += Cells.WherePresent(values[i], rowWeight);
        }

        double mean = origin + sum / weight;
        return model.IsGaussian ? FitGaussian(values, weights, mean, weight, model.Sigma) : FitCounts(model, values, weights, mean, weight);
    }

    [MethodImpl(Hot.Inline)]
    private static ColumnFit FitGaussian(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double mean, double weight, double sigma)
    {
        double scale = 1 / sigma, sum = 0, squares = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double residual = Cells.OrZero((values[i] - mean) * scale), weighted = weights.IsEmpty ? residual : weights[i] * residual;
            sum += weighted;
            squares += weighted * residual;
        }

        return new(mean + sum / weight * sigma, weight, Math.Max(0, squares - sum / weight * sum));
    }

    [MethodImpl(Hot.Loop)]
    private static ColumnFit FitCounts(
        ColumnModel model, ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double mean, double weight)
    {
        double sum = 0, deviance = 0;
        for (int i = 0; i < values.Length; i++)
            sum += Cells.OrZero(values[i] - mean) * (weights.IsEmpty ? 1 : weights[i]);
        mean = Math.Max(0, mean + sum / weight);
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsNaN(values[i]))
                deviance += (weights.IsEmpty ? 1 : weights[i]) * model.RowDeviance(values[i], mean);
        }

        return new(mean, weight, deviance);
    }
}
