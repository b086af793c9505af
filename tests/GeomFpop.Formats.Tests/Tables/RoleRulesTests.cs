using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tests.Support;

namespace GeomFpop.Formats.Tests.Tables;

public class RoleRulesTests
{
    /// <summary>
    /// In a row's pattern, C is a chromosome, P a rising position, E its end, T a count of the rows, N any whole number and Y a
    /// measurement.
    /// </summary>
    [Theory]
    [InlineData("sample chromosome position_kb y", "s C P Y", "chromosome: chromosome; position: position_kb; values: y")]
    [InlineData("Clone Chrom kb a", "c C P Y", "chromosome: Chrom; position: kb; values: a")]
    [InlineData("Chrom Median.bp a", "C P Y", "position: Median.bp; values: a")]
    [InlineData("CH POS.start POS.end a", "C P E Y", "chromosome: CH; position: POS.start; end: POS.end; values: a")]
    [InlineData("Number CH POS.start a", "T C P Y", "values: a; not used: Number")]
    [InlineData("chr pos gc mappability count", "C P Y Y N", "values: count; not used: gc, mappability")]
    [InlineData("chr pos gc mappability", "C P Y Y", "values: gc, mappability")]
    [InlineData("date record_id y", "2020-01-01T00:00:00.T T Y", "values: y; not used: record_id")]
    [InlineData("chromosome x CT", "C P Y", "position: x; values: CT")]
    [InlineData("CHR SNP BP BETA", "C rs P Y", "position: BP; values: BETA")]
    [InlineData("CHR BP BETA", "C N0000 Y", "position: BP; values: BETA")]
    [InlineData("index chr mapLoc y", "P C P Y", "position: mapLoc; values: y")]
    [InlineData("where at y", "chrC P Y", "chromosome: where; position: at; values: y")]
    [InlineData("#[1]CHROM [2]POS [3]S1:DP", "chrC P N", "chromosome: [1]CHROM; position: [2]POS; values: [3]S1:DP")]
    [InlineData("", "NC_00000C.1 P N", "chromosome: column 1; position: column 2; values: column 3")]
    [InlineData("", "C P N", "chromosome: column 1; position: column 2; values: column 3")]
    [InlineData("", "chrC P 9N9 9N9", "chromosome: column 1; position: column 2; values: column 3, column 4")]
    [InlineData("Target y", "chrC:P-E Y", "chromosome: chromosome; position: start; end: end; values: y")]
    [InlineData("pos y", "C:P Y", "chromosome: chromosome; position: start; values: y")]
    [InlineData("time position velocity", "T Y Y", "position: time; values: position, velocity")]
    [InlineData("timestamp position current", "2020-01-01T00:00:00.T N Y", "position: timestamp; values: position, current")]
    [InlineData("elapsed_s pos y", "T Y Y", "position: elapsed_s; values: pos, y")]
    [InlineData("time position y", "T T Y", "position: position; values: y")]
    [InlineData("year time", "1T Y", "position: year; values: time")]
    [InlineData("time index", "T Y", "position: time; values: index")]
    [InlineData("name CHR MAPINFO beta", "cg C N00000 Y", "position: MAPINFO; values: beta")]
    [InlineData("PosOrder y PosBase chr", "T Y P C", "position: PosBase; values: y")]
    [InlineData("", "C rs P Y", "chromosome: column 1; position: column 3; values: column 4")]
    [InlineData("run time", "T N", "position: run; values: time")]
    [InlineData("time stop delay", "T N Y", "position: time; values: stop, delay")]
    [InlineData("time sample", "T Y", "position: time; values: sample")]
    [InlineData("t y", "T Y", "position: t; values: y")]
    [InlineData("depth y", "T.5 Y", "position: depth; values: y")]
    [InlineData("x y", "Y Y", "TSV; values: x, y")]
    [InlineData("ch response_time y", "N Y Y", "TSV; values: ch, response_time, y")]
    public void Roles_come_from_headers_and_cells_together(string header, string pattern, string roles)
    {
        Read read = Read.Text(Table(header, pattern));
        Assert.Contains(roles + ";", read.Roles + ";");
        Assert.Empty(read.Warnings);
    }

