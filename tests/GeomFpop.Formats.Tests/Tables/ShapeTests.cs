using GeomFpop.Formats.Tests.Support;

namespace GeomFpop.Formats.Tests.Tables;

public class ShapeTests
{
    private const string YearsAcross = "Country,Code,2000,2001,2002,2003\nA,a,1.5,2,3,4\nB,b,5,,7,8\n";

    [Theory]
    [InlineData("year,month,day,y\n2019,12,31,1\n2020,1,1,2\n", "2019-12-31,2020-01-01")]
    [InlineData("Day,Month,Year,Hour,y\n31,Dec,2019,23,1\n1,Jan,2020,0,2\n", "2019-12-31T23:00:00,2020-01-01T00:00:00")]
    [InlineData("year,month,y\n2019.0,December,1\n2020.0,January,2\n", "2019-12-01,2020-01-01")]
    [InlineData("year,quarter,y\n2019,4,1\n2020,1,2\n", "2019-10-01,2020-01-01")]
    [InlineData("year,week,y\n2019,52,1\n2020,1,2\n", "2019-12-23,2019-12-30")]
    [InlineData("YEAR,DOY,y\n2019,365,1\n2020,1,2\n", "2019-12-31,2020-01-01")]
    [InlineData("date,hour,y\n2019-12-31,23,1\n2019-12-31,24,2\n", "2019-12-31T23:00:00,2020-01-01T00:00:00")]
    [InlineData("date,year,month,day,y\n2019-12-31,2019,12,31,1\n2020-01-01,2020,1,1,2\n", "2019-12-31,2020-01-01")]
    [InlineData("YY,MM,DD,y\n99,12,31,1\n00,01,01,2\n", "1999-12-31,2000-01-01")]
    [InlineData("Year,y\n1999-00,1\n2000-01,2\n", "1999,2000")]
    [InlineData("Date,y\nDec-19,1\nJan-20,2\n", "2019-12-01,2020-01-01")]
    [InlineData("when,y\n19-Nov,1\n19-Dec,2\n", "2019-11-01,2019-12-01")]
    [InlineData("TIME,y\n2019M12,1\n2020-M01,2\n", "2019-12-01,2020-01-01")]
    [InlineData("week,y\n2019-W52,1\n2020W01,2\n", "2019-12-23,2019-12-30")]
    [InlineData("date,y\n31122019,1\n1012020,2\n", "2019-12-31,2020-01-01")]
    [InlineData("date,y\n20191231,1\n20200101,2\n", "20191231,20200101")]
    [InlineData("lap,y\n0 days 23:59:58.5,1\n1 days 00:00:02,2\n", "23:59:58.5,24:00:02")]
    [InlineData("Time,y\n2024-01-01,1 ms\n2024-01-02,2 ms\n", "2024-01-01,2024-01-02")]
    [InlineData("year,y\n2000,1\n2001,2\n\nSource: the census, 2020\nAll rights reserved\n", "2000,2001")]
    public void Times_are_read_however_they_are_laid_out(string text, string positions)
    {
        Read read = Read.Text(text);
        Assert.Equal($"f @{positions} y=1,2", read.Dump);
        Assert.Empty(read.Warnings);
    }

    [Theory]
    [InlineData("2019.9 2019.10 2019.11 2019.12 2020.1", "2019-09-01,2019-10-01,2019-11-01,2019-12-01,2020-01-01")]
    [InlineData("2019.09 2019.1 2019.11 2019.12 2020.01", "2019-09-01,2019-10-01,2019-11-01,2019-12-01,2020-01-01")]
    [InlineData("2019.1 2019.2 2019.3 2019.4", "2019.1,2019.2,2019.3,2019.4")]
    public void Months_may_follow_a_point(string cells, string positions) =>
        Assert.StartsWith($"f @{positions} y",
            Read.Text("date,y\n" + string.Concat(cells.Split(' ').Select(c => $"{c},1\n"))).Dump);

    [Theory]
    [InlineData("date,y\n01022020,1\n01032020,2\n", "--date-order dmy or --date-order mdy")]
    [InlineData("a,2000,2001,2002,2003\nA,1,2,3,4\nB,1,2\nC,1,2,3,4\n", "line 3: the row has 3 cells")]
    [InlineData("year,y\n2000,1\nSource: the census\n2001,2\n", "line 3: the row has 1 cell")]
    [InlineData("year,month,y\n2000,1,1\n2000,2,1\n2000,3,1,5\n", "line 4: the row has 4 cells where the table has 3")]
    public void A_doubtful_table_is_refused(string text, string message) => Assert.Contains(message, Read.Refusal(text));

