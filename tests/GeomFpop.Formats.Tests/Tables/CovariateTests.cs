using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tests.Support;

namespace GeomFpop.Formats.Tests.Tables;

/// <summary>Covariates and trials are read beside the values, and stay with their rows.</summary>
public class CovariateTests
{
    private const string Table = "x1,pos,a,m,x2,b,w\n0.5,2,1,10,NA,3,1\n-1,1,2,,7,4,2\n";

    [Theory]
    [InlineData("x2, X1", "m", "~x2=7,NaN ~x1=-1,0.5")]
    [InlineData("1,5", "4", "~x1=-1,0.5 ~x2=7,NaN")]
    [InlineData("x*", "M", "~x1=-1,0.5 ~x2=7,NaN")]
    public void They_are_not_values_and_are_sorted_with_their_rows(string covariates, string trials, string expected) =>
        Assert.Equal(
            $"f @1,2 a=2,1 b=4,3 *2,1 /NaN,10 {expected}",
            Read.Text(Table, new() { Covariates = covariates, Trials = trials, Weights = "w" }).Dump);

    [Fact]
    public void Columns_that_are_taken_separately_share_them() => Assert.Equal(
        "a @1,2 a=2,1 /NaN,10 ~x1=-1,0.5 | b @1,2 b=4,3 /NaN,10 ~x1=-1,0.5",
        Read.Text(Table, new() { Covariates = "x1", Trials = "m", Values = "a,b", Separately = true }).Dump);

    [Fact]
    public void A_glob_or_a_format_that_gives_values_leaves_them_out()
    {
        Assert.Equal("f @1,2 x2=7,NaN ~x1=-1,0.5", Read.Text(Table, new() { Covariates = "x1", Values = "x*" }).Dump);
        SampleSeries bins = Read.Text("chr1\t0\t10\t3\t8\nchr1\t10\t20\t4\t9\n", new() { Trials = "5" }, "f.bedGraph").Series;
        Assert.Equal([3, 4], Assert.Single(bins.Values).ToArray());
        Assert.Equal([8, 9], bins.Trials!);
    }

    [Fact]
    public void The_roles_name_them() => Assert.Equal(
        "CSV; position: pos; trials: m; covariates: x1, x2; values: a, b, w",
        Read.Text(Table, new() { Covariates = "x1,x2", Trials = "m" }).Notes[0].Text);

    [Fact]
    public void They_keep_their_rows_in_a_table_that_is_too_large_for_memory()
    {
        // Two samples take turns, newest first, and the store holds 2^21 numbers.
        const int Rows = 600_000;
        string text = "sample,pos,y,m,x\n" + Read.Lines(Rows, i => $"s{i % 2},{Rows - i},1,{2 * (Rows - i)},{i - Rows}");

        List<Sample> samples = Read.Text(text, new() { Covariates = "x", Trials = "m" }).Samples;

        Assert.Equal([Rows / 2, Rows / 2], samples.Select(sample => sample.Series[0].Length));
        foreach (SampleSeries series in samples.Select(sample => sample.Series[0]))
        {
            Assert.True(series.Positions!.Select(position => 2 * position).SequenceEqual(series.Trials!));
            Assert.True(series.Positions!.Select(position => -position).SequenceEqual(series.Covariates[0]));
        }
    }

    [Fact]
    public async Task Binary_tables_have_them_too()
    {
        byte[] array = BinaryFiles.Npy("|u1", "(2, 3)", [9, 2, 3, 1, 5, 6]);
        byte[] book = BinaryFiles.Workbook(("S", [["y", "m", "x"], [1, 4, "#N/A"], [2, 5, 0.5]]));

        Assert.Equal("f column 2=2,5 /3,6 ~column 1=9,1", Read.Bytes(array, new() { Covariates = "1", Trials = "3" }).Dump);
        Assert.Equal("f y=1,2 /4,5 ~x=NaN,0.5", Read.Bytes(book, new() { Covariates = "x", Trials = "m" }).Dump);
        Assert.StartsWith(
            "tin @2024-03-01,2024-03-02 stock=1.234,2.468 ~price=NaN,1.25 |",
            Read.Bytes(await BinaryFiles.ParquetPanel(), new() { Covariates = "price" }).Dump);
    }

    [Fact]
    public void A_bad_cell_fails_its_series_and_names_the_option()
    {
        const string Text = "y,x\n1,2\n3,high\n";

        Assert.Matches("line 3, column 'x': 'high'.*--covariates", Read.Text(Text, new() { Covariates = "x" }).Failure);
        Assert.Matches("line 3, column 'x': 'high'.*--trials", Read.Text(Text, new() { Trials = "x" }).Failure);
    }

    [Fact]
    public void A_column_that_is_absent_or_has_another_role_is_refused()
    {
        Assert.Contains("--covariates names 'z', but there is no such", Read.Refusal(Table, new() { Covariates = "x1,z" }));
        ReadOptions[] clashes =
        [
            new() { Covariates = "x1", Values = "a,x1" },
            new() { Covariates = "x*", Trials = "x2" },
            new() { Covariates = "pos", Position = "2" },
            new() { Trials = "w", Weights = "w" },
        ];
        Assert.All(clashes, options => Assert.Contains("A column has one role", Read.Refusal(Table, options)));
    }

    [Fact]
    public void A_track_has_no_column_for_them()
    {
        Assert.Contains("no column for --trials", Read.Refusal("fixedStep chrom=chr1 start=1\n1\n", new() { Trials = "2" }));
        Assert.Contains(
            "no column for --covariates", Read.Refusal(BinaryFiles.BigWig(compressed: true), new() { Covariates = "x" }));
    }
}
