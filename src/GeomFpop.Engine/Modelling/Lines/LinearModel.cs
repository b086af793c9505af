using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Estimation;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Bounded;

namespace GeomFpop.Engine.Modelling.Lines;

/// <summary>A model that explains the values by an intercept and some inputs. A segment costs its squares over sigma².</summary>
/// <remarks>
/// The squares of a short segment are tiny beside the prefix sums that they come from, so the sums are always wide. Each input is
/// scaled so that its squares over the whole series total 1.
/// </remarks>
internal abstract record LinearModel : SumModel
{
    /// <summary>An input must usually move by this many times the least squares that a formula tells from 0.</summary>
    private const double LeastResolvedSteps = 1e4;

    public override ScaleOption ScaleOption => ScaleOption.Sigma;

    public override int ParameterCount => InputCount + 1;

    public override int ExactlyFittedRows => ParameterCount;

    public override int DefaultMinLength => ParameterCount + 3;

    public override int SumCount => 10;

    /// <summary>How many inputs explain the values.</summary>
    protected int InputCount { get; init; } = 1;

    protected override Formula Formula => InputCount == 1 ? Formula.Of<LineCost>() : Formula.Of<RegressionCost>();

    public override double EstimateScale(Series[] series, int column, SegmenterOptions options) =>
        ResidualNoise.Estimate(series, column, options, FitBlock);

    public override ILookahead<T> Lookahead<T>(ColumnSums column)
    {
        if (InputCount > 1)
            return new RegressionLookahead<T>(column);
        return column.IsWide ? new LineLookahead<T, Wide<T>>(column) : new LineLookahead<T, T>(column);
    }

    public override ColumnSums BuildSums(ModelledColumn column, WeightSums weights)
    {
        SumTerm[] terms = Terms(column);
        Prefix[] sums = Array.ConvertAll(terms, term => term.AccumulateWide(column.Rows));
        SumInput[] inputs = InputsOf(terms);
        double squares = sums[^1].High[column.Rows.Length];
        bool isResolved = squares < 1e200 && Array.TrueForAll(inputs, input => IsResolved(column, input));
        Prefix? wideWeights = weights.Prefix is null ? null : SumTerm.Weight.AccumulateWide(column.Rows);
        return new ColumnSums(this, sums, wideWeights?.High, wideWeights?.Low)
        {
            Formula = Formula,
            Resolutions = Resolutions(inputs),

            // Each input's share of the explained squares cancels against the squares of the values.
            Magnitude = isResolved ? ParameterCount * squares : double.PositiveInfinity,
        };
    }

    /// <summary>The parameters are the intercept, each input's coefficient, and then how many of those were free.</summary>
    public override ColumnFit Fit(Series rows, int start, int end)
    {
        if (InputCount > 1)
            return FitSeveral(rows, start, end);
        LineFit line = LineFit.Of(rows, start, end, Scale);
        return line.Weight == 0 ? new(double.NaN, 0, 0) : new(line.MeanY, line.Weight, line.Squares)
        {
            Parameters = [line.MeanY - line.Slope * line.MeanX, line.Slope, line.HasSlope ? 2 : 1],
        };
    }

    /// <summary>
    /// The moments of the inputs and then the values. Taking the overall line out first keeps the squares small.
    /// </summary>
    protected override SumTerm[] Terms(ModelledColumn column)
    {
        var inputs = new SumInput[InputCount + 1];
        for (int k = 1; k <= InputCount; k++)
        {
            Series input = WhereValuesAre(column, k);
            ColumnSummary summary = ColumnSummary.Of(input.Column(0).Span);
            double range = summary.Highest > summary.Lowest ? summary.Highest - summary.Lowest : 1;
            ColumnFit spread = ColumnFit.OfMean(input, 0, input.Length, range);
            inputs[k - 1] = spread.Deviance > 0 ? new(k, spread.Mean, range * Math.Sqrt(spread.Deviance)) : new(k, summary.Mean);
        }

        LineFit line = LineFit.Rough(column.Rows, 0, column.Rows.Length, Scale);
        inputs[^1] = new(0, line.MeanY, Scale) { Slope = InputCount == 1 ? line.Slope : 0, SlopeFrom = line.MeanX };
        return SumTerm.Moments(inputs);
    }

