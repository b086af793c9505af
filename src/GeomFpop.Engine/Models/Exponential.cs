using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Bounded;

namespace GeomFpop.Engine.Models;

/// <summary>Waiting times. A row's deviance is 2 ((y - θ) / θ - ln(y / θ)), so a segment costs 2 W (ln(mean) + 1).</summary>
/// <remarks>A run of zeros would cost minus infinity. So if a column has any, a floor is added to all its values.</remarks>
internal sealed record Exponential : NonNegativeMeanModel
{
    /// <summary>Smaller values would be lost among the numbers that stand in for 0.</summary>
    private const double LeastValue = 1e-90;

    public override Model Kind => Model.Exponential;

    public override string Name => "exponential";

    public override string NonNegativeValueName => "waiting time";

    public override int DefaultMinLength => 3;

    public override (double Linear, double Phi) VarianceTerms => (0, 1);

    /// <summary>What was added to each value.</summary>
    private double Floor { get; init; }

    /// <summary>No segment of an answer is shorter than this.</summary>
    private int MinLength { get; init; } = 1;

    public override CompiledDeviance<T> Compile<T>() => new CompiledDeviance<T, ExponentialDeviance>();

    public override void CheckCells(Series series, int column)
    {
        ReadOnlySpan<double> values = series.Column(column).Span;
        for (int row = 0; row < values.Length; row++)
        {
            if (values[row] is > 0 and < LeastValue)
                throw new SeriesException("The waiting time is below 1e-90. Write it as 0, or rescale the column.", row, column);
        }
    }

    public override ModelledColumn Bind(Series series, int column, ColumnSummary summary, SegmenterOptions options)
    {
        Exponential bound = this with { MinLength = options.GivenMinLength ?? DefaultMinLength };
        if (summary.Lowest > 0 || summary.Present == 0)
            return new(bound, series.Only(column), summary);
        double[] values = series.Column(column).ToArray();
        double floor = FloorFor(values, summary.Present);
        foreach (ref double value in values.AsSpan())
            value += floor;
        return new(bound with { Floor = floor }, series.Only(column).WithColumns([values]));
    }

    public override IEnumerable<Parameter> Parameters(int[] columns) => [new(columns[0], "rate")];

    public override ILookahead<T> Lookahead<T>(ColumnSums column) =>
        new SpreadCost(FitsMean: false, Floor: 0, Factor: 2).Lookahead<T>(column);

    /// <remarks>The stored sums are rounded too, and the cost's slope in a segment's sum is 2 over its mean.</remarks>
    public override ColumnSums BuildSums(ModelledColumn column, WeightSums weights)
    {
        ColumnSums sums = base.BuildSums(column, weights);
        double leastMean = weights.Prefix is null ? LeastMean(column) : column.Summary.Lowest;
        return leastMean > 0 ? sums with { Magnitude = sums.Magnitude + 2 * sums.Sum[column.Rows.Length] / leastMean } : sums;
    }

    /// <summary>
    /// The parameters are the rate, and then the mean with the floor. Only a segment of zeros gets its rate from that.
    /// </summary>
    public override ColumnFit Fit(Series rows, int start, int end)
    {
        ColumnFit fit = base.Fit(rows, start, end);
        double mean = Math.Max(0, fit.Mean - Floor);
        return fit.Weight == 0 ? fit : fit with { Mean = mean, Parameters = [1 / (mean > 0 ? mean : Floor), fit.Mean] };
    }

    public override double SplitGain(Series rows, int start, int end, ColumnFit left, ColumnFit right) =>
        left.Parameters is [_, double leftMean] && right.Parameters is [_, double rightMean]
            ? MergeCost(leftMean, left.Weight, rightMean, right.Weight)
            : 0;

    /// <summary>What the values cost when each row has its own mean.</summary>
    [MethodImpl(Hot.Loop)]
    public override double ConstantCost(Series rows)
    {
        ReadOnlySpan<double> values = rows.Column(0).Span, weights = rows.Weights.Span;
        Lanes256 one = Lanes256.Of(1), sum = default;
        for (int i = 0; i < values.Length; i += FourCells.Count)
        {
            Lanes256 cells = FourCells.Read(values, i), present = FourCells.Present(cells);
            Lanes256 value = Lanes256.Select(present, cells, one);
            sum += FourCells.Weights(weights, i, present) * (Lanes256.LogRatio(value, one, value - one) + one);
        }

        return 2 * FourCells.Total(sum);
    }

    /// <remarks>The terms of a cost are the excess over the centre, in units of it, and the weight times a logarithm.</remarks>
    protected override double Magnitude(in ColumnTotals column)
    {
        double logFactor = column.Summary.Present == 0 ? 0 : 2 + Math.ILogB(column.Summary.Highest / column.Summary.Lowest);
        return 4 * (column.Distance / column.Centre + column.Weight * logFactor);
    }

    /// <remarks>The variance is the mean's square.</remarks>
    protected override double MeanSensitivity(ColumnSummary summary) => 1;

    /// <summary>
    /// About the waiting time that a zero stands for. That is half the least other value where times are rounded, and otherwise
    /// what the same share of the shortest times would have had.
    /// </summary>
    private static double FloorFor(double[] values, int present)
    {
        double[] positive = Array.FindAll(values, value => value > 0);
        if (positive.Length == 0)
            return 1;
        double shareOfZeros = 1 - (double)positive.Length / present;
        return Math.Max(positive.Min() / 2, shareOfZeros * Selection.Median(positive));
    }

    /// <summary>
    /// A lower bound on the mean of any segment that is long enough. Such a segment is at least half runs of three.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private double LeastMean(ModelledColumn column)
    {
        ReadOnlySpan<double> values = column.Values;
        if (MinLength < 3 || values.Length < 3)
            return column.Summary.Lowest;
        double least = double.MaxValue;
        for (int row = 2; row < values.Length; row++)
            least = Branchless.Min(least, values[row - 2] + values[row - 1] + values[row]);
        return Math.Max(column.Summary.Lowest, least / 6);
    }
}

internal readonly struct ExponentialDeviance : IDeviance
{
    [MethodImpl(Hot.Inline)]
    public static T Of<T>(T sum, T weight, T theta, double phi) where T : struct, IReal<T>
    {
        T expected = T.Positive(weight * theta), observed = T.Positive(sum);
        T excess = observed - expected;
        T half = weight * (excess / expected - T.LogRatio(observed, expected, excess));
        return half + half;
    }
}
