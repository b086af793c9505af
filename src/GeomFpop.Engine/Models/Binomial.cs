using System.Globalization;
using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;
using Number = GeomFpop.Engine.Numerics.Wide<GeomFpop.Engine.Numerics.Lanes64>;

namespace GeomFpop.Engine.Models;

/// <summary>
/// Successes y among m trials. A row's deviance is 2 (y ln(y / (m θ)) + (m - y) ln((m - y) / (m (1 - θ)))).
/// </summary>
/// <remarks>
/// The searches see a mean model whose weights are multiplied by the trials, so that its mean is the proportion. The deviance is
/// also that of two Poisson columns, the successes and the failures, and the bounded search solves it as those.
/// </remarks>
internal sealed record Binomial : MeanModel
{
    /// <summary>The centre keeps this far from 0 and 1, about which a deviance would be infinite.</summary>
    private const double LeastCentre = 1e-9;

    /// <summary>A sum that is e^40 times smaller than the total is lost in it, so no larger logarithm can matter.</summary>
    private const double LargestLogRatio = 40;

    private const double FewestTrials = 1e-9;

    private const double MostTrials = 1e18;

    public override Model Kind => Model.Binomial;

    public override string Name => "binomial";

    public override string NonNegativeValueName => "count";

    public override bool UsesTrials => true;

    public override int SumCount => 3;

    public override (double Linear, double Phi) VarianceTerms => (1, -1);

    public override CompiledDeviance<T> Compile<T>() => new CompiledDeviance<T, BinomialDeviance>();

    public override ReadOnlyMemory<double>[] Inputs(Series series, int column, SegmenterOptions options) =>
        series.Inputs.Trials.IsEmpty ? [] : [series.Inputs.Trials];

    public override bool IsUsableInput(double input) => input > 0;

    [MethodImpl(Hot.Loop)]
    public override void CheckCells(Series series, int column)
    {
        ReadOnlySpan<double> successes =
            series.Column(column).Span, trials = series.Inputs.Trials.Span, weights = series.Weights.Span;
        for (int row = 0; row < successes.Length; row++)
        {
            double count = trials.IsEmpty ? 1 : trials[row];
            bool isWrong = successes[row] > count || count is < 0 or (> 0 and < FewestTrials) or > MostTrials;
            if (isWrong && (weights.IsEmpty || weights[row] > 0))
                throw new SeriesException(Describe(successes[row], trials.IsEmpty ? null : count), row, column);
        }
    }

    public override IEnumerable<Parameter> Parameters(int[] columns) => [new(columns[0], "proportion")];

    public override Series WeightedRows(ModelledColumn column)
    {
        Series rows = column.Rows;
        if (rows.ColumnCount == 1)
            return rows;
        if (rows.Weights.IsEmpty && column.Summary.Present == rows.Length)
            return rows.WithWeights(rows.Column(1));
        double[] products = new double[rows.Length];
        ReadOnlySpan<double> values = column.Values, trials = rows.Column(1).Span, weights = rows.Weights.Span;
        for (int row = 0; row < products.Length; row++)
            products[row] = (double.IsNaN(values[row]) ? 1 : trials[row]) * (weights.IsEmpty ? 1 : weights[row]);
        return rows.WithWeights(products);
    }

    /// <remarks>
    /// The magnitude is that of two Poisson columns. No row's successes are further from those expected than the two together.
    /// </remarks>
    public override ColumnSums BuildSums(ModelledColumn column, WeightSums weights)
    {
        int rows = column.Rows.Length;
        Prefix successes = new SumTerm(new(0)).Accumulate(column.Rows, out double total);
        double trials = weights.Prefix?[rows] ?? rows;
        double centre = Math.Clamp(trials > 0 ? total / trials : 0, LeastCentre, 1 - LeastCentre);
        double rarer = Math.Min(centre, 1 - centre);
        double distance = Distance(column.Rows, centre);
        bool areExact =
            weights.AreExact && ColumnSummary.AreWhole(column.Values) && ColumnSummary.AreWhole(column.Rows.Weights.Span);
        return new ColumnSums(this, [successes], weights.Prefix)
        {
            Centre = centre,
            Highest = 1,
            Magnitude = 8 * distance * (2 - Math.ILogB(rarer)) + (areExact ? 0 : 4 * LargestLogRatio * trials),

            // Beside a proportion of 1, an error in the mean adds to the deviance itself, and not only its square does.
            MeanSensitivity = trials / Lanes.Epsilon,
        };
    }

    [MethodImpl(Hot.Loop)]
    public override ColumnSums[] ForBoundedSearch(ColumnSums column, int rows)
    {
        Prefix successes = column.Sums[0];
        Prefix? trials = column.Weight is { } weight ? new(weight, column.WeightLow) : null;
        Prefix failures = column.IsWide ? Prefix.AllocateWide(rows) : new(Lanes.Allocate<double>(rows + 1));
        double most = 0;
        for (int row = 0; row <= rows; row++)
        {
            // Rounding must not make the failures fall.
            if (column.IsWide)
                failures[row] = (trials?[row] ?? Number.Of(row)) - successes[row];
            else
                failures.High[row] = most = Branchless.Max(most, (column.Weight is { } sums ? sums[row] : row) - column.Sum[row]);
        }

        failures.Pad(rows);
        return [AsCounts(successes, column.Centre), AsCounts(failures, 1 - column.Centre)];

        ColumnSums AsCounts(Prefix counts, double centre) =>
            new(ModelCatalogue.Of(Model.Poisson), [counts], column.Weight, column.WeightLow) { Centre = centre, Highest = 1 };
    }

