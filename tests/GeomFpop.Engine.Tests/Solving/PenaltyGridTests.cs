using GeomFpop.Engine.Solving;
using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Solving;

[Trait("Kind", "Exactness")]
public sealed class PenaltyGridTests
{
    [Fact]
    public void Each_penalty_gets_just_what_its_own_search_finds_in_whatever_order_they_are_asked() =>
        Case.Check(400, 150, AssertGridAgrees);

    private static void AssertGridAgrees(Case problem)
    {
        var random = new Random(problem.Seed);
        int[] required = random.Next(5) == 0 && problem.Series.Length > 1 ? [random.Next(1, problem.Series.Length)] : [];
        PreparedSeries series = Segmenter.Prepare(problem.Series, problem.Options with { RequiredChanges = required });

        // Small whole penalties tie with the gains of whole numbers.
        Penalty[] penalties =
            [.. Enumerable.Range(1, 16).Select(i => (Penalty)(i % 2 == 0 ? i / 4.0 : problem.Penalty * Math.Pow(1.4, i)))];
        random.Shuffle(penalties);
        var grid = new PenaltyGrid(series, penalties);
        foreach (Penalty penalty in penalties)
        {
            Segmentation expected = series.Segment(penalty);
            Segmentation found = grid.Segment(penalty, progress: null, CancellationToken.None);
            Assert.Equal(expected.ChangePoints, found.ChangePoints);
            Assert.Equal((expected.Cost, expected.Penalty), (found.Cost, found.Penalty));
        }
    }

    /// <summary>A thread never waits for another's search, so with several the count depends on their timing.</summary>
    [Theory]
    [InlineData(1, 15)]
    [InlineData(3, 200)]
    public void A_grid_needs_few_searches_and_threads_may_share_it(int threads, int mostSearches)
    {
        var random = new Random(1);
        var data = Series.FromColumns(Draws.Column(3000, row => row / 1000 * (row / 1000) * 0.4 + random.Normal()));
        PreparedSeries series = Segmenter.Prepare(data);
        Penalty[] penalties = [.. Enumerable.Range(0, 200).Select(i => (Penalty)(20 * Math.Pow(1.03, i)))];
        var grid = new PenaltyGrid(series, penalties);
        var found = new Segmentation[penalties.Length];
        Parallel.For(0, penalties.Length, new() { MaxDegreeOfParallelism = threads },
            i => found[i] = grid.Segment(penalties[i], progress: null, CancellationToken.None));

        Assert.Equal(penalties.Select(penalty => series.Segment(penalty).ChangePoints), found.Select(one => one.ChangePoints));
        Assert.Equal([2, 1, 0], found.Select(one => one.ChangePoints.Count).Distinct());

        // Each search makes a list of its own.
        int searches = found.Select(one => one.ChangePoints).Distinct(ReferenceEqualityComparer.Instance).Count();
        Assert.InRange(searches, 3, mostSearches);
    }

    [Theory]
    [InlineData(new[] { 0, 0, 0, 1, 2, 2, 2.0 }, false)]
    [InlineData(new[] { 0, 0, 0, 1.01, 2, 2, 2.0 }, true)]
    public void An_optimum_is_the_only_one_unless_another_ties_with_it(double[] values, bool isOnly)
    {
        PreparedSeries series = Segmenter.Prepare(Series.FromColumns(values), new() { Sigma = [1] });
        Assert.Equal(isOnly, series.SegmentAndLookForTies(2, progress: null, CancellationToken.None).IsOnly);
    }
}
