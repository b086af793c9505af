using System.Runtime.CompilerServices;
using GeomFpop.Engine.Models;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Solving;

/// <summary>One column of one segment, fitted in two passes so that nothing cancels. Without a value, its mean is NaN.</summary>
internal readonly record struct ColumnFit(double Mean, double Weight, double Deviance)
{
    /// <summary>From this many rows on, equal counts are gathered, so that each takes one logarithm.</summary>
    private const int TallyFrom = 512;

    [MethodImpl(Hot.Loop)]
    public static ColumnFit Of(in ColumnModel model, ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        int first = 0;
        while (first < values.Length && double.IsNaN(values[first]))
            first++;
        if (first == values.Length)
            return new(double.NaN, 0, 0);
        if (values.Length == 1)
            return new(values[0], weights.IsEmpty ? 1 : weights[0], 0);

        // Sums run about a value of the segment, which makes a constant segment's mean exact.
        (double offset, double weight, _) = Moments(values, weights, values[first], 1);
        double rough = values[first] + offset;
        (offset, _, double squares) = Moments(values, weights, rough, 1 / model.Sigma);
        double mean = rough + offset * model.Sigma;
        return model.IsGaussian
            ? new(mean, weight, Math.Max(0, squares - weight * offset * offset))
            : new(mean = Math.Max(0, mean), weight, Math.Max(0, CountDeviance(in model, values, weights, mean)));
    }

    /// <summary>The mean, total weight and sum of squares of the scaled residuals about a centre.</summary>
    [MethodImpl(Hot.Loop)]
    private static (double Mean, double Weight, double Squares) Moments(
        ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double centre, double scale)
    {
        Lanes256 sum = default, total = default, squares = default, origin = Lanes256.Of(centre), factor = Lanes256.Of(scale);
        for (int i = 0; i < values.Length; i += Strands.Count)
        {
            Lanes256 cells = Strands.Read(values, i), present = Strands.Present(cells);
            Lanes256 weight = Strands.Weights(weights, i, present), residual = (cells - origin) * factor & present;
            (sum, total, squares) = (sum + weight * residual, total + weight, squares + weight * residual * residual);
        }

        return (Strands.Total(sum) / Strands.Total(total), Strands.Total(total), Strands.Total(squares));
    }

    private static double CountDeviance(
        in ColumnModel model, ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double mean) =>
        values.Length >= TallyFrom && Tally.Of(values, weights, stackalloc double[Tally.Size]) is { IsWhole: true } tally
            ? RowDeviances(in model, tally.Counts, tally.Weights, mean)
            : RowDeviances(in model, values, weights, mean);

    [MethodImpl(Hot.Loop)]
    private static double RowDeviances(
        in ColumnModel model, ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double mean)
    {
        Lanes256 sum = default;
        for (int i = 0; i < values.Length; i += Strands.Count)
        {
            Lanes256 cells = Strands.Read(values, i), present = Strands.Present(cells);
            sum += Strands.Weights(weights, i, present) * model.Deviance(cells & present, Lanes256.Of(1), Lanes256.Of(mean));
        }

        return Strands.Total(sum);
    }
}
