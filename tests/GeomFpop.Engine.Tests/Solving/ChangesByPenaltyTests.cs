using GeomFpop.Engine.Searches;
using GeomFpop.Engine.Solving;
using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Solving;

[Trait("Kind", "Exactness")]
public sealed class ChangesByPenaltyTests
{
    [Fact]
    public void Every_number_of_changes_gets_the_optimum_of_unpruned_search() => Case.Check(150, 120, problem =>
    {
        var reference = new Unpruned(problem.Series, problem.Options);
        PreparedSeries series = problem.Prepare();
        for (int changes = 1; changes < Math.Min(reference.Count / problem.Options.MinLength, 14); changes++)
        {
            Segmentation found = series.SegmentWithChanges(changes);
            Assert.Equal(changes, found.ChangePoints.Count);
            Unpruned.AssertClose(
                reference.OptimumWith(changes), reference.CostOf(found), $"{changes} changes", 1e-12 + problem.Slack);
        }
    });

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 1)]
    [InlineData(1, 5)]
    public void Numbers_that_the_path_skips_are_found_in_noise_without_a_search_for_each_change(int columns, int minLength)
    {
        var random = new Random(columns);
        var options = new SegmenterOptions { Sigma = [1], MinLength = minLength };
        var problem = new Case(0, Draws.Table(2000, columns, _ => random.Normal()), options);
        var search = new Search(Method.Auto, Seed: 0, new SearchProgress(progress: null, CancellationToken.None));
        var unpruned = new FixedChangesSearch(problem.Whole(), 30, minLength, search with { Method = Method.Op });
        int[] onPath = [.. problem.Prepare().Path(2, 100).Select(piece => piece.Segmentation.ChangePoints.Count)];
        Assert.InRange(Enumerable.Range(1, 30).Except(onPath).Count(), 5, 30);
        for (int changes = 1; changes <= 30; changes++)
        {
            FoundChanges? found = ChangesByPenalty.Find(problem.Whole(), changes, minLength, usualPenalty: 15, search);
            Assert.Equal(unpruned.Changes(changes), found?.Changes);
        }
    }
}
