using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Solving;

/// <summary>A change of one sd must be found in the same place, whatever huge values lie beside it.</summary>
public sealed class PrecisionTests
{
    private const int Rows = 600, Huge = 100;

    public static TheoryData<string, int, double> Disturbances => new()
    {
        { "offset", 1, 1e9 }, { "jump", 1, 1e9 }, { "spike", 1, 1e9 }, { "offset", 3, 1e9 }, { "jump", 3, 1e9 },
            { "spike", 3, 1e9 },
        { "spike", 1, 1e90 }, { "spike", 3, 1e40 }, { "jump", 3, 1e4 },
    };

    [Theory]
    [MemberData(nameof(Disturbances))]
    public void A_small_change_is_found_beside_a_huge_one(string kind, int minLength, double size)
    {
        double[] clean = Step();
        var options = new SegmenterOptions { Sigma = [1], MinLength = minLength, Penalty = 15 };
        int expected = Assert.Single(Segmenter.Segment(Series.FromColumns(clean), options).ChangePoints);
        PreparedSeries series = Segmenter.Prepare(
            Series.FromColumns(Draws.Column(Rows, row =>
                clean[row] + (kind == "offset" || (kind == "jump" ? row < Huge : row == Huge) ? size : 0))),
            options);
        int changes = kind switch { "offset" => 1, "jump" => 2, _ => 3 };

        foreach (Method method in new[] { Method.Auto, Method.Op, Method.Pelt, Method.Fpop, Method.GeomFpop(),
            Method.GeomFpop(Shape.Sphere) })
        {
            foreach (Segmentation found in new[] { series.Segment(15, method), series.SegmentWithChanges(changes, method) })
                Assert.Equal((method, changes, expected), (method, found.ChangePoints.Count, found.ChangePoints[^1]));
        }
    }

    [Theory]
    [InlineData(Model.Poisson)]
    [InlineData(Model.NegativeBinomial)]
    public void Counts_of_a_billion_change_where_their_gaussian_limit_does(Model model)
    {
        double sd = Math.Sqrt(model == Model.Poisson ? 1e9 : 2e9);
        var counts = Series.FromColumns([.. Step().Select(value => Math.Round(1e9 + sd * value))]);

        Segmentation found = Segmenter.Segment(counts, new() { Models = [model], Dispersion = [1e9] });
        Segmentation limit = Segmenter.Segment(counts, new() { Sigma = [sd] });

        Assert.Equal(Assert.Single(limit.ChangePoints), Assert.Single(found.ChangePoints));
        Assert.Equal(limit.Cost + Rows * Math.Log(2 * Math.PI * sd * sd), found.Cost, 0.1);
    }

    [Fact]
    public void Tiny_values_with_a_tiny_penalty_change_where_plain_ones_do() => Assert.Equal(
        Segmenter.Segment(Series.FromColumns(Step()), new() { Sigma = [1], Penalty = 9 }).ChangePoints,
        Segmenter.Segment(Series.FromColumns([.. Step().Select(y => y * 1e-9)]), new() { Sigma = [1], Penalty = 9e-18 })
            .ChangePoints);

    [Fact]
    public void A_range_that_cannot_be_resolved_is_refused()
    {
        Series series = Series.FromColumns(Step()).WithWeights(Draws.Column(Rows, row => row % 2 == 0 ? 1e-40 : 1));

        Assert.Contains("orders of magnitude", Assert.Throws<SeriesException>(() => Segmenter.Segment(series)).Message);
    }

    private static double[] Step()
    {
        var random = new Random(3);
        return Draws.Column(Rows, row => (row < 350 ? 0 : 1) + random.Normal());
    }
}
