using GeomFpop.Formats;

namespace GeomFpop.Jobs.Tests.Tuning;

public class LabelTableTests
{
    private static readonly LabelTable Table = new("labels.tsv", ["profile.id", "chromosome", "min", "max", "annotation", "fold"],
        null);

    [Theory]
    [InlineData("normal|0|No change|0breakpoints|none", 0, 0)]
    [InlineData("1breakpoint|1|exactly one|one change", 1, 1)]
    [InlineData("breakpoint|1+|>0breakpoints|>=1|at least one", 1, int.MaxValue)]
    public void Each_kind_of_label_has_its_usual_spellings(string spellings, int least, int most) => Assert.All(
        spellings.Split('|'),
        text => Assert.Equal(new Label(new("4", "X"), 10, 2e6, least, most, 7),
            Table.Parse(7, ["4", "X", "10", "2e6", text, "1"])));

    [Theory]
    [InlineData("4,X,10,20,2", "line 7, column 'annotation': '2' is no label")]
    [InlineData("4,X,10,20", "line 7, column 'annotation': '' is no label")]
    [InlineData("4,X,1O,20,0", "line 7, column 'min': '1O' is no position")]
    [InlineData("4,X,01/02/2024,20,0", "'01/02/2024' is no position")]
    [InlineData("4,X,30,20,0", "column 'max': '20' lies before")]
    [InlineData(",X,10,20,0", "column 'profile.id'")]
    public void A_bad_cell_is_named(string row, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Table.Parse(7, row.Split(','))).Message);

    [Fact]
    public void Labels_for_one_input_need_no_sample_and_may_use_dates()
    {
        Label label = new LabelTable("labels.csv", ["from", "to", "label"], "sales")
            .Parse(2, ["1970-01-02", "1970-01-03T12:00", "1"]);
        Assert.Equal(new Label(new("sales", null), 86_400_000, 216_000_000, 1, 1, 2), label);
    }

    [Fact]
    public void A_missing_column_is_named_with_those_that_are_there() => Assert.Contains(
        "no column 'sample' among from, to, label",
        Assert.Throws<InputException>(() => new LabelTable("labels.csv", ["from", "to", "label"], null)).Message);
}
