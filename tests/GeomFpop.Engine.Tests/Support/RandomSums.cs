using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling;

namespace GeomFpop.Engine.Tests.Support;

internal static class RandomSums
{
    /// <summary>
    /// Sums of one to three columns that are Gaussian or counts, with one change, and often with zeros, gaps or weights.
    /// </summary>
    public static Sums Make(Random random, int rows, Model? only = null, bool gaps = true)
    {
        SegmentModel[] models =
        [
            .. Enumerable.Range(0, random.Next(1, 4))
                .Select(_ => only ?? random.Pick(Model.Gaussian, Model.Poisson, Model.NegativeBinomial))
                .Select(kind => WithScale(kind, kind == Model.NegativeBinomial ? random.Pick(0.5, 3, 100) : 1)),
        ];
        (int change, double missing) = (random.Next(rows), gaps ? random.Pick(0, 0, 0.3) : 0);
        var series = Series.FromColumns([.. models.Select(model =>
        {
            (double before, double after) = (random.Pick(0, 0.2, 3, 4, 50), random.Pick(0, 0.2, 3, 4, 50));
            return Draws.Column(rows, row => random.NextDouble() < missing ? double.NaN
                : model.Kind == Model.Gaussian ? (row < change ? before : after) / 4 + random.Normal()
                : random.NegativeBinomial(row < change ? before : after, 3));
        })]);
        series = random.Next(3) > 0 ? series : series.WithWeights(Draws.Column(rows, _ => 0.05 + 3 * random.NextDouble()));
        return SumBuilder.Build(Bind(series, models));
    }

    public static SegmentModel WithScale(Model kind, double scale) => ModelCatalogue.Of(kind) with { Scale = scale };

    public static ModelledColumn[] Bind(Series series, params SegmentModel[] models) =>
        [.. models.Select((model, k) => model.Bind(series, k, ColumnSummary.Of(series.Column(k).Span), new()))];
}
