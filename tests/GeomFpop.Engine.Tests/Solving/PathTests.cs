using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Solving;

public sealed class PathTests
{
    [Fact]
    public void The_pieces_tile_the_range_and_each_is_optimal_at_both_its_ends() => Case.Check(200, 90, problem =>
    {
        var reference = new Unpruned(problem.Series, problem.Options);
        IReadOnlyList<PathPiece> path = problem.Prepare().Path(0.5, 200);

        Assert.Equal([0.5, .. path.Select(piece => piece.To)], [.. path.Select(piece => piece.From), 200]);
        Assert.Equal(path.Select(Changes).Distinct().OrderDescending(), path.Select(Changes));
        Assert.All(path, piece =>
        {
            Assert.InRange(piece.Segmentation.Penalty, piece.From, piece.To);
            foreach (double penalty in new[] { piece.From, piece.To })
            {
                double total = reference.CostOf(piece.Segmentation) + penalty * Changes(piece);
                Unpruned.AssertClose(reference.Optimum(penalty), total, "An end", 1e-18 + problem.Slack);
            }
        });
    });

    [Fact]
    public void A_segmentation_that_is_optimal_at_one_penalty_only_gets_no_piece()
    {
        PreparedSeries series = Segmenter.Prepare(Series.FromColumns([0, 2, 100, 102, 200, 202]), new() { Sigma = [1] });

        Assert.Equal([(1, 2, 5), (2, 50, 2)], series.Path(1, 50).Select(piece => (piece.From, piece.To, Changes(piece))));
        Assert.Equal(2, Changes(Assert.Single(series.Path(2, 50))));
        Assert.Equal(5, Changes(Assert.Single(series.Path(1, 2))));
    }

    [Fact]
    public void A_number_of_changes_that_no_penalty_gives_is_still_found()
    {
        PreparedSeries series = Segmenter.Prepare(Series.FromColumns([0, 0, 0, 9, 0, 0]), new() { Sigma = [1] });

        Assert.Equal([2, 0], series.Path(1, 1000).Select(Changes));
        Assert.Equal([3], series.SegmentWithChanges(1).ChangePoints);
    }

    [Fact]
    public void A_range_with_too_many_segments_is_refused_after_its_two_ends()
    {
        var random = new Random(1);
        PreparedSeries series = Segmenter.Prepare(Draws.Table(50_000, 1, _ => random.Normal()));

        Assert.Contains("Start the range higher", Assert.Throws<SeriesException>(() => series.Path(1, 1000)).Message);
    }

    private static int Changes(PathPiece piece) => piece.Segmentation.ChangePoints.Count;
}
