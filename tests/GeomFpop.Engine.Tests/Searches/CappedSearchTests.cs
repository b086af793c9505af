using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Searches;
using GeomFpop.Engine.Searches.Capped;
using GeomFpop.Engine.Tests.Models;
using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Searches;

/// <summary>The robust model's search, on data that gives it many pieces, ties and extremes of scale.</summary>
[Trait("Kind", "Exactness")]
public sealed class CappedSearchTests
{
    [Fact]
    public void It_finds_the_optimum_of_unpruned_search() => Case.ForSeeds(400, seed =>
    {
        (Series series, SegmenterOptions options) = Draw(seed, maxRows: 160);
        var reference = new Unpruned(series, options);
        PreparedSeries prepared = Segmenter.Prepare(series, options);
        double outlierCost = Math.Min(options.Cap * options.Cap, 9);
        foreach (double penalty in new[] { 1e-9, 0.3 * outlierCost, outlierCost, 3 * outlierCost, 20 * outlierCost, 1e90 })
        {
            Segmentation found = prepared.Segment(Math.Max(penalty, 1e-100));

            double total = reference.CostOf(found) + found.Penalty * found.ChangePoints.Count;
            Unpruned.AssertClose(reference.Optimum(found.Penalty), total, $"The total at {penalty}", floor: 0);
            Unpruned.AssertClose(reference.CostOf(found), found.Deviance, $"The cost at {penalty}", floor: 0);
        }

        for (int changes = 1; changes < Math.Min(5, reference.Count / options.MinLength); changes++)
        {
            Segmentation found = prepared.SegmentWithChanges(changes);

            Unpruned.AssertClose(reference.OptimumWith(changes), reference.CostOf(found), $"{changes} changes", floor: 0);
        }
    });

    /// <remarks>Only long series bundle their pieces deeply. Each row's optimum is checked against fits from the rows.</remarks>
    [Fact]
    public void Each_optimum_of_a_long_series_is_the_best_over_its_last_changes() => Case.ForSeeds(60, seed =>
    {
        (Series series, SegmenterOptions options) = Draw(seed, maxRows: 3000);
        var random = new Random(seed);
        var rows = new CappedRows(series.Column(0).Span, series.Weights.Span, new CappedLoss(options.Sigma[0], options.Cap));
        int minLength = Math.Min(options.MinLength, rows.Count);
        var table = OptimumTable.Penalised(
            rows.Count, random.Pick(2, 10, 100) * Math.Min(options.Cap * options.Cap, 9), minLength);
        CappedSearch.Run(rows, table, new(progress: null, CancellationToken.None));

        var fitter = new LevelFitter();
        foreach (int end in new[] { random.Next(minLength, rows.Count + 1), rows.Count })
        {
            double least = double.PositiveInfinity;
            for (int start = 0; start <= end - minLength; start++)
                least = Math.Min(least, table.Entry[start] + table.Penalty + fitter.Fit(rows.Slice(start, end)).Cost);
            int last = table.Last[end];
            Unpruned.AssertClose(least, table.Best[end], $"Row {end}", floor: 0);
            Unpruned.AssertClose(
                least, table.Entry[last] + table.Penalty + fitter.Fit(rows.Slice(last, end)).Cost, $"From {last}", floor: 0);
        }
    });

    [Fact]
    public void The_costs_of_the_first_rows_and_their_fits_are_those_of_the_reference() => Case.ForSeeds(100, seed =>
    {
        (Series series, SegmenterOptions options) = Draw(seed, maxRows: 1200);
        var model = (ModelWithoutSums)(ModelCatalogue.Of(Model.Robust) with { Scale = options.Sigma[0] })
            .Bind(series, 0, ColumnSummary.Of(series.Column(0).Span), options).Model;
        double[] costs = model.CostsOfFirstRows(series);

        AddRow add = new RobustReference().NewSegment(series, 0, options);
        for (int row = 0; row < series.Length; row++)
        {
            double expected = add(row, series.Weights.IsEmpty ? 1 : series.Weights.Span[row]);
            Unpruned.AssertClose(expected, costs[row + 1], $"The first {row + 1} rows", floor: 0);
            if (row % 7 == 0)
                Unpruned.AssertClose(expected, model.Fit(series, 0, row + 1).Deviance, $"The fit of {row + 1} rows", floor: 0);
        }

        Unpruned.AssertClose(costs[^1], model.CostsOfLastRows(series)[^1], "All rows, backwards", floor: 0);
    });

    [Theory]
    [InlineData(100_000, 1, 3, 30)]
    [InlineData(100_000, 1, 0.5, 30)]
    [InlineData(100_000, 1, 3, 1e30)]
    [InlineData(10_000, 1e-6, 3, 30)]
    public void The_list_of_pieces_stays_short(int rows, double sigma, double cap, double penalty)
    {
        var random = new Random(1);
        var options = new SegmenterOptions { Models = [Model.Robust], Sigma = [sigma], Cap = cap, Penalty = penalty };

        Segmentation found = Segmenter.Segment(Draws.Table(rows, 1, _ => random.Normal()), options);

        Assert.InRange(found.Candidates, 1, 400);
    }

    private static (Series Series, SegmenterOptions Options) Draw(int seed, int maxRows)
    {
        var random = new Random(seed);
        int rows = random.Next(1, maxRows), style = random.Next(7);
        double level = 0, changeRate = random.Pick(0, 0, 0.003, 0.03), outlierRate = random.Pick(0, 0.03, 0.3);
        double offset = random.Pick(0, 0, 1e9), outlier = random.Pick(5, 40, 1e9, 1e90), jump = random.Pick(0.5, 3, 3, 1e9);
        Series series = Draws.Table(rows, 1, row =>
        {
            level = random.NextDouble() < changeRate ? Math.Round(jump * random.Normal(), 1) : level;
            double noise = style switch
            {
                0 => Math.Round(2 * random.Normal()),
                1 => 0,
                2 => 0.02 * row,
                3 => 30 * random.Normal(),
                4 => 6 * (row % 2),
                _ => random.Normal(),
            };
            return offset + level + noise + (random.NextDouble() < outlierRate ? outlier * random.Pick(1, 1, -1, 1.5) : 0);
        });
        series = random.Next(5) switch
        {
            0 => series.WithWeights(Draws.Column(rows, _ => random.Next(1, 4))),
            1 => series.WithWeights(Draws.Column(rows, _ => Math.Exp(3 * random.Normal()))),
            _ => series,
        };
        return (series, new SegmenterOptions
        {
            Models = [Model.Robust],
            Sigma = [random.Pick(1, 1, 0.3)],
            Cap = random.Pick(3, 3, 3, 1, 1, 0.2, 1e-50, 1e3, 1e50),
            MinLength = random.Pick(1, 1, 1, 2, 5, 60),
        });
    }
}
