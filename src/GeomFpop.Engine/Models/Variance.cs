using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Bounded;

namespace GeomFpop.Engine.Models;

/// <summary>Real values whose sd changes. A segment costs W ln(1 + SS / (W floor²)), with SS about the column's mean.</summary>
internal sealed record Variance : SpreadModel
{
    public override Model Kind => Model.Variance;

    public override string Name => "variance";

    protected override Formula Formula => Formula.Of<VarianceCost>();

    /// <summary>The weighted mean of the whole column.</summary>
    private double Level { get; init; }

    public override ModelledColumn Bind(Series series, int column, ColumnSummary summary, SegmenterOptions options)
    {
        Series rows = series.Only(column);
        double level = summary.Present == 0 ? 0 : ColumnFit.OfMean(rows, 0, rows.Length, Scale).Mean;
        return new(this with { Level = level }, rows, summary);
    }

    public override IEnumerable<Parameter> Parameters(int[] columns) => [new(columns[0], "level"), new(columns[0], "sd")];

    public override ILookahead<T> Lookahead<T>(ColumnSums column) =>
        new SpreadCost(FitsMean: false, Floor: 1, Factor: 1).Lookahead<T>(column);

    public override ColumnFit Fit(Series rows, int start, int end)
    {
        ColumnFit fit = ColumnFit.OfMean(rows, start, end, Scale);
        if (fit.Weight == 0)
            return fit;
        double squares = ColumnFit.SquaresAbout(rows, start, end, Level, Scale);
        return fit with { Deviance = Cost(fit.Weight, squares), Parameters = [Level, Scale * Math.Sqrt(squares / fit.Weight)] };
    }

    protected override SumTerm[] Terms(ModelledColumn column) => [new(new(0, Level, Scale), new(0, Level, Scale))];
}

internal readonly struct VarianceCost : IFormula
{
    [MethodImpl(Hot.Inline)]
    public static T Cost<T, TNumber, TSums>(TSums sums)
        where T : struct, ILanes<T> where TNumber : struct, INumber<TNumber, T> where TSums : struct, ISegmentSums<TNumber>
    {
        T weight = TNumber.Round(sums.Weight), floor = T.Positive(weight);
        T squares = T.Max(TNumber.Round(sums[0]), T.Of(0));
        return weight * T.LogRatio(floor + squares, floor, squares);
    }
}
