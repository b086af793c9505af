using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Bounded;

namespace GeomFpop.Engine.Models;

/// <summary>Real values whose mean and sd change. A segment costs W ln(1 + SS / (W floor²)), with SS about its mean.</summary>
internal sealed record MeanVariance : SpreadModel
{
    public override Model Kind => Model.MeanVariance;

    public override string Name => "meanvar";

    public override int ParameterCount => 2;

    public override int SumCount => 2;

    protected override Formula Formula => Formula.Of<MeanVarianceCost>();

    public override ILookahead<T> Lookahead<T>(ColumnSums column) =>
        new SpreadCost(FitsMean: true, Floor: 1, Factor: 1).Lookahead<T>(column);

    /// <summary>The parameters are the sd, and then the squares in units of the floor.</summary>
    public override ColumnFit Fit(Series rows, int start, int end)
    {
        ColumnFit fit = ColumnFit.OfMean(rows, start, end, Scale);
        return fit.Weight == 0 ? fit : fit with
        {
            Deviance = Cost(fit.Weight, fit.Deviance),
            Parameters = [Scale * Math.Sqrt(fit.Deviance / fit.Weight), fit.Deviance],
        };
    }

    public override double SplitGain(Series rows, int start, int end, ColumnFit left, ColumnFit right)
    {
        if (left.Parameters is not [_, double leftSquares] || right.Parameters is not [_, double rightSquares])
            return 0;
        double weight = left.Weight + right.Weight, distance = (left.Mean - right.Mean) / Scale;
        double squares = leftSquares + rightSquares + left.Weight * (right.Weight / weight) * (distance * distance);
        return Math.Max(0, Cost(weight, squares) - left.Deviance - right.Deviance);
    }

    protected override SumTerm[] Terms(ModelledColumn column) => SumTerm.Moments(new SumInput(0, column.Summary.Mean, Scale));
}

internal readonly struct MeanVarianceCost : IFormula
{
    [MethodImpl(Hot.Inline)]
    public static T Cost<T, TNumber, TSums>(TSums sums)
        where T : struct, ILanes<T> where TNumber : struct, INumber<TNumber, T> where TSums : struct, ISegmentSums<TNumber>
    {
        // Both sides of the ratio are multiplied by the weight, which saves a division.
        TNumber weight = sums.Weight, sum = sums[0];
        T squares = T.Max(TNumber.Round(sums[1] * weight - sum * sum), T.Of(0));
        T roundedWeight = TNumber.Round(weight);
        T floor = T.Positive(roundedWeight * roundedWeight);
        return roundedWeight * T.LogRatio(floor + squares, floor, squares);
    }
}
