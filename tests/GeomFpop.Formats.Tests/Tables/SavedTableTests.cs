using System.Text;
using GeomFpop.Formats.Tests.Support;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tests.Tables;

/// <summary>However a table was saved, it reads as the clean file does.</summary>
public class SavedTableTests
{
    private const string Clean = "sample,pos,depth\nZoë,1000,-0.5\nZoë,2000,NA\nZoë,100000,1234.5\n";
    private const string Expected = "Zoë @1000,2000,100000 depth=-0.5,NaN,1234.5";

    [Theory]
    [InlineData(Clean)]
    [InlineData("\ufeff" + Clean)]
    [InlineData("sample,pos,depth\r\nZoë,1000,-0.5\r\nZoë,2000,\r\nZoë,100000,1234.5")]
    [InlineData("sample,pos,depth\rZoë,1000,-0.5\rZoë,2000,nan\r\nZoë,100000,1234.5\n\x1a")]
    [InlineData("sample\tpos\tdepth\nZoë\t1e3\t-5E-1\nZoë\t2000.0\t.\nZoë\t1e+05\t+1234.5\n")]
    [InlineData("sep=;\nsample;pos;depth\nZoë;1.000;-0,5\nZoë;2.000;#N/A\nZoë;100.000;1.234,5\n")]
    [InlineData("sample;pos;depth\nZoë;1 000;\u22120,5\nZoë;2\u00a0000;n/a\nZoë;100\u202f000;1 234,5\n")]
    [InlineData("sample|pos|depth\nZoë|1'000|(0.5)\nZoë|2'000|NULL\nZoë|100'000|1'234.5\n")]
    [InlineData("sample\tpos\tdepth\nZoë\t1,000\t.5-\nZoë\t2,000\t-\nZoë\t1,00,000\t1,234.5\n")]
    [InlineData("  sample     pos   depth\n     Zoë    1000    -0.5\n     Zoë    2000      NA \n     Zoë  100000  1234.5\n")]
    [InlineData("\"sample\",\"pos\",\"depth\"\n\"Zoë\",\"1000\",\"-0,5\"\n\"Zoë\",\"2000\",\"\"\n"
        + "\"Zoë\",\"100000\",\"1234,5\"\n")]
    [InlineData(" Sample ID , POS.,depth \nZoë, 1000, -0.5\n Zoë , 2000, \n\"Zoë\", 100000, \"1234.5\" \n")]
    [InlineData("Run 7 of 2024\nRows,3\n\n" + Clean)]
    [InlineData("Depth report,,\n,,\nsample,pos,depth\n,bp,reads/kb\nZoë,1000,-0.5\n,,\n  "
        + "\nZoë,2000,NA\nZoë,100000,1234.5\n,,\n")]
    [InlineData("# made by hand, \"quickly\nsample,pos,depth\nZoë,1000,-0.5\n# a gap\nZoë,2000,NA\nZoë,100000,1234.5\n")]
    [InlineData("#sample,pos,depth\nZoë,1000,-0.5\nZoë,2000,NA\nZoë,100000,1234.5\n")]
    [InlineData("sample,pos,depth,\nZoë,1000,-0.5,\nZoë,2000,,\nZoë,100000,1234.5,\n")]
    [InlineData("sample,pos,depth\nZoë,1000,-0.5,\nZoë,2000,,\nZoë,100000,1234.5,\n")]
    [InlineData("\"sample\" \"pos\" \"depth\"\n\"1\" \"Zoë\" 1000 -0.5\n\"2\" \"Zoë\" 2000 NA\n\"3\" \"Zoë\" 1e+05 1234.5\n")]
    [InlineData(",sample,pos,depth\n0,Zoë,1000,-0.5\n1,Zoë,2000,\n2,Zoë,100000,1234.5\n")]
    [InlineData("Unnamed: 0,sample,pos,depth\n0,Zoë,1000,-0.5\n1,Zoë,2000,\n2,Zoë,100000,1234.5\n")]
    [InlineData("sample,pos,depth\nZoë,100000,1234.5\nZoë,2000,NA\nZoë,1000,-0.5\n")]
    [InlineData("sample,pos,depth\nZoë,1000,-0.5\nsample,pos,depth\nZoë,2000,NA\nZoë,100000,1234.5\n")]
    [InlineData("sample,pos,depth,remark\nZoë,1000,-0.5,\"a, \"\"b\"\"\nc\"\nZoë,2000,NA,5\" disk\nZoë,100000,1234.5,x;y\n")]
    [InlineData("sample\tpos\tdepth\tremark\nZoë\t1000\t-0.5\nZoë\t2000\tNA\tlost\nZoë\t100000\t1234.5\n")]
    [InlineData(Clean + "Total,103000,1234\n")]
    [InlineData(Clean + "Average,34333,617\n")]
    public void Every_spelling_gives_the_same_series(string text) => Assert.Equal(Expected, Read.Text(text).Dump);

