using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Bounded;
using GeomFpop.Engine.Solving;
using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Solving;

/// <summary>The bound on rounding decides which precision a search gets, so it must be true, and not needlessly high.</summary>
public sealed class RoundingTests
{
    [Fact]
    public void A_cost_in_doubles_is_within_the_bound_of_the_wide_one_from_the_same_sums() => Case.ForSeeds(300, seed =>
    {
        const int Rows = 300;
        var random = new Random(seed);
        Model kind = random.Pick(Model.Gaussian, Model.Poisson, Model.NegativeBinomial);
        double[] levels = [.. Enumerable.Range(0, 3).Select(_ => random.Pick(0, 0.1, 5, 1e3, 1e4, 1e7, 1e11))];
        double noise = random.Pick(1e-4, 0.01, 0.5), unit = random.Pick(1, 1, 0.7);
        Series series = Draws.Table(Rows, 1, row => unit * Math.Round(levels[row / 100] * Math.Exp(noise * random.Normal())));
        series = random.Next(3) > 0 ? series : series.WithWeights(Draws.Column(Rows, _ => Math.Exp(random.Normal())));
        SegmentModel model = RandomSums.WithScale(kind, kind == Model.NegativeBinomial ? random.Pick(0.01, 3, 1e3) : 1);
        Sums narrow = SumBuilder.Build(RandomSums.Bind(series, model));
        ColumnSums column = narrow.Columns[0];
        var low = new CostLowerBound<CountCost>(narrow, 30);

        for (int round = 0; round < 200; round++)
        {
            int start = random.Next(Rows), end = Math.Min(Rows, start + random.Pick(1, 5, random.Next(1, Rows)));
            var span = new SameEnd<Lanes64>(start, end);
            Wide<Lanes64> weight = column.Weight is { } weights ? Between(weights) : Wide<Lanes64>.Of(end - start);
            double exact = -column.Family.Deviance(Between(column.Sum), weight, Wide<Lanes64>.Of(column.Centre)).High.First;

            // The rounding of a mean has a bound of its own.
            double allowed = narrow.Rounding + narrow.MeanRounding;
            Assert.InRange(CountCost.Over(narrow).Of<Lanes64, SameEnd<Lanes64>>(span).First - exact, -allowed, allowed);
            Assert.False(
                low.FromExpansions<Lanes64, SameEnd<Lanes64>>(span, out _).First > exact + allowed, $"Rows {start} to {end}");
            if (round % 5 == 0)
                low.Focus(start, end);

            Wide<Lanes64> Between(double[] prefix) => Wide<Lanes64>.Of(prefix[end]) - Wide<Lanes64>.Of(prefix[start]);
        }
    });

    [Fact]
    public void Deep_overdispersed_counts_need_no_wide_precision()
    {
        var random = new Random(1);
        Series series = Draws.Table(50_000, 1, row => Math.Round((row < 20_000 ? 1e5 : 1e6) * Math.Exp(0.5 * random.Normal())));
        var slice = new SeriesSlice(RandomSums.Bind(series, RandomSums.WithScale(Model.NegativeBinomial, 4)));
        Assert.NotNull(slice.NarrowSums(penalty: 20));
    }
}