    [Fact]
    public void Columns_that_may_be_no_measurements_get_a_warning()
    {
        Read polled = Read.Text("time,sensor_id,y\n" + Read.Lines(40, i => $"{i},{i % 3},{i % 7 * 0.3}"));
        Assert.Contains("give --sample 'sensor_id'", Assert.Single(polled.Warnings));
        Read months = Read.Text(Read.Lines(40, i => $"{2010 + (i / 12)},{1 + (i % 12)},{i % 7 * 0.3}"));
        Assert.Contains("'column 2' counts up and starts again", Assert.Single(months.Warnings));
    }

    [Fact]
    public void A_position_that_turns_round_late_gives_way_to_the_time()
    {
        Read read = Read.Text("time,position,y\n" + Read.Lines(400, i => $"{i},{300 - Math.Abs(i - 300)},{i % 3}"));
        Assert.Contains("position: time; values: position, y", read.Roles);
    }

    [Fact]
    public void Rows_keep_their_numbers_where_the_values_were_named() =>
        Assert.Null(Read.Text(Table("t y", "T Y"), new() { Values = "y" }).Series.Positions);

    [Theory]
    [InlineData("kb", "Kilobases")]
    [InlineData("Position (Mb)", "Megabases")]
    [InlineData("posKb", "Kilobases")]
    [InlineData("Median.bp", "OneBased")]
    public void A_header_gives_the_unit(string name, string unit) => Assert.Equal(
        Enum.Parse<Coordinates>(unit), Read.Text($"chr,{name},y\n1,1.5,0.1\n1,2.25,0.3\n1,3,0\n").Series.Coordinates);

    [Fact]
    public void Names_that_look_the_same_are_one_series()
    {
        const string Text = "sample,chr,y\nS\u00e9 1,1.0,1\nSe\u0301 1,1,2\nS\u00e9\u00a01,1,3\n";
        Assert.Equal("S\u00e9 1/1 y=1,2,3", Read.Text(Text).Dump);
    }

    [Theory]
    [InlineData("\u1ec7", "e\u0323\u0302")]
    [InlineData("\u304c", "\u304b\u3099")]
    [InlineData("\ud55c", "\u1112\u1161\u11ab")]
    public void Names_match_across_Unicode_forms(string composed, string decomposed) =>
        Assert.Equal(decomposed, UserText.Comparable(composed));

    [Fact]
    public void Version_1_takes_roles_from_headers_alone_and_always_sorts()
    {
        ReadOptions first = new() { AsVersion1 = true };
        Assert.EndsWith("chromosome: Chrom; values: kb, a", Read.Text(Table("Chrom kb a", "C P Y"), first).Roles);
        Assert.Equal("f @0,1,2 y=3,1,2", Read.Text("time,y\n1,1\n2,2\n0,3\n", first).Dump);
    }

    [Fact]
    public void Columns_that_may_be_samples_get_a_hint()
    {
        string tumours = Table("chr pos a b c", "C P Y Y Y");
        Assert.Contains("its 3 columns of values are segmented together", Read.Text(tumours).Remarks);
        Assert.Empty(Read.Text(tumours, new() { Separately = true }).Remarks);
        Assert.Empty(Read.Text(Table("chr pos log2 depth", "C P Y Y")).Remarks);
        Assert.DoesNotContain("segmented together", Read.Text(Table("chr pos log2 baf", "C P Y Y")).Remarks);
    }

    private static string Table(string header, string pattern)
    {
        var random = new Random(1);
        string rows = Read.Lines(40, i => string.Concat(pattern.Select((letter, at) => letter switch
        {
            'C' when !pattern.AsSpan(..at).EndsWith("N") => $"{1 + (i / 20)}",
            'P' => $"{(i % 20 * 10) + (i * 7 % 5) + 1}",
            'E' => $"{(i % 20 * 10) + 9}",
            'T' when !pattern.AsSpan(..at).EndsWith("-01") => $"{900 + i}",
            'N' when !pattern.AsSpan(at..).StartsWith("NC") => $"{random.Next(10, 99)}",
            'Y' => $"{random.Next(1000) / 100.0 + 0.001:F3}",
            _ => $"{letter}",
        })));
        return ((header.Length > 0 ? header + "\n" : "") + rows).Replace(' ', '\t');
    }
}
