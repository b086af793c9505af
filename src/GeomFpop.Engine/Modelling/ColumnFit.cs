using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Modelling;

/// <summary>One column of one segment, fitted from its rows.</summary>
/// <param name="Mean">The weighted mean of the values, or NaN if there are none.</param>
/// <param name="Weight">The total weight of the values.</param>
/// <param name="Deviance">The cost without the part that no segmentation changes. It is never negative.</param>
internal readonly record struct ColumnFit(double Mean, double Weight, double Deviance)
{
    /// <summary>
    /// The values of <see cref="SegmentModel.Parameters"/>, or null if there are none or the column has no value here. A model
    /// may
    /// keep more numbers after them for its own use.
    /// </summary>
    public double[]? Parameters { get; init; }

    /// <summary>Fits a mean, in two passes so that nothing cancels. The deviance is the sum of squares about it.</summary>
    /// <param name="rows">The values are in the first column.</param>
    /// <param name="start">The segment's first row.</param>
    /// <param name="end">The row after its last.</param>
    /// <param name="unit">Residuals are divided by this before they are squared.</param>
    [MethodImpl(Hot.Loop)]
    public static ColumnFit OfMean(Series rows, int start, int end, double unit)
    {
        ReadOnlySpan<double> values = rows.Column(0).Span[start..end];
        ReadOnlySpan<double> weights = rows.WeightsOf(start, end);
        int first = 0;
        while (first < values.Length && double.IsNaN(values[first]))
            first++;
        if (first == values.Length)
            return new(double.NaN, 0, 0);
        if (values.Length == 1)
            return new(values[0], weights.IsEmpty ? 1 : weights[0], 0);

        // The first pass measures from a value of the segment, which makes the mean of a constant segment exact.
        (double offset, double weight, _) = Moments(values, weights, values[first], 1);
        double roughMean = values[first] + offset;
        (double correction, _, double squares) = Moments(values, weights, roughMean, 1 / unit);
        return new(roughMean + correction * unit, weight, Math.Max(0, squares - weight * correction * correction));
    }

    /// <summary>The weighted squares of a segment's distances from a level, in some unit.</summary>
    public static double SquaresAbout(Series rows, int start, int end, double level, double unit) =>
        Moments(rows.Column(0).Span[start..end], rows.WeightsOf(start, end), level, 1 / unit).Squares;

    /// <summary>The mean, the total weight and the sum of squares of the scaled residuals about a centre.</summary>
    [MethodImpl(Hot.Loop)]
    private static (double Mean, double Weight, double Squares) Moments(
        ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double centre, double scale)
    {
        Lanes256 sum = default, total = default, squares = default;
        Lanes256 origin = Lanes256.Of(centre), factor = Lanes256.Of(scale);
        for (int i = 0; i < values.Length; i += FourCells.Count)
        {
            Lanes256 cells = FourCells.Read(values, i);
            Lanes256 present = FourCells.Present(cells);
            Lanes256 weight = FourCells.Weights(weights, i, present);
            Lanes256 residual = (cells - origin) * factor & present;
            sum += weight * residual;
            total += weight;
            squares += weight * residual * residual;
        }

        return (FourCells.Total(sum) / FourCells.Total(total), FourCells.Total(total), FourCells.Total(squares));
    }
}
