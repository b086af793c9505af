using GeomFpop.Formats.Tests.Support;

namespace GeomFpop.Formats.Tests.Tables;

public class RoleTests
{
    private const string Wide = "probe\tChrom\tkb\tt1\tt2\tn1\np\t1\t5\t1\t2\t3\nq\t1\t6\t4\t5\t6\n";

    [Fact]
    public void Series_come_in_order_of_first_appearance_and_are_sorted_stably() => Assert.Equal(
        "b/X @1,2,2 y=4,1,5 | b/01 @9 y=3 | NA/X @7 y=2",
        Read.Text("Profile.ID,chr,pos,y\nb,X,2,1\nNA,X,7,2\nb,01,9,3\nb,X,1,4\nb,X,2,5\n").Dump);

    [Fact]
    public void The_first_position_header_wins_and_the_others_are_not_values() =>
        Assert.Equal("f @1871,1872 y=5,6", Read.Text("index,year,time,y\n0,1,1871,5\n1,1,1872,6\n").Dump);

    [Fact]
    public void A_sample_column_that_differs_in_every_row_is_a_counter()
    {
        Assert.Equal(100, Read.Text("sample,y\n" + Read.Lines(100, i => $"{i},1")).Series.Length);
        Assert.Equal(100, Read.Text("sample,y\n" + Read.Lines(200, i => $"{i % 100},1")).Samples.Count);
        Assert.Equal(3, Read.Text("sample,y\n1,1\n2,1\n3,1\n", new() { Sample = "sample" }).Samples.Count);
    }

    [Theory]
    [InlineData("t*", "t1=1,4 t2=2,5")]
    [InlineData("N1, t1", "n1=3,6 t1=1,4")]
    [InlineData("5", "t2=2,5")]
    [InlineData("*", "t1=1,4 t2=2,5 n1=3,6")]
    public void Values_are_names_numbers_or_globs(string values, string expected) =>
        Assert.Equal($"f/1 @5,6 {expected}", Read.Text(Wide, new() { Position = "KB", Values = values }).Dump);

    [Fact]
    public void Separately_makes_a_sample_of_each_column()
    {
        Read read = Read.Text(Wide, new() { Position = "kb", Values = "t?", Separately = true });
        Assert.Equal("t1/1 @5,6 t1=1,4 | t2/1 @5,6 t2=2,5", read.Dump);
        Assert.Equal(2, read.Samples[0].Siblings);
        Assert.Equal("s:a a=1,3 | s:b b=2,4", Read.Text("sample,a,b\ns,1,2\ns,3,4\n", new() { Separately = true }).Dump);
    }

    [Fact]
    public void A_role_gives_way_to_an_option()
    {
        Assert.Equal("f y=1,2", Read.Text("pos,y\n9,1\n8,2\n", new() { Position = "none" }).Dump);
        Assert.Equal("f time=9,8", Read.Text("time\n9\n8\n", new() { Values = "time" }).Dump);
        Assert.Equal("f @1,2 y=1,2", Read.Text("start,end,kb,y\n1000,1500,1,1\n2000,2500,2,2\n", new() { Position = "kb" }).Dump);
    }

    [Theory]
    [InlineData("start,end,y\n1,10,5\n11,40,6\n", "10,30")]
    [InlineData("start,end,y\n0,10,5\n10,40,6\n", "10,30")]
    [InlineData("start,end,y\n0.5,1,5\n2,4,6\n", "0.5,2")]
    [InlineData("chromStart,chromEnd,y\n0,10,5\n20,50,6\n", "10,30")]
    public void Widths_follow_the_coordinates(string text, string widths) =>
        Assert.EndsWith($"*{widths}", Read.Text(text, new() { Weights = "width" }).Dump);

    [Fact]
    public void Weights_come_only_on_request()
    {
        Assert.Equal("f y=1,2 weight=3,4", Read.Text("y,weight\n1,3\n2,4\n").Dump);
        Assert.Equal("f y=1,2 *3,4", Read.Text("y,weight\n1,3\n2,4\n", new() { Weights = "weight" }).Dump);
        Assert.Contains("line 3, column 'w'", Read.Text("y,w\n1,3\n2,\n", new() { Weights = "w" }).Failure);
    }

    [Fact]
    public void A_rising_value_column_is_pointed_out() =>
        Assert.Contains("--position 'kb'", Read.Text("kb,y\n" + Read.Lines(20, i => $"{i * i},{i % 3}")).Remarks);

    [Fact]
    public void A_counter_beside_the_position_is_pointed_out() =>
        Assert.Contains("'n' only rises", Read.Text("n,pos,y\n" + Read.Lines(20, i => $"{i},{i * i},{i % 3}")).Remarks);

    [Fact]
    public void What_a_column_holds_is_decided_by_all_its_rows()
    {
        Read read = Read.Text("y,late,text,never,remark\n" + Read.Lines(500, i =>
            $"1,{(i < 400 ? "NA" : i)},{(i < 100 ? i : "word")},,{(i == 450 ? "look" : "")}"));
        Assert.Equal(["y", "late"], read.Samples[0].Columns);
        Assert.Equal(499, read.Series.Values[1].Span[499]);
        Assert.Contains("line 2, column 'z'", Read.Text("y,z\n" + Read.Lines(500, i => $"1,{(i < 100 ? "word" : i)}")).Failure);
    }

    [Fact]
    public void A_late_cell_settles_the_spelling_of_the_earlier_ones()
    {
        Assert.Equal(1234, Read.Text("x\ty\n" + Read.Lines(500, _ => "1\t1.234") + "1\t0,5\n").Series.Values[1].Span[0]);
        Assert.Equal(1.234, Read.Text("x\ty\n" + Read.Lines(500, _ => "1\t1,234") + "1\t0,5\n").Series.Values[1].Span[0]);
        Assert.Contains("line 502", Read.Refusal("x;y\n" + Read.Lines(500, _ => "1;999") + "1;1.234\n"));
        Read dated = Read.Text("date,y\n" + Read.Lines(500, _ => "01/02/2024,1") + "01/13/2024,1\n");
        Assert.StartsWith("f @2024-01-02,", dated.Dump);
    }
}