    /// <summary>The parameters are the proportion, and then the weighted total of the trials.</summary>
    [MethodImpl(Hot.Loop)]
    public override ColumnFit Fit(Series rows, int start, int end)
    {
        ColumnFit fit = ColumnFit.OfMean(rows, start, end, unit: 1);
        if (fit.Weight == 0)
            return fit;
        var segment = new TrialRows(rows, start, end);
        Lanes256 totalSuccesses = default, totalFailures = default, deviance = default;
        for (int i = 0; i < end - start; i += FourCells.Count)
        {
            (Lanes256 successes, Lanes256 trials, Lanes256 weight) = segment.Read(i);
            totalSuccesses += weight * successes;
            totalFailures += weight * (trials - successes);
        }

        // Each share comes from its own total, so that a rare failure keeps its digits.
        double total = FourCells.Total(totalSuccesses) + FourCells.Total(totalFailures);
        double proportion = FourCells.Total(totalSuccesses) / total, failureShare = FourCells.Total(totalFailures) / total;
        for (int i = 0; i < end - start && end - start > 1; i += FourCells.Count)
        {
            (Lanes256 successes, Lanes256 trials, Lanes256 weight) = segment.Read(i);
            deviance += weight * (PoissonDeviance.Of(successes, trials, Lanes256.Of(proportion), 0)
                + PoissonDeviance.Of(trials - successes, trials, Lanes256.Of(failureShare), 0));
        }

        return fit with { Deviance = Math.Max(0, FourCells.Total(deviance)), Parameters = [proportion, total] };
    }

    public override double SplitGain(Series rows, int start, int end, ColumnFit left, ColumnFit right) =>
        left.Parameters is [double leftShare, double leftTrials] && right.Parameters is [double rightShare, double rightTrials]
            ? MergeCost(leftShare, leftTrials, rightShare, rightTrials)
            : 0;

    public override double PairCost(Series rows, int row) => Fit(rows, row - 1, row + 1).Deviance;

    protected override SumInput? Trials(ModelledColumn column) => column.Rows.ColumnCount > 1 ? new(1) : null;

    private static string Describe(double successes, double? trials) => trials switch
    {
        null => $"The value {Text(successes)} is above 1, but without a column of trials each row is one trial. Give the trials.",
        double count when count != 0 && count is < FewestTrials or > MostTrials =>
            $"The row has {Text(count)} trials. Trials are 0, or lie between 1e-9 and 1e18.",
        _ => $"There are {Text(successes)} successes in {Text(trials.Value)} trials. Check that the two columns are not swapped.",
    };

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>The weighted total of the successes' distances from those expected at the centre.</summary>
    [MethodImpl(Hot.Loop)]
    private static double Distance(Series rows, double centre)
    {
        var all = new TrialRows(rows, 0, rows.Length);
        Lanes256 distance = default;
        for (int i = 0; i < rows.Length; i += FourCells.Count)
        {
            (Lanes256 successes, Lanes256 trials, Lanes256 weight) = all.Read(i);
            distance += weight * Lanes.Abs(successes - trials * Lanes256.Of(centre));
        }

        return FourCells.Total(distance);
    }

    /// <summary>Reads a segment four rows at a time. A row without a value reads as zeros.</summary>
    private readonly ref struct TrialRows(Series rows, int start, int end)
    {
        private readonly ReadOnlySpan<double> successes = rows.Column(0).Span[start..end];
        private readonly ReadOnlySpan<double> trials = rows.ColumnCount > 1 ? rows.Column(1).Span[start..end] : [];
        private readonly ReadOnlySpan<double> weights = rows.WeightsOf(start, end);

        [MethodImpl(Hot.Inline)]
        public (Lanes256 Successes, Lanes256 Trials, Lanes256 Weight) Read(int first)
        {
            Lanes256 cells = FourCells.Read(successes, first), present = FourCells.Present(cells);
            return (cells & present, FourCells.Weights(trials, first, present), FourCells.Weights(weights, first, present));
        }
    }
}

internal readonly struct BinomialDeviance : IDeviance
{
    /// <summary>Rounding may put the sum above the weight, or theta above 1.</summary>
    [MethodImpl(Hot.Inline)]
    public static T Of<T>(T sum, T weight, T theta, double phi) where T : struct, IReal<T> =>
        PoissonDeviance.Of(T.Positive(sum), weight, T.Positive(theta), phi)
        + PoissonDeviance.Of(T.Positive(weight - sum), weight, T.Positive(T.Of(1) - theta), phi);
}
