using GeomFpop.Formats;
using GeomFpop.Pipeline.Tests.Support;
using GeomFpop.Pipeline.Tuning;

namespace GeomFpop.Pipeline.Tests.Tuning;

public class LabelTableTests
{
    private const string Header = "profile.id,chromosome,min,max,annotation,fold\n";

    [Theory]
    [InlineData("normal|0|0.0|No change|0breakpoints|none", 0, 0)]
    [InlineData("1breakpoint|1|1.0|exactly one|one change", 1, 1)]
    [InlineData("breakpoint|1+|>0breakpoints|>=1|at least one", 1, int.MaxValue)]
    public void Each_kind_of_label_has_its_usual_spellings(string spellings, int least, int most) => Assert.All(
        spellings.Split('|'),
        text => Assert.Equal([new Label(new("4", "X"), 10, 2e6, least, most, 2)], Read($"{Header}4,X,10,2e6,{text},1\n")));

    [Theory]
    [InlineData("# c\n#Sample ID\tStart (bp)\tEnd (bp)\tLabel\n007\t1,000\t2,000,000\t1\n")]
    [InlineData("My labels\nsample;from;to;changes\n007;1.000;2.000.000;1\n\n")]
    [InlineData("\nsample;from;to;changes\n\"007\";1000,0;2 000 000;1;\n")]
    public void Labels_may_be_saved_in_any_way_that_data_may(string text) =>
        Assert.Equal([new Label(new("007", null), 1000, 2e6, 1, 1, 3)], Read(text));

    [Theory]
    [InlineData("4,X,10,20,2", "line 3, column 'annotation': '2' is no label")]
    [InlineData("4,X,10,20", "line 3, column 'annotation': '' is no label")]
    [InlineData("4,X,1O,20,0", "line 3, column 'min': '1O' is no position")]
    [InlineData("4,X,01/02/2024,20,0", "'01/02/2024' is no position")]
    [InlineData("4,X,30,20,0", "column 'max': '20' lies before")]
    [InlineData(",X,10,20,0", "column 'profile.id'")]
    [InlineData("4,X,10,20,0,1,1", "line 3: the row has 7 cells")]
    public void A_bad_cell_is_named(string row, string message) =>
        Assert.Contains(message, Refusal($"{Header}4,X,1,2,0,1\n{row}\n4,X,3,4,0,1\n"));

    [Fact]
    public void An_ambiguous_position_needs_the_option()
    {
        const string Text = "sample;from;to;changes\na;1.000;60.000;0\n";
        Assert.Contains("--decimal", Refusal(Text));
        Assert.Equal(60_000, Read(Text, options: new() { Decimal = DecimalMark.Comma })[0].To);
    }

    [Theory]
    [InlineData("1970-01-02,1970-01-13T12:00", 24, 300)]
    [InlineData("02/01/1970,13/01/1970", 24, 288)]
    [InlineData("9:00,1:30 PM", 9, 13.5)]
    public void Labels_for_one_input_need_no_sample_and_may_use_dates_and_times(string region, double from, double to) =>
        Assert.Equal(
            [new Label(new("sales", null), from * 3.6e6, to * 3.6e6, 1, 1, 2)], Read($"from,to,label\n{region},1\n", "sales"));

    [Fact]
    public void A_missing_column_is_named_with_those_that_are_there() =>
        Assert.Contains("no column 'sample' among from, to, label", Refusal("from,to,label\n1,2,0\n"));

    private static List<Label> Read(string text, string? onlySample = null, ReadOptions? options = null) =>
        LabelTable.Read(InMemoryRun.Input("labels.csv", text), onlySample, options ?? new());

    private static string Refusal(string text) => Assert.Throws<InputException>(() => Read(text)).Message;
}
