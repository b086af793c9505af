using GeomFpop.Engine.Estimation;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Searches;
using GeomFpop.Engine.Searches.Capped;

namespace GeomFpop.Engine.Models;

/// <summary>Real values with a changing level, a fixed sd and outliers. A row costs min(((y - level) / sigma)², cap²).</summary>
internal sealed record Robust : ModelWithoutSums
{
    public const double DefaultCap = 3;

    /// <summary>Between these two, a cap's square times any weight stays far from overflow and underflow.</summary>
    public const double LowestCap = 1e-50, HighestCap = 1e50;

    public override Model Kind => Model.Robust;

    public override string Name => "robust";

    public override ScaleOption ScaleOption => ScaleOption.Sigma;

    private double Cap { get; init; } = DefaultCap;

    public override double EstimateScale(Series[] series, int column, SegmenterOptions options) =>
        Noise.Estimate(Array.ConvertAll(series, one => StuckRuns.Hide(one, column)), column, options.Noise);

    public override ModelledColumn Bind(Series series, int column, ColumnSummary summary, SegmenterOptions options) =>
        new(this with { Cap = options.Cap }, series.Only(column), summary);

    public override IEnumerable<Parameter> Parameters(int[] columns) => [new(columns[0], "level")];

    public override int Search(Series rows, OptimumTable table, SearchProgress progress) =>
        CappedSearch.Run(Capped(rows), table, progress);

    public override ColumnFit Fit(Series rows, int start, int end)
    {
        ColumnFit plain = ColumnFit.OfMean(rows, start, end, Scale);
        if (plain.Weight == 0)
            return plain;
        (double cost, double level) = new LevelFitter().Fit(Capped(rows).Slice(start, end));
        return plain with { Deviance = cost, Parameters = [level] };
    }

    private CappedRows Capped(Series rows) => new(rows.Column(0).Span, rows.Weights.Span, new CappedLoss(Scale, Cap));
}
