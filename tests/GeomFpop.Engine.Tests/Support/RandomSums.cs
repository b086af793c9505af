using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Models;
using GeomFpop.Engine.Solving;

namespace GeomFpop.Engine.Tests.Support;

internal static class RandomSums
{
    /// <summary>Sums of one to three columns of any models, with one change, and often with zeros, gaps or weights.</summary>
    public static Sums Make(Random random, int rows, Model? only = null, bool gaps = true)
    {
        ColumnModel[] models =
            [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => only ?? random.Pick(Enum.GetValues<Model>()))
            .Select(kind =>
            new ColumnModel(kind, 1, kind == Model.NegativeBinomial ? random.Pick(0.5, 3, 100) : double.PositiveInfinity))];
        (int change, double missing) = (random.Next(rows), gaps ? random.Pick(0, 0, 0.3) : 0);
        var series = Series.FromColumns([.. models.Select(model =>
        {
            (double before, double after) = (random.Pick(0, 0.2, 3, 4, 50), random.Pick(0, 0.2, 3, 4, 50));
            return Draws.Column(rows, row => random.NextDouble() < missing ? double.NaN
                : model.IsGaussian ? (row < change ? before : after) / 4 + random.Normal()
                : random.NegativeBinomial(row < change ? before : after, 3));
        })]);
        series = random.Next(3) > 0 ? series : series.WithWeights(Draws.Column(rows, _ => 0.05 + 3 * random.NextDouble()));
        return SumBuilder.Build(series, models, Stretch.Summarise(series));
    }
}