    [Theory]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Encodings_are_found(string name, bool marked)
    {
        Encoding encoding = TextEncodings.Named(name)!;
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)];
        Assert.Equal(Expected, Read.Bytes(bytes).Dump);
        Assert.Equal(Expected, Read.Bytes(Read.Gzip(bytes)).Dump);
    }

    [Fact]
    public void A_guessed_code_page_is_said_and_can_be_overridden()
    {
        byte[] bytes = TextEncodings.Named("cp1251")!.GetBytes("sample,y\nЖук,1\nЖук,2\n");
        Assert.Contains("--encoding", Read.Bytes(bytes).Remarks);
        Assert.Equal("Жук y=1,2", Read.Bytes(bytes, new() { Encoding = "cp1251" }).Dump);
    }

    [Theory]
    [InlineData("1.5\n2.5\n", "f column 1=1.5,2.5")]
    [InlineData("7\n", "f column 1=7")]
    [InlineData("NA\n2\n3\n", "f column 1=NaN,2,3")]
    [InlineData("y\nNA\nNA\n3\n", "f y=NaN,NaN,3")]
    [InlineData("y\n#N/A\n2\n\"\"\n3\n", "f y=NaN,2,NaN,3")]
    [InlineData("y\n1,5\n2\n7,25\n", "f y=1.5,2,7.25")]
    [InlineData("y\n4,5\n1,5\n7,25\n", "f y=4.5,1.5,7.25")]
    [InlineData("Nile flow\n1 120\n963\n", "f Nile flow=1120,963")]
    [InlineData("Waves at the buoy in 2005\nheight\n(m)\n1.5\n2\n", "f height=1.5,2")]
    [InlineData("wave height\nm\n1.5\n2\n", "f wave height=1.5,2")]
    [InlineData("\"x\"\n\"1\" 0.5\n\"2\" 0.25\n", "f x=0.5,0.25")]
    [InlineData("x\n1,5\n2,7\n3,4\n", "f x=5,7,4")]
    [InlineData("a b\n1 234\n2 345\n", "f a=1,2 b=234,345")]
    [InlineData("# a b\n1.0e+00 2.0e+00\n3.0e+00 4.0e+00\n", "f a=1,3 b=2,4")]
    [InlineData("\t# c\n1\t2\n", "f column 1=1 column 2=2")]
    [InlineData("1,2\n,4\n5,6\n", "f column 1=1,NaN,5 column 2=2,4,6")]
    [InlineData("A title\n1,2,3\n4,5,6\n", "f column 1=1,4 column 2=2,5 column 3=3,6")]
    [InlineData(",0,1\n0,5,6\n1,7,8\n", "f 0=5,7 1=6,8")]
    [InlineData("chrom,pos,101,102\n1,5,1,2\n1,6,3,4\n", "f/1 @5,6 101=1,3 102=2,4")]
    [InlineData("y,y\n1,2\n3,4\n", "f y=1,3 y (2)=2,4")]
    [InlineData("Time (s),y\n0.5,1\n1.5,2\n", "f @0.5,1.5 y=1,2")]
    [InlineData("when y\n2024-01-31 10:00:00 1\n2024-01-31 09:00:00 2\n", "f @2024-01-31T09:00:00,2024-01-31T10:00:00 y=2,1")]
    [InlineData("series,pos,y\nA,1,1\nTotal,1,3\nA,2,2\nTotal,2,4\n", "A @1,2 y=1,2 | Total @1,2 y=3,4")]
    public void Headers_are_told_from_titles_and_data(string text, string expected) =>
        Assert.Equal(expected, Read.Text(text).Dump);

    [Theory]
    [InlineData("2024-01-31", "2024-02-01")]
    [InlineData("2024/1/31", "2024/2/1")]
    [InlineData("31/01/2024", "01/02/2024")]
    [InlineData("1/31/24", "2/1/24")]
    [InlineData("31.01.2024", "01.02.2024")]
    [InlineData("31-Jan-24", "01-Feb-24")]
    [InlineData("\"Wednesday, January 31, 2024\"", "\"Feb 1st, 2024\"")]
    [InlineData("2024-01-31T01:00:00+01:00", "2024-02-01 00:00:00Z")]
    [InlineData("1/31/2024 12:00 AM", "2/1/2024 12:00:00 am")]
    public void Dates_are_positions_in_either_direction(string first, string second)
    {
        const string Days = "f @2024-01-31,2024-02-01 y=1,2";
        Assert.Equal(Days, Read.Text($"date,y\n{first},1\n{second},2\n").Dump);
        Assert.Equal(Days, Read.Text($",y\n{second},2\n{first},1\n").Dump);
    }

    [Theory]
    [InlineData("2024-01,1\n2024-02,2", "2024-01-01,2024-02-01")]
    [InlineData("2024 Q1,1\n2024 Q2,2", "2024-01-01,2024-04-01")]
    [InlineData("9:05,1\n1:30:00.5 PM,2", "09:05:00,13:30:00.5")]
    [InlineData("00:59.5,1\n61:00.0,2", "00:00:59.5,01:01:00")]
    public void Months_quarters_and_clock_times_are_positions(string rows, string positions) =>
        Assert.Equal($"f @{positions} y=1,2", Read.Text($"time,y\n{rows}\n").Dump);

    [Theory]
    [InlineData("Date,Time,y\n31/01/2024,11:00,2\n31/01/2024,10:00,1\n")]
    [InlineData("time,y,date\n11:00 AM,2,2024-01-31\n10:00 AM,1,2024-01-31\n")]
    [InlineData("2024-01-31 11:00:00 2\n2024-01-31 10:00:00 1\n")]
    public void A_date_and_a_time_in_two_columns_make_one_position(string text) =>
        Assert.Matches("^f @2024-01-31T10:00:00,2024-01-31T11:00:00 [^=]+=1,2$", Read.Text(text).Dump);

    [Fact]
    public void An_end_may_show_the_order_in_dates() =>
        Assert.Equal("f @2024-02-01 ..2024-02-15 y=1", Read.Text("start,end,y\n01/02/2024,15/02/2024,1\n").Dump);

    [Fact]
    public void Ambiguous_dates_need_the_option()
    {
        const string Text = "date,y\n03/04/2024,1\n05/04/2024,2\n";
        Assert.Matches("line 2, column 'date'.*'03/04/2024'.*--date-order dmy or --date-order mdy", Read.Refusal(Text));
        Assert.Equal("f @2024-03-04,2024-05-04 y=1,2", Read.Text(Text, new() { DateOrder = DateOrder.Mdy }).Dump);
    }

    [Theory]
    [InlineData("x\ty\n1\t1,234\n2\t5\n", 1234, 1.234)]
    [InlineData("x;y\n1;1.234\n2;5\n", 1.234, 1234)]
    [InlineData("y\n1,234\n963\n", 1234, 1.234)]
    public void Ambiguous_marks_need_the_option(string text, double withPoint, double withComma)
    {
        Assert.Matches("line 2, column 'y'.*ambiguous.*--decimal", Read.Refusal(text));
        Assert.Equal(withPoint, Read.Text(text, new() { Decimal = DecimalMark.Point }).Series.Values[^1].Span[0]);
        Assert.Equal(withComma, Read.Text(text, new() { Decimal = DecimalMark.Comma }).Series.Values[^1].Span[0]);
    }

    [Theory]
    [InlineData("Title\n\ny\n1\n2\n", "line 1 was passed over above the header: 'Title'")]
    [InlineData("a,b\nmV,mV\n1,2\n3,4\n", "line 2 was passed over below the header")]
    [InlineData("y\n1\n\n2\n", "rows that are empty were left out (1, from line 3)")]
    [InlineData("pos,y\n1,1\nNA,2\n3,3\n", "rows without a position were left out (1, from line 3)")]
    [InlineData("sample,y\na,1\n#2,2\na,3\n", "rows that start with # were left out (1, from line 3)")]
    [InlineData("pos,y\n2,1\n1,2\n", "sorted by 'pos'")]
    [InlineData("y,share\n1,5%\n2,7%\n", "column 'share' was left out")]
    [InlineData("y,z\n1,NA\n2,NA\n", "no value at all were left out: z")]
    [InlineData("y\n-\n1\n2\n", "line 2 was read as missing")]
    [InlineData("chr,pos,y\n1,194.979,0.5\n", "'194.979' were read as fractions")]
    [InlineData("1,2,3,4,5\n", "transpose")]
    [InlineData("y\n1\n2", "no line end")]
    [InlineData("metal,year,y\ntin,1,1\ntin,2,1\nzinc,1,2\nzinc,2,2\n", "--sample (metal?)")]
    [InlineData("0\n1.5\n2.5\n0.5\n1.5\n0.5\n", "--header yes")]
    [InlineData("time,y\n23:58,1\n23:59,1\n00:00,5\n", "goes back at line 4")]
    [InlineData("month,y\nJan,1\nFeb,1\nTotal,2\nAverage,1\n", "line 4 looks like a row of totals")]
    [InlineData("track type=bedGraph\n1 0 9 1\n1 9 19 1\ntrack type=bedGraph\n1 5 15 5\n", "several tracks")]
    public void Nothing_is_left_out_in_silence(string text, string remark) => Assert.Contains(remark, Read.Text(text).Remarks);

    [Fact]
    public void A_clean_file_gets_one_line_of_roles_and_no_other() =>
        Assert.Equal("CSV; sample: sample; position: pos; values: depth", Assert.Single(Read.Text(Clean).Notes).Text);

    [Fact]
    public void Options_override_what_would_be_found()
    {
        Assert.Equal("f 2020=1 2021=2", Read.Text("2020,2021\n1,2\n", new() { Header = true }).Dump);
        Assert.Equal("f a=1 b=2", Read.Text("7,8\n9,9\na,b\n1,2\n", new() { Skip = 2 }).Dump);
        Assert.Equal("f column 1=1.5,2.5", Read.Text("1,5\n2,5\n", new() { Decimal = DecimalMark.Comma }).Dump);
        Assert.Equal("f column 1=1234", Read.Text("1 234\n", new() { Delimiter = Delimiter.Tab }).Dump);
    }

    [Theory]
    [InlineData("#pos,depth\n10,1\n20,2\n", null)]
    [InlineData("# made by a tool\n# pos\tdepth\n10\t1\n20\t2\n", null)]
    [InlineData("A title\n#pos,depth\n10,1\n20,2\n", 1)]
    public void Saying_that_there_is_a_header_keeps_one_in_a_comment(string text, int? skip) =>
        Assert.Equal(Read.Text("pos,depth\n10,1\n20,2\n").Dump, Read.Text(text, new() { Header = true, Skip = skip }).Dump);

    [Fact]
    public void A_header_of_numbers_can_be_chosen_over_a_comment()
    {
        const string Top = "# sales, in euros\n2020,2021\n";
        Assert.Contains(
            Read.Text(Top + "1,2\n", new() { Header = true }).Notes,
            note => note.Text.EndsWith("add --skip 1.", StringComparison.Ordinal));
        Assert.Equal("f 2020=1 2021=2", Read.Text(Top + "1,2\n", new() { Header = true, Skip = 1 }).Dump);

        string fractions = string.Concat(Enumerable.Repeat("1.5,2.5\n", 6));
        Assert.StartsWith("f 2020=1.5,", Read.Text(Top + fractions, new() { Header = true }).Dump);
    }
}
