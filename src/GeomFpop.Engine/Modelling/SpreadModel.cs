using GeomFpop.Engine.Estimation;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Modelling;

/// <summary>A model in which the spread changes. Its scale is the floor: the least sd that it tells apart.</summary>
/// <remarks>
/// Without a floor, a run of equal values would cost minus infinity. The floor's square is added to a segment's variance. Taking
/// the larger of the two would not do, because a split could then raise a cost.
/// </remarks>
internal abstract record SpreadModel : SumModel
{
    public override ScaleOption ScaleOption => ScaleOption.SigmaFloor;

    public override int DefaultMinLength => 5;

    public override double EstimateScale(Series[] series, int column, SegmenterOptions options) =>
        SigmaFloor.Estimate(series, column);

    public override IEnumerable<Parameter> Parameters(int[] columns) => [new(columns[0], "sd")];

    /// <summary>W ln(1 + SS / W), for squares in units of the floor.</summary>
    protected static double Cost(double weight, double squares) =>
        weight * Lanes64.LogRatio(weight + squares, weight, squares).First;
}
