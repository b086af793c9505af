using System.Runtime.CompilerServices;
using GeomFpop.Engine.Models;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Costs;

/// <summary>Builds prefix sums in double precision, and bounds their rounding error.</summary>
/// <remarks>Each sum runs row by row, so a missing cell leaves it exactly as it was.</remarks>
internal static class SumBuilder
{
    private const double ExactBelow = 1L << 53;

    /// <param name="rows">Rows that each hold a value.</param>
    /// <param name="models">A model for each column.</param>
    /// <param name="summaries">A summary of each column.</param>
    public static Sums Build(Series rows, ColumnModel[] models, ColumnSummary[] summaries)
    {
        ReadOnlySpan<double> weights = rows.Weights.Span;
        double[]? shared = weights.IsEmpty ? null : WeightPrefix(weights, weights);
        double totalWeight = shared?[rows.Length] ?? rows.Length, magnitude = 0, blur = 0;
        bool exactWeights = totalWeight < ExactBelow && ColumnSummary.AreWhole(weights);

        var columns = new SumColumn[models.Length];
        for (int k = 0; k < columns.Length; k++)
        {
            ReadOnlySpan<double> values = rows.Column(k).Span;
            (ColumnModel model, ColumnSummary summary) = (models[k], summaries[k]);
            double[] sum = Lanes.Allocate<double>(rows.Length + 1);
            double[]? weight = summary.Present == rows.Length ? shared : WeightPrefix(values, weights);
            SumColumn column = columns[k] = Describe(new(model, sum, weight), summary);
            double reach = Math.Max(column.Highest - column.Centre, column.Centre - column.Lowest);
            if (model.IsGaussian)
            {
                (double squares, double largestSum) = weight is null
                    ? AccumulatePlain(values, summary.Mean, 1 / model.Sigma, sum)
                    : Accumulate(values, weights, summary.Mean, 1 / model.Sigma, sum);
                magnitude += squares + reach * largestSum + (exactWeights ? 0 : totalWeight * reach * reach);
                blur += reach * reach;
            }
            else
            {
                double spread = AccumulateCounts(values, weights, column.Centre, sum);
                magnitude += 4 * spread * Damping(column) * (2 + Math.Max(0, Math.ILogB(column.Highest / column.Centre)));
                if (!exactWeights || sum[rows.Length] >= ExactBelow || !ColumnSummary.AreWhole(values))
                {
                    double logRange = Math.Min(40, reach / Math.Max(column.Lowest, Lanes.Tiny));
                    magnitude += 2 * (sum[rows.Length] * logRange + totalWeight * reach);
                }

                blur += column.Highest;
            }

            sum.AsSpan(rows.Length + 1).Fill(sum[rows.Length]);
        }

        return new Sums(rows.Length, columns)
        {
            Magnitude = magnitude,
            WeightRange = exactWeights ? 1 : totalWeight / ColumnSummary.Of(weights).Lowest,
            Blur = 256 * Lanes.Epsilon * Lanes.Epsilon * totalWeight * blur,
        };
    }

    /// <summary>Far above phi, the terms of a negative binomial cost are this much smaller than a Poisson cost's.</summary>
    private static double Damping(SumColumn column) => column.Centre > column.Model.Phi
        ? Math.Min(1, column.Model.Phi / column.Centre * (3 + Math.ILogB(column.Centre / column.Model.Phi)))
        : 1;

    private static SumColumn Describe(SumColumn column, ColumnSummary summary) => column.Model.IsGaussian
        ? column with
        {
            Lowest = (summary.Lowest - summary.Mean) / column.Model.Sigma,
            Highest = (summary.Highest - summary.Mean) / column.Model.Sigma,
        }
        : column with { Lowest = summary.Lowest, Highest = summary.Highest, Centre = summary.Mean > 0 ? summary.Mean : 1e-9 };

    [MethodImpl(Hot.Loop)]
    private static (double Squares, double LargestSum) AccumulatePlain(
        ReadOnlySpan<double> values, double centre, double scale, double[] prefix)
    {
        double sum = prefix[0] = 0, squares = 0, largest = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = (values[i] - centre) * scale;
            prefix.At(i + 1) = sum += value;
            squares += value * value;
            largest = Branchless.Max(largest, Math.Abs(sum));
        }

        return (squares, largest);
    }

    [MethodImpl(Hot.Loop)]
    private static (double Squares, double LargestSum) Accumulate(
        ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double centre, double scale, double[] prefix)
    {
        double sum = prefix[0] = 0, squares = 0, largest = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = Branchless.OrZero((values[i] - centre) * scale);
            double weighted = weights.IsEmpty ? value : weights[i] * value;
            prefix.At(i + 1) = sum += weighted;
            squares += weighted * value;
            largest = Branchless.Max(largest, Math.Abs(sum));
        }

        return (squares, largest);
    }

    [MethodImpl(Hot.Loop)]
    private static double AccumulateCounts(
        ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double centre, double[] prefix)
    {
        double sum = prefix[0] = 0, spread = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = Branchless.OrZero(values[i]), weight = weights.IsEmpty ? 1 : weights[i];
            prefix.At(i + 1) = sum += weight * value;
            spread += weight * Branchless.OrZero(Math.Abs(values[i] - centre));
        }

        return spread;
    }

    [MethodImpl(Hot.Loop)]
    private static double[] WeightPrefix(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        double[] prefix = Lanes.Allocate<double>(values.Length + 1);
        double sum = prefix[0] = 0;
        for (int i = 0; i < values.Length; i++)
            prefix.At(i + 1) = sum += Branchless.WherePresent(values[i], weights.IsEmpty ? 1 : weights[i]);
        prefix.AsSpan(values.Length + 1).Fill(sum);
        return prefix;
    }
}