    [Theory]
    [InlineData("Date,y\nJan-19,1\nJan-20,2\nJan-21,3\n", "'Jan-19' is not a position")]
    [InlineData("year,month,day,y\n2019,2,28,1\n2019,2,30,2\n", "line 3, column 'date': '2019-2-30'")]
    [InlineData("Time,y\n2024-01-01,900 ms\n2024-01-02,800 ms\n2024-01-03,1.2 s\n", "line 4, column 'y': '1.2 s'")]
    public void A_doubtful_cell_fails(string text, string message) => Assert.Contains(message, Read.Text(text).Failure);

    [Theory]
    [InlineData("Weekly report\n\"\"\ny\n0\n2\n1\n")]
    [InlineData("Weekly report\n\ny\n0\n2\n1\n")]
    [InlineData("Report\n\"\"\n\"\"\ny\n0\n2\n1\n")]
    public void A_title_may_stand_above_one_column(string text) => Assert.Equal("f y=0,2,1", Read.Text(text).Dump);

    [Theory]
    [InlineData(YearsAcross)]
    [InlineData("Source,Bank\n\nCountry,X2000,X2001,2002 [YR2002],2003,\nA,1.5,2,3,4,\nB,5,..,7,8,\n\nSource: the bank\n")]
    public void Years_across_give_a_series_for_each_row(string text) => Assert.Equal(
        "A @2000,2001,2002,2003 value=1.5,2,3,4 | B @2000,2001,2002,2003 value=5,NaN,7,8", Read.Text(text).Dump);

    [Fact]
    public void Dates_across_leave_other_numbers_out() => Assert.Equal(
        "A @2020-01-30,2020-01-31,2020-02-01,2020-02-02 value=1,2,3,4",
        Read.Text("Region,Lat,1/30/20,1/31/20,2/1/20,2/2/20\nA,33.9,1,2,3,4\n").Dump);

    [Fact]
    public void Years_beside_a_position_or_under_a_promised_header_are_columns()
    {
        Assert.Equal(4, Read.Text(YearsAcross, new() { Header = true }).Series.Values.Length);
        Assert.Equal(4, Read.Text("day,2000,2001,2002,2003\n1,1.5,2,3,4\n2,5,6,7,8\n").Series.Values.Length - 1);
    }

    [Theory]
    [InlineData("1,5,2\n4,3,6\n7,9\n", "f:line 1 value=1,5,2 | f:line 2 value=4,3,6 | f:line 3 value=7,9")]
    [InlineData("1.5,5,2,8\n", "f value=1.5,5,2,8")]
    [InlineData("id,t1,t2\na,1,2\nb,3,4\n", "a value=1,2 | b value=3,4")]
    [InlineData("id,400,410,420,430\na,1,7,3,4\nb,3,4,9,6\n",
        "a @400,410,420,430 value=1,7,3,4 | b @400,410,420,430 value=3,4,9,6")]
    public void Transposing_makes_a_series_of_each_row(string text, string expected) =>
        Assert.Equal(expected, Read.Text(text, new() { Transpose = true }).Dump);

    [Fact]
    public void Months_across_are_one_series_on_request()
    {
        string text = "Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Annual\n"
            + Read.Lines(3, year => $"{2000 + year},{string.Join(',', Enumerable.Range(12 * year, 12))},0");
        Assert.Contains("give --transpose", Assert.Single(Read.Text(text).Warnings));
        Assert.Equal(Enumerable.Range(0, 36).Select(i => (double)i),
            Read.Text(text, new() { Transpose = true }).Series.Values[0].ToArray());
    }

    [Fact]
    public void Pairs_of_counts_are_never_taken_for_decimals()
    {
        static string Table(string name) =>
            $"CHROM\tPOS\t{name}\n" + Read.Lines(50, i => $"chr1\t{i + 1}\t{20 + (i % 9)},{30 - (i % 7)}");

        Assert.Equal(["AD ref", "AD alt"], Read.Text(Table("AD")).Samples[0].Columns);
        Assert.Contains("line 2, column 'S1': '20,30' is ambiguous", Read.Refusal(Table("S1")));
        Assert.Equal(
            [20, 30], Read.Text(Table("S1"), new() { Decimal = DecimalMark.Point }).Series.Values.Select(one => one.Span[0]));
        Assert.Equal(20.3, Read.Text(Table("S1"), new() { Decimal = DecimalMark.Comma }).Series.Values[0].Span[0]);
        Assert.Equal(20.3, Read.Text(Table("S1") + "chr1\t99\t21,05\n").Series.Values[0].Span[0]);
    }
}
