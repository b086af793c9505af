namespace GeomFpop.Engine.Tests.Models;

/// <summary>
/// Least squares by rotations. Each cell is measured from the segment's first row, so that offsets cost no digits.
/// </summary>
internal abstract class LinearReference : ModelReference
{
    public override bool IsPresent(Series series, int column, SegmenterOptions options, int row) =>
        base.IsPresent(series, column, options, row) && !Array.Exists(Inputs(series, column, options, row), double.IsNaN);

    public override AddRow NewSegment(Series series, int column, SegmenterOptions options)
    {
        double sigma = options.GivenScale(column)!.Value;
        double[]? first = null;
        Rotations? rows = null;
        return (row, weight) =>
        {
            double[] cells = [1, .. Inputs(series, column, options, row), series.Column(column).Span[row]];
            first ??= [0, .. cells[1..]];
            rows ??= new(cells.Length, leastShare: 1e-13);
            for (int k = 0; k < cells.Length; k++)
                cells[k] = Math.Sqrt(weight) * (cells[k] - first[k]);
            rows.Add(cells);
            return rows.Unexplained(cells.Length - 1) / (sigma * sigma);
        };
    }

    protected abstract double[] Inputs(Series series, int column, SegmenterOptions options, int row);
}

internal sealed class TrendReference : LinearReference
{
    public override Model Kind => Model.Trend;

    protected override double[] Inputs(Series series, int column, SegmenterOptions options, int row) =>
        [series.Inputs.Positions.IsEmpty ? row : series.Inputs.Positions.Span[row]];
}

internal sealed class RegressionReference : LinearReference
{
    public override Model Kind => Model.Regression;

    protected override double[] Inputs(Series series, int column, SegmenterOptions options, int row) =>
    [
        .. series.Inputs.Covariates.Select(covariate => covariate.Span[row]),
        .. Enumerable.Range(1, options.Lags).Select(lag =>
            row >= lag && WeightOf(series, row - lag) > 0 ? series.Column(column).Span[row - lag] : double.NaN),
    ];
}
