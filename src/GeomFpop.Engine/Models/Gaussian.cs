using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Estimation;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Models;

/// <summary>Real values with a changing mean and a fixed sd. A row's deviance is ((y - θ) / sigma)².</summary>
/// <remarks>The prefix sums hold the values less their overall mean, in units of sigma.</remarks>
internal sealed record Gaussian : MeanModel
{
    public override Model Kind => Model.Gaussian;

    public override string Name => "gaussian";

    public override string Title => "Gaussian";

    public override ScaleOption ScaleOption => ScaleOption.Sigma;

    public override bool IsCheap => true;

    public override int LeastRowsInBic => 2;

    public override (double Linear, double Phi) VarianceTerms => (0, double.PositiveInfinity);

    public override CompiledDeviance<T> Compile<T>() => new CompiledDeviance<T, GaussianDeviance>();

    public override double EstimateScale(Series[] series, int column, SegmenterOptions options) =>
        Noise.Estimate(series, column, options.Noise);

    public override ColumnFit Fit(Series rows, int start, int end) => ColumnFit.OfMean(rows, start, end, Scale);

    public override ColumnSums BuildSums(ModelledColumn column, WeightSums weights)
    {
        ColumnSummary summary = column.Summary;
        double[] sums = Lanes.Allocate<double>(column.Rows.Length + 1);
        (double squares, double largestSum) = weights.Prefix is null
            ? AccumulateUnweighted(column.Values, summary.Mean, 1 / Scale, sums)
            : Accumulate(column.Values, column.Rows.Weights.Span, summary.Mean, 1 / Scale, sums);
        double lowest = (summary.Lowest - summary.Mean) / Scale;
        double highest = (summary.Highest - summary.Mean) / Scale;
        double reach = Math.Max(highest, -lowest);

        // A cost is -S² / W, which is at most the total of the squares in size. Its slope in S is twice the segment's mean,
        // and each of the segment's two ends has a rounded sum. Its slope in W is the square of that mean.
        double weightTerm = weights.AreExact ? 0 : weights.Total * reach * reach;
        return new ColumnSums(this, [new(sums)], weights.Prefix)
        {
            Lowest = lowest,
            Highest = highest,
            Magnitude = squares + reach * largestSum + weightTerm,
            MeanSensitivity = weights.Total * (reach * reach),
        };
    }

    protected override SumInput SummedValue(ModelledColumn column) => new(0, column.Summary.Mean, Scale);

    protected override double MergeCost(double leftMean, double leftWeight, double rightMean, double rightWeight)
    {
        double distance = (leftMean - rightMean) / Scale;
        return leftWeight * (rightWeight / (leftWeight + rightWeight)) * (distance * distance);
    }

    [MethodImpl(Hot.Loop)]
    private static (double Squares, double LargestSum) AccumulateUnweighted(
        ReadOnlySpan<double> values, double centre, double scale, double[] prefix)
    {
        double sum = 0, squares = 0, largest = 0;
        prefix[0] = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = (values[i] - centre) * scale;
            sum += value;
            prefix.At(i + 1) = sum;
            squares += value * value;
            largest = Branchless.Max(largest, Math.Abs(sum));
        }

        return (squares, largest);
    }

    [MethodImpl(Hot.Loop)]
    private static (double Squares, double LargestSum) Accumulate(
        ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double centre, double scale, double[] prefix)
    {
        double sum = 0, squares = 0, largest = 0;
        prefix[0] = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = Branchless.OrZero((values[i] - centre) * scale);
            double weighted = weights.IsEmpty ? value : weights[i] * value;
            sum += weighted;
            prefix.At(i + 1) = sum;
            squares += weighted * value;
            largest = Branchless.Max(largest, Math.Abs(sum));
        }

        return (squares, largest);
    }
}

internal readonly struct GaussianDeviance : IDeviance
{
    [MethodImpl(Hot.Inline)]
    public static T Of<T>(T sum, T weight, T theta, double phi) where T : struct, IReal<T>
    {
        T residual = sum - weight * theta;
        return residual * residual / T.Positive(weight);
    }
}
