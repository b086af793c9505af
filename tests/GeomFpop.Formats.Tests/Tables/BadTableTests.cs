using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Tests.Support;

namespace GeomFpop.Formats.Tests.Tables;

public class BadTableTests
{
    [Theory]
    [InlineData("y\n1\n2o\n3\n", "f.txt, line 3, column 'y': '2o' is not a number")]
    [InlineData("y\n2o\n1\n3\n", "line 2, column 'y': '2o'")]
    [InlineData("sample,y\ns,ERR\ns,1\ns,2\n", "line 2, column 'y': 'ERR'")]
    [InlineData("date,time,y\n2024-01-31,10:00,1\n2024-01-31,,2\n", "line 3, column 'time': '' is not a time of day")]
    [InlineData("y\nabout 2\n1\n3\n", "line 2, column 'y': 'about 2'")]
    [InlineData("1,about 25\n1,2\n3,4\n", "line 1, column 'column 2': 'about 25'")]
    [InlineData("# c\n\ny\n1\n-Inf\n", "line 5, column 'y': '-Inf' is infinite")]
    [InlineData("y\n1\n1e999\n", "'1e999' is infinite")]
    [InlineData("y\n1\n#DIV/0!\n3\n", "line 3, column 'y': '#DIV/0!'")]
    [InlineData("x\ty\n1\t0.5\n1\t0.25\n1\t0,5\n", "'0,5' does not have the decimal mark of the other cells")]
    [InlineData("pos,y\n1,1\nx1,2\n3,3\n", "line 3, column 'pos': 'x1' is not a position")]
    [InlineData("date,y\n2024-02-28,1\n2024-02-30,2\n", "line 3, column 'date': '2024-02-30'")]
    [InlineData("start,end,y\n5,4,1\n", "line 2, column 'end': the row ends before it starts")]
    [InlineData("sample,y\na,1\na,2\n,3\n", "line 4, column 'sample': the sample is empty")]
    [InlineData("y,r\n1,\"a\nb\"\n\u001b[2J,c\n3,d\n", @"line 4, column 'y': '\u001b[2J'")]
    public void A_bad_cell_is_named(string text, string message) => Assert.Contains(message, Read.Text(text).Failure);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("\n \n# only a comment\n", "empty")]
    [InlineData("a,b\n", "empty below 'a b'")]
    [InlineData("pos,y\nNA,1\n", "no rows of data")]
    [InlineData("name\nann\nbob\n", "line 2, column 'name': 'ann' is not a number")]
    [InlineData("a,b\n1,2\n3\n4,5\n", "line 3: the row has 1 cell where the table has 2")]
    [InlineData("a,b\n1,2\n3,4,5\n6,7\n", "line 3: the row has 3 cells where the table has 2")]
    [InlineData("a,b\n1,5,2,5\n3,5,4,5\n", "line 2: the row has 4 cells, but the line above names 2 columns")]
    [InlineData("sample,pos,y\na,1,2\na,2,2\na,3", "line 4: the file ends after 2 of a row's 3 cells")]
    [InlineData("a,b\n1,2\n3,\"4\n5,6\n", "line 3: a quote opens here")]
    [InlineData("y\n1\n\0\0\0", "line 3: there is a NUL byte")]
    [InlineData("ID\tchrom\tloc.start\tloc.end\tnum.mark\tseg.mean\na\t1\t1\t9\t3\t0.5\n", "a result and not an input")]
    [InlineData("sample,start,end,first_row,last_row,count,mean,gain\na,1,9,1,9,9,0.5,\n", "a result and not an input")]
    [InlineData("{\"a\":[1,2,3]}\n", "it is JSON")]
    [InlineData("##fileformat=VCFv4.2\n", "has no #CHROM line")]
    public void A_bad_file_is_refused(string text, string message) => Assert.Contains(message, Read.Refusal(text));

    [Fact]
    public void A_bad_series_fails_alone()
    {
        Assert.Equal("a/2 y=3 | a/1 failed | b/1 y=4", Read.Text("sample,chr,y\na,1,1\na,1,x\na,2,3\nb,1,4\n").Dump);
        Assert.Equal("a failed | b y=3,4", Read.Text("sample,y\na,1\na,2,9\nb,3\nb,4\n").Dump);
        Assert.Equal("a a=1,3,5 | b failed", Read.Text("a,b\n1,2\n3,x\n5,6\n", new() { Separately = true }).Dump);
    }

    [Fact]
    public void Options_that_do_not_fit_say_what_would()
    {
        const string Text = "depth,gc\n1,2\n";
        Assert.Contains("--values names 'dept', but there is no such column. The columns are: depth, gc.",
            Read.Refusal(Text, new() { Values = "dept" }));
        Assert.Contains("A column has one role", Read.Refusal(Text, new() { Position = "gc", Weights = "gc" }));
        Assert.Contains("--position and --end", Read.Refusal(Text, new() { Weights = "width" }));
        Assert.Contains("a number from 1 to 2", Read.Refusal("1,2\n", new() { Position = "3" }));
        Assert.Contains("--input-format says Parquet", Read.Refusal(Text, new() { InputFormat = InputFormat.Parquet }));
    }

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        Assert.Contains("more than 100,000 columns", Read.Refusal(string.Join(',', Enumerable.Repeat(1, Limits.Columns + 1))));
        var endless = new InputSource("f", 0, () => new EndlessLine());
        Assert.Contains("line 1: the line is longer than 16 MiB",
            Assert.Throws<InputException>(() => SampleReader.Read(endless, new()).ToList()).Message);
    }

    [Fact]
    public void A_row_keeps_its_line_through_sorting() =>
        Assert.Equal("f.txt, line 5, column 'y'", Read.Text("pos,y\n3,1\n\n2,1\n1,1\n").Series.Locate(row: 0, column: 0));

    [Fact]
    public void Reading_can_be_cancelled() => Assert.Throws<OperationCanceledException>(
        () => SampleReader.Read(InputSource.FromBytes("f", [.. "1\n"u8]), new(), null, new(canceled: true)).ToList());

    private sealed class EndlessLine() : ForwardStream(FileAccess.Read)
    {
        public override int Read(Span<byte> buffer)
        {
            buffer.Fill((byte)'1');
            return buffer.Length;
        }
    }
}
