using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Modelling;

/// <summary>
/// A <see cref="MeanModel"/> of values that are 0 or more. They are summed as they are, as the variance depends on them.
/// </summary>
internal abstract record NonNegativeMeanModel : MeanModel
{
    /// <summary>From this many rows on, equal counts are gathered, so that each takes one logarithm.</summary>
    private const int HistogramFromRows = 512;

    /// <summary>The centre of a column of zeros. A deviance about 0 would be infinite.</summary>
    private const double LeastCentre = 1e-9;

    public override ColumnSums BuildSums(ModelledColumn column, WeightSums weights)
    {
        ColumnSummary summary = column.Summary;
        double centre = CentreOf(summary);
        double[] sums = Lanes.Allocate<double>(column.Rows.Length + 1);
        double distance = Accumulate(column.Values, column.Rows.Weights.Span, centre, sums);
        double total = sums[column.Rows.Length];
        bool areExact = weights.AreExact && total < WeightSums.ExactBelow && ColumnSummary.AreWhole(column.Values);
        return new ColumnSums(this, [new(sums)], weights.Prefix)
        {
            Centre = centre,
            Lowest = summary.Lowest,
            Highest = summary.Highest,
            Magnitude = Magnitude(new(summary, centre, total, weights.Total, distance, areExact)),
            MeanSensitivity = weights.Total * MeanSensitivity(summary),
        };
    }

    public override ColumnFit Fit(Series rows, int start, int end)
    {
        ColumnFit fit = ColumnFit.OfMean(rows, start, end, unit: 1);
        if (fit.Weight == 0 || end - start == 1)
            return fit;
        double mean = Math.Max(0, fit.Mean);
        return new(mean, fit.Weight, Math.Max(0, Deviance(rows.Column(0).Span[start..end], rows.WeightsOf(start, end), mean)));
    }

    /// <summary>The column's <see cref="ColumnSums.Magnitude"/>.</summary>
    protected abstract double Magnitude(in ColumnTotals column);

    /// <summary>A bound on mean² / variance for any mean in the column's range. See <see cref="Sums.MeanRounding"/>.</summary>
    protected abstract double MeanSensitivity(ColumnSummary summary);

    /// <summary>The mean that costs are measured from. Every value must have a finite deviance about it.</summary>
    protected virtual double CentreOf(ColumnSummary summary) => summary.Mean > 0 ? summary.Mean : LeastCentre;

    /// <summary>Fills the prefix sums, and returns the weighted total of the values' distances from the centre.</summary>
    [MethodImpl(Hot.Loop)]
    private static double Accumulate(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double centre, double[] prefix)
    {
        double sum = 0, distance = 0;
        prefix[0] = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double weight = weights.IsEmpty ? 1 : weights[i];
            sum += weight * Branchless.OrZero(values[i]);
            prefix.At(i + 1) = sum;
            distance += weight * Branchless.OrZero(Math.Abs(values[i] - centre));
        }

        return distance;
    }

    private double Deviance(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double mean)
    {
        if (values.Length < HistogramFromRows)
            return RowDeviances(values, weights, mean);
        var histogram = CountHistogram.Of(values, weights, stackalloc double[CountHistogram.Size]);
        return histogram.IsWhole ? RowDeviances(histogram.Counts, histogram.Weights, mean) : RowDeviances(values, weights, mean);
    }

    [MethodImpl(Hot.Loop)]
    private double RowDeviances(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double mean)
    {
        MeanFamily family = Family;
        Lanes256 sum = default;
        for (int i = 0; i < values.Length; i += FourCells.Count)
        {
            Lanes256 cells = FourCells.Read(values, i);
            Lanes256 present = FourCells.Present(cells);
            sum += FourCells.Weights(weights, i, present) * family.Deviance(cells & present, Lanes256.Of(1), Lanes256.Of(mean));
        }

        return FourCells.Total(sum);
    }

    /// <summary>What a bound on a column's rounding is made from.</summary>
    /// <param name="Summary">The column's extremes.</param>
    /// <param name="Centre">The mean that costs are measured from.</param>
    /// <param name="Sum">The weighted total of the values.</param>
    /// <param name="Weight">The total of the weights.</param>
    /// <param name="Distance">The weighted total of the values' distances from the centre.</param>
    /// <param name="AreExact">Whether the prefix sums are whole numbers that a double holds exactly.</param>
    protected readonly record struct ColumnTotals(
        ColumnSummary Summary, double Centre, double Sum, double Weight, double Distance, bool AreExact)
    {
        /// <summary>The greatest distance of a value from the centre.</summary>
        public double Reach => Summary.Reach(Centre);
    }
}
