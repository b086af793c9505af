using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Modelling.Lines;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Models;

/// <summary>
/// A straight line against the position, with a fixed sd. A segment costs its squares about its line, over sigma².
/// </summary>
/// <remarks>Evenly spaced rows are fitted against their indices, which needs no wide sums.</remarks>
internal sealed record Trend : LinearModel
{
    public override Model Kind => Model.Trend;

    public override string Name => "trend";

    public override bool UsesPositions => true;

    /// <summary>Where rows are fitted against their indices, this is the position of index 0.</summary>
    private double Origin { get; init; }

    /// <summary>Where rows are fitted against their indices, this is the distance between two.</summary>
    private double Step { get; init; } = 1;

    public override ReadOnlyMemory<double>[] Inputs(Series series, int column, SegmenterOptions options) =>
        series.Inputs.Positions.IsEmpty ? [] : [series.Inputs.Positions];

    public override void CheckCells(Series series, int column) =>
        ModelInputs.CheckSize(series, series.Inputs.Positions, "position", column);

    public override ModelledColumn Bind(Series series, int column, ColumnSummary summary, SegmenterOptions options)
    {
        ReadOnlySpan<double> positions = series.Inputs.Positions.Span;
        if (positions.IsEmpty)
            return new(this with { Origin = 1 }, series.Only(column), summary);
        return EvenStep(positions) is double step
            ? new(this with { Origin = positions[0], Step = step }, series.Only(column), summary)
            : base.Bind(series, column, summary, options);
    }

    public override IEnumerable<Parameter> Parameters(int[] columns) => [new(columns[0], "intercept"), new(columns[0], "slope")];

    public override ColumnSums BuildSums(ModelledColumn column, WeightSums weights) =>
        column.Rows.ColumnCount == 1 && weights.Prefix is null
            ? EvenLineCost.BuildSums(column)
            : base.BuildSums(WithPositions(column), weights);

    /// <summary>Only even rows of weight 1 get here, as all others have wide sums from the start.</summary>
    public override ColumnSums BuildWideSums(ModelledColumn column, ColumnSums narrow, Prefix omitted) =>
        base.BuildSums(WithPositions(column), WeightSums.Of(column.Rows));

    public override ColumnFit Fit(Series rows, int start, int end)
    {
        ColumnFit fit = base.Fit(rows, start, end);
        if (fit.Parameters is { } line)
        {
            line[1] /= Step;
            line[0] -= line[1] * Origin;
        }

        return fit;
    }

    /// <summary>The distance between neighbours, if every position is on that grid up to its last bits.</summary>
    [MethodImpl(Hot.Loop)]
    private static double? EvenStep(ReadOnlySpan<double> positions)
    {
        double first = positions[0], step = (positions[^1] - first) / (positions.Length - 1);
        double tolerance =
            Math.Min(4 * Lanes.Epsilon * Math.Max(Math.Abs(first), Math.Abs(positions[^1])), 1e-6 * Math.Abs(step));
        for (int row = 0; row < positions.Length; row++)
        {
            if (!(Math.Abs(positions[row] - first - row * step) < tolerance))
                return null;
        }

        return step;
    }

    private static ModelledColumn WithPositions(ModelledColumn column)
    {
        if (column.Rows.ColumnCount > 1)
            return column;
        double[] indices = new double[column.Rows.Length];
        for (int row = 0; row < indices.Length; row++)
            indices[row] = row;
        return new(column.Model, column.Rows.Only(0, indices), column.Summary);
    }
}
