namespace GeomFpop.Engine.Tests.Api;

public sealed class BadInputTests
{
    [Theory]
    [InlineData(-1, Model.Poisson, "Row 2, column 1: The count -1 is negative.")]
    [InlineData(-0.5, Model.NegativeBinomial, "Row 2, column 1: The count -0.5 is negative.")]
    [InlineData(double.PositiveInfinity, Model.Gaussian, "Row 2, column 1: The value Infinity is beyond 1e100")]
    [InlineData(-1e200, Model.Gaussian, "Row 2, column 1: The value -1E+200 is beyond 1e100")]
    public void A_bad_value_is_named_by_its_place(double value, Model model, string message) => Assert.StartsWith(
        message, Refusal(Series.FromColumns([double.NaN, 1, 2, 3], [double.NaN, 1, value, 3]), new() { Models = [model] })
            .Message);

    [Theory]
    [InlineData(-2, "is negative")]
    [InlineData(double.NaN, "is missing")]
    [InlineData(double.PositiveInfinity, "is out of range")]
    public void A_bad_weight_is_named_by_its_row(double weight, string problem)
    {
        SeriesException refusal = Refusal(Series.FromColumns([1, 2, 3]).WithWeights(new[] { 1, weight, 1 }), new());

        Assert.Equal((1, true), (refusal.Row, refusal.InWeights));
        Assert.Contains(problem, refusal.Problem);
    }

    [Fact]
    public void Options_that_do_not_fit_the_columns_are_refused()
    {
        var three = Series.FromColumns([1, 2], [1, 2], [1, 2]);

        Assert.Contains("2 sigma values for 3 columns", Refusal(three, new() { Sigma = [1, 2] }).Message);
        Assert.Contains("2 models for 3 columns", Refusal(three, new() { Models = [Model.Poisson, Model.Gaussian] }).Message);
        Assert.Contains("fpop takes one column", Refusal(three, new() { Method = Method.Fpop }).Message);
        Assert.Contains("1e100 times the noise", Refusal(three, new() { Sigma = [1e-200] }).Message);
    }

    [Fact]
    public void Arguments_that_no_series_could_suit_are_refused()
    {
        var series = Series.FromColumns([1, 2]);

        Assert.Throws<ArgumentException>(() => Series.FromColumns([1, 2], [1]));
        Assert.Throws<ArgumentException>(() => series.WithWeights(new double[3]));
        Assert.Throws<ArgumentException>(() => Segmenter.Segment(series, new() { Sigma = [0] }));
        Assert.Throws<ArgumentException>(() => Segmenter.Segment(series, new() { MinLength = 0 }));
        Assert.Throws<ArgumentOutOfRangeException>(() => new Penalty(double.NaN));
    }

    [Fact]
    public void Too_many_changes_are_refused_with_the_most_that_fit() => Assert.EndsWith(
        "but the series has 7. Ask for at most 2.",
        Assert.Throws<SeriesException>(
            () => Segmenter.Prepare(Series.FromColumns(new double[7]), new() { MinLength = 2 }).SegmentWithChanges(3)).Message);

    [Theory]
    [InlineData("bic", 27.631021115928547)]
    [InlineData(" 0.5BIC", 13.815510557964274)]
    [InlineData("3logn", 20.72326583694641)]
    [InlineData("0.003n", 3)]
    [InlineData("1e2", 100)]
    public void A_penalty_reads_back_from_its_text(string text, double forThousandRowsAndTwoColumns)
    {
        Penalty penalty = Penalty.Parse(text);

        Assert.Equal(forThousandRowsAndTwoColumns, penalty.Resolve(1000, 2), 1e-12);
        Assert.Equal(penalty, Penalty.Parse(penalty.ToString()));
    }

    [Theory]
    [InlineData("")]
    [InlineData("0")]
    [InlineData("-3bic")]
    [InlineData("1,5")]
    [InlineData("nan")]
    [InlineData("aic")]
    public void Other_text_is_no_penalty(string text) => Assert.Throws<FormatException>(() => Penalty.Parse(text));

    [Fact]
    public void Every_method_reads_back_from_its_name()
    {
        Assert.Equal(22, Method.All(1).Select(method => method.ToString()).Distinct().Count());
        Assert.All(Method.All(1), method => Assert.Equal(method, Method.Parse(method.ToString())));
        Assert.Throws<FormatException>(() => Method.Parse("geomfpop-r:empty/last"));
    }

    private static SeriesException Refusal(Series series, SegmenterOptions options) =>
        Assert.Throws<SeriesException>(() => Segmenter.Segment(series, options));
}
