using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using Number = GeomFpop.Engine.Numerics.Wide<GeomFpop.Engine.Numerics.Lanes64>;

namespace GeomFpop.Engine.Modelling;

/// <summary>A model whose cost is a formula of any number of sums. The bounded search, PELT and OP suit it.</summary>
internal abstract record SumModel : SegmentModel
{
    public abstract CompiledCost<T, TSegments> Compile<T, TSegments>()
        where T : struct, ILanes<T> where TSegments : struct, ISegments<T>;

    public override ColumnSums BuildSums(ModelledColumn column, WeightSums weights)
    {
        SumTerm[] terms = Terms(column);
        var sums = new Prefix[terms.Length];
        double[] largest = new double[terms.Length];
        for (int i = 0; i < terms.Length; i++)
            sums[i] = terms[i].Accumulate(column.Rows, out largest[i]);
        return new ColumnSums(this, sums, weights.Prefix) { Magnitude = Magnitude(column, weights, largest) };
    }

    public override Prefix[] BuildWideSums(ModelledColumn column, ColumnSums narrow, Prefix omitted) =>
        Array.ConvertAll(Terms(column), term => term.AccumulateWide(column.Rows));

    /// <summary>What is summed, in the order in which the formula reads the sums. Centred inputs round less.</summary>
    protected abstract SumTerm[] Terms(ModelledColumn column);

    /// <summary>
    /// The column's share of <see cref="Sums.Magnitude"/>: for each sum, its largest size times the most that the cost can move
    /// for one unit of it. A bound that is too high is safe, and only makes the search use wide precision sooner.
    /// </summary>
    /// <param name="column">The rows.</param>
    /// <param name="weights">Their weights.</param>
    /// <param name="largest">The largest size that each prefix sum reaches.</param>
    protected abstract double Magnitude(ModelledColumn column, WeightSums weights, double[] largest);
}

/// <summary>A <see cref="SumModel"/> with its formula.</summary>
internal abstract record SumModel<TFormula> : SumModel where TFormula : struct, IFormula
{
    public sealed override CompiledCost<T, TSegments> Compile<T, TSegments>() => new CompiledCost<T, TSegments, TFormula>();

    /// <summary>Applies the formula to wide sums of the segment alone. A model may override this with something faster.</summary>
    public override ColumnFit Fit(Series rows, int start, int end)
    {
        ColumnFit fit = ColumnFit.OfMean(rows, start, end, unit: 1);
        if (fit.Weight == 0)
            return fit;
        var segment = new ModelledColumn(this, rows.Slice(start, end));
        var totals = new Totals(
            SumTerm.Weight.Total(segment.Rows), Array.ConvertAll(Terms(segment), term => term.Total(segment.Rows)));
        return fit with { Deviance = Math.Max(0, TFormula.Cost<Number, Totals>(totals).High.First) };
    }

    private readonly struct Totals(Number weight, Number[] sums) : ISegmentSums<Number>
    {
        public Number Weight => weight;

        public Number this[int index] { [MethodImpl(Hot.Inline)] get => sums[index]; }
    }
}
