using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using Number = GeomFpop.Engine.Numerics.Wide<GeomFpop.Engine.Numerics.Lanes64>;

namespace GeomFpop.Engine.Modelling;

/// <summary>A model in which only a column's mean changes. Every search suits it, the paper's geometric ones too.</summary>
/// <remarks>
/// A segment needs one sum and its weight. Searches leave out each row's deviance about <see cref="ColumnSums.Centre"/>, which
/// no segmentation changes. What is left of a segment's cost is minus the deviance of its mean about that centre.
/// </remarks>
internal abstract record MeanModel : SegmentModel
{
    public MeanFamily Family => new(this);

    /// <summary>The variance of a row is <c>Linear * mean + mean² / Phi</c>.</summary>
    public abstract (double Linear, double Phi) VarianceTerms { get; }

    /// <summary>Returns a <see cref="CompiledDeviance{T, TDeviance}"/> of the model's formula.</summary>
    public abstract CompiledDeviance<T> Compile<T>() where T : struct, IReal<T>;

    public override bool Suits(Method method) => true;

    [MethodImpl(Hot.Loop)]
    public override ColumnSums BuildWideSums(ModelledColumn column, ColumnSums narrow, Prefix omitted)
    {
        SumInput input = SummedValue(column);
        Number scale = Number.Of(1) / Number.Of(input.Unit);
        ReadOnlySpan<double> trials = Trials(column) is { } counted ? column.Rows.Column(counted.Column).Span : [];
        ReadOnlySpan<double> values = column.Values, weights = column.Rows.Weights.Span;
        Prefix sums = Prefix.AllocateWide(values.Length);
        Number deviance = default;
        for (int row = 0; row < values.Length; row++)
        {
            sums[row + 1] = sums[row];
            if (!double.IsNaN(values[row]))
            {
                Number weight = Number.Of(weights.IsEmpty ? 1 : weights[row]);
                Number weighted = (Number.Of(values[row]) - Number.Of(input.Centre)) * scale * weight;
                sums[row + 1] += weighted;
                if (!trials.IsEmpty)
                    weight *= Number.Of(trials[row]);
                deviance += narrow.Family.Deviance(weighted, weight, Number.Of(narrow.Centre));
            }

            omitted[row + 1] += deviance;
        }

        return narrow.With([sums], narrow.Weight is null ? null : new SumTerm(Trials(column)).AccumulateWide(column.Rows));
    }

    public override double SplitGain(Series rows, int start, int end, ColumnFit left, ColumnFit right) =>
        left.Weight > 0 && right.Weight > 0 ? MergeCost(left.Mean, left.Weight, right.Mean, right.Weight) : 0;

    public override double PairCost(Series rows, int row)
    {
        ReadOnlySpan<double> values = rows.Column(0).Span, weights = rows.Weights.Span;
        if (double.IsNaN(values[row - 1] + values[row]))
            return 0;
        return weights.IsEmpty
            ? MergeCost(values[row - 1], 1, values[row], 1)
            : MergeCost(values[row - 1], weights[row - 1], values[row], weights[row]);
    }

    /// <summary>The value as the prefix sums take it. By default it is neither centred nor scaled.</summary>
    protected virtual SumInput SummedValue(ModelledColumn column) => new(0);

    /// <summary>The input that says how many observations each value is the total of, or null if each is one.</summary>
    protected virtual SumInput? Trials(ModelledColumn column) => null;

    /// <summary>The deviance of two groups of rows about their common mean. Both weights are above 0.</summary>
    protected virtual double MergeCost(double leftMean, double leftWeight, double rightMean, double rightWeight)
    {
        double total = leftWeight + rightWeight;
        double mean = leftMean == rightMean ? leftMean : leftMean * (leftWeight / total) + rightMean * (rightWeight / total);
        return leftWeight * RowDeviance(leftMean) + rightWeight * RowDeviance(rightMean);

        double RowDeviance(double value) => Math.Max(0, Family.Deviance<Lanes64>(value, 1, mean).First);
    }
}
