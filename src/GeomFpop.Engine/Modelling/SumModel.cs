using GeomFpop.Engine.Costs;

namespace GeomFpop.Engine.Modelling;

/// <summary>A model whose cost is a formula of any number of sums. The bounded search, PELT and OP suit it.</summary>
/// <remarks>A model needs only <see cref="Formula"/> and <see cref="Terms"/>. The other members have defaults.</remarks>
internal abstract record SumModel : SegmentModel
{
    /// <summary>Formulas multiply sums by each other, which could overflow past this.</summary>
    private const double LargestMagnitude = 1e200;

    /// <summary>Returns <see cref="Formula.Of"/> the model's <see cref="IFormula"/>.</summary>
    protected abstract Formula Formula { get; }

    public override ColumnSums BuildSums(ModelledColumn column, WeightSums weights)
    {
        SumTerm[] terms = Terms(column);
        var sums = new Prefix[terms.Length];
        double[] largest = new double[terms.Length];
        for (int i = 0; i < terms.Length; i++)
            sums[i] = terms[i].Accumulate(column.Rows, out largest[i]);
        double magnitude = Magnitude(column, weights, terms, largest);
        return new ColumnSums(this, sums, weights.Prefix)
        {
            Formula = Formula,
            Magnitude = magnitude < LargestMagnitude ? magnitude : double.PositiveInfinity,
        };
    }

    public override ColumnSums BuildWideSums(ModelledColumn column, ColumnSums narrow, Prefix omitted) => narrow.With(
        Array.ConvertAll(Terms(column), term => term.AccumulateWide(column.Rows)),
        narrow.Weight is null ? null : SumTerm.Weight.AccumulateWide(column.Rows));

    /// <summary>Applies the formula to wide sums of the segment alone. A model may override this with something faster.</summary>
    public override ColumnFit Fit(Series rows, int start, int end)
    {
        ColumnFit fit = ColumnFit.OfMean(rows, start, end, unit: 1);
        if (fit.Weight == 0)
            return fit;
        var segment = new ModelledColumn(this, rows.Slice(start, end));
        return fit with { Deviance = Math.Max(0, Formula.Cost(new(segment.Rows, Terms(segment)))) };
    }

    /// <summary>What is summed, in the order in which the formula reads the sums.</summary>
    protected abstract SumTerm[] Terms(ModelledColumn column);

    /// <summary>
    /// The <see cref="ColumnSums.Magnitude"/>: for each sum, its largest size times the most that the cost can move for one unit
    /// of it. A bound that is too high is safe, and only makes the search use wide precision sooner.
    /// </summary>
    /// <remarks>
    /// The default suits any cost that moves no faster than the sums of squares and products about a segment's means. Such a sum
    /// is a product's sum less a plain sum times a mean, and a mean is at most its input's reach.
    /// </remarks>
    /// <param name="column">The rows.</param>
    /// <param name="weights">Their weights.</param>
    /// <param name="terms">What was summed.</param>
    /// <param name="largest">The largest size that each prefix sum reaches.</param>
    protected virtual double Magnitude(ModelledColumn column, WeightSums weights, SumTerm[] terms, double[] largest)
    {
        SumInput[] inputs = [.. terms.Select(term => term.First).OfType<SumInput>().Distinct()];
        double reach = inputs.Sum(input => column.SummaryOf(input.Column).Reach(input.Centre) / input.Unit);
        double magnitude = weights.AreExact ? 0 : 2 * weights.Total * reach * reach;
        for (int i = 0; i < terms.Length; i++)
            magnitude += largest[i] * (terms[i].Second is null ? reach : 2);
        return inputs.Length > 1 ? 2 * magnitude : magnitude;
    }
}