    /// <summary>One input, with its cells missing wherever the values are.</summary>
    private static Series WhereValuesAre(ModelledColumn column, int input)
    {
        if (column.Summary.Present == column.Rows.Length)
            return column.Rows.Only(input);
        double[] cells = column.Rows.Column(input).ToArray();
        ReadOnlySpan<double> values = column.Values;
        for (int row = 0; row < cells.Length; row++)
            cells[row] = double.IsNaN(values[row]) ? double.NaN : cells[row];
        return column.Rows.WithColumns([cells]);
    }

    /// <summary>The variance that each input's last bits have, with a margin. Collinear inputs differ by that much.</summary>
    private static double[] Resolutions(SumInput[] inputs) => Array.ConvertAll(inputs, input =>
    {
        // The last bits of a cell's distance from the centre are covered by the formula's own allowance.
        double lastBits = 32 * Lanes.Epsilon * Math.Abs(input.Centre) / input.Unit;
        return Math.Min(lastBits * lastBits, 1e100);
    });

    private SumInput[] InputsOf(SumTerm[] terms) =>
        [.. Enumerable.Range(0, InputCount).Select(k => terms[SumTerm.IndexOf(k)].First.GetValueOrDefault())];

    /// <summary>Whether most of an input's steps show in its sums. One huge cell could make all the others look equal.</summary>
    [MethodImpl(Hot.Loop)]
    private static bool IsResolved(ModelledColumn column, SumInput input)
    {
        ReadOnlySpan<double> values = column.Values, cells = column.Rows.Column(input.Column).Span;
        ReadOnlySpan<double> weights = column.Rows.Weights.Span;
        double least = LeastResolvedSteps * LineCost.LeastSquares;
        double previous = double.NaN;
        int balance = 0;
        for (int row = 0; row < cells.Length; row++)
        {
            if (double.IsNaN(values[row]))
                continue;
            double step = (cells[row] - previous) / input.Unit;
            if (Math.Abs(step) > 0)
                balance += (weights.IsEmpty ? 1 : weights[row]) * step * step >= least ? 1 : -1;
            previous = cells[row];
        }

        return balance >= 0;
    }

    private ColumnFit FitSeveral(Series rows, int start, int end)
    {
        ColumnFit fit = ColumnFit.OfMean(rows, start, end, Scale);
        if (fit.Weight == 0)
            return fit;
        var segment = new ModelledColumn(this, rows.Slice(start, end));
        SumTerm[] terms = Terms(segment);
        SumInput[] inputs = InputsOf(terms);
        var totals = new SegmentTotals(segment.Rows, terms) { Resolutions = Resolutions(inputs) };
        (double squares, double[] coefficients, int rank) = RegressionCost.Solve(totals);

        // The inputs were centred on their means, so the fit passes through the mean of the values there.
        double intercept = fit.Mean;
        for (int k = 0; k < InputCount; k++)
        {
            coefficients[k] *= Scale / inputs[k].Unit;
            intercept -= coefficients[k] * inputs[k].Centre;
        }

        return fit with { Deviance = squares, Parameters = [intercept, .. coefficients, rank + 1] };
    }

    /// <summary>Fits a few rows, whose inputs follow their values, for the estimate of the noise.</summary>
    private (double Squares, int Parameters) FitBlock(Series block, double unit)
    {
        ColumnFit fit = (this with { Scale = unit, InputCount = Math.Max(1, block.ColumnCount - 1) }).Fit(block, 0, block.Length);
        return (fit.Deviance, (int)fit.Parameters![^1]);
    }
}
