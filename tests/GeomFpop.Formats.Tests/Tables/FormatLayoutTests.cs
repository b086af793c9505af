using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tests.Support;

namespace GeomFpop.Formats.Tests.Tables;

public class FormatLayoutTests
{
    public const string BedGraph =
        "browser hide all\ntrack type=bedGraph name=a\nchr1\t0\t100\t1.5\n# c\nchr1\t100\t200\t2\nchr2\t0\t50\t3\n";
    public const string Cnr =
        "chromosome\tstart\tend\tgene\tdepth\tlog2\tweight\n1\t0\t10\tA,B\t9\t0.5\t0.25\n1\t5\t20\t-\t0\t-20\t1\n";
    public const string Gatk = "@HD\tVN:1.5\n@RG\tID:x\tSM:my tumour\nCONTIG\tSTART\tEND\tCOUNT\n20\t1\t10\t7\n20\t11\t20\t8\n";
    public const string Wig = "track name=a\nfixedStep chrom=1 start=11 step=10 span=5\n1\n2\nvariableStep chrom=X\n7 3\n9\tNA\n";

    public const string Report =
        "[Header]\r\nNum SNPs\t2\r\n[Data]\r\nSNP Name\tSample ID\tChr\tPosition\tGC Score\tLog R Ratio\r\n"
        + "r1\ts1\t3\t90\t0.8\t0.5\r\nr1\ts2\t3\t90\t0.8\tNaN\r\nr2\ts1\t3\t10\t0.7\t-0.5\r\n";

    private const string PennCnv =
        "Name\tChr\tPosition\ta.1.GType\ta.1.Log R Ratio\ta.1.B Allele Freq\tb.Log R Ratio\tb.B Allele Freq\n"
        + "r1\t3\t10\tAA\t0.5\t0\t1\t0.5\nr2\t3\t20\tNC\t-Infinity\t1\t2\t0.25\n";

    [Theory]
    [InlineData(BedGraph, "f/chr1 @0,100 ..100,200 value=1.5,2 | f/chr2 @0 ..50 value=3", "bedGraph", true)]
    [InlineData("1 0 10 4\n1 10 20 5\n", "f/1 @0,10 ..10,20 value=4,5", "bedGraph", true)]
    [InlineData("chr1\t1,000\t2,000\t4\n", "f/chr1 @1000 ..2000 value=4", "bedGraph", true)]
    [InlineData("1\t0\t10\tTP53\t4.5\n1\t20\t30\t7\t5\n", "f/1 @0,20 ..10,30 value=4.5,5", "mosdepth", true)]
    [InlineData(Cnr, "f/1 @0,5 ..10,20 log2=0.5,NaN *0.25,1", "CNVkit", true)]
    [InlineData(Gatk, "my tumour/20 @1,11 ..10,20 COUNT=7,8", "GATK", false)]
    [InlineData(PennCnv, "a.1/3 @10,20 Log R Ratio=0.5,NaN | b/3 @10,20 Log R Ratio=1,2", "PennCNV", false)]
    [InlineData(Report, "s1/3 @10,90 Log R Ratio=-0.5,0.5 | s2/3 @90 Log R Ratio=NaN", "GenomeStudio", false)]
    [InlineData(Wig, "f/1 @11,21 ..15,25 value=1,2 | f/X @7,9 ..7,9 value=3,NaN", "wig", false)]
    [InlineData("chr1\t10\t0.5\nchr1\t20\t1.5\n", "f/chr1 @10,20 column 3=0.5,1.5", "TSV", false)]
    public void The_format_is_told_from_the_content(string text, string expected, string format, bool zeroBased)
    {
        foreach (Read read in (Read[])[Read.Text(text, name: "f.wig"), Read.Bytes(Read.Gzip(text), name: "f.txt.gz")])
        {
            Assert.Equal(expected, read.Dump);
            Assert.StartsWith(format, read.Notes.Single(note => note.Kind == NoteKind.Roles).Text);
            Assert.Equal(zeroBased ? Coordinates.ZeroBased : Coordinates.OneBased, read.Samples[0].Series[0].Coordinates);
        }
    }

    [Theory]
    [InlineData("f.bed", "ZeroBased", "")]
    [InlineData("f.bedGraph.gz", "ZeroBased", "")]
    [InlineData("f.tsv", "OneBased", "chromStart")]
    public void Intervals_under_a_header_count_from_0_if_the_files_name_says_so(string name, string coordinates, string remark)
    {
        Read read = Read.Text("#chrom\tstart\tend\tdepth\nchr1\t0\t100\t1\nchr1\t100\t200\t5\n", name: name);
        Assert.Equal(("f/chr1 @0,100 ..100,200 depth=1,5", coordinates), (read.Dump, $"{read.Series.Coordinates}"));
        Assert.Equal(remark.Length == 0, read.Remarks.Length == 0);
        Assert.Contains(remark, read.Remarks);
    }

    [Fact]
    public void The_ends_of_bare_regions_are_no_values() => Assert.Contains(
        "there is no value", Assert.Throws<InputException>(() => Read.Text("chr1\t0\t9\nchr1\t9\t20\n", name: "f.bed")).Message);

    [Fact]
    public void An_end_that_is_taken_as_the_position_counts_from_1() => Assert.All(
        [BedGraph, Cnr],
        text => Assert.Equal(Coordinates.OneBased, Read.Text(text, new() { Position = "end" }).Samples[0].Series[0].Coordinates));

    [Fact]
    public void Four_columns_of_counts_are_no_bedGraph() =>
        Assert.Equal(4, Read.Text("1,2,3,4\n2,0,5,1\n0,1,4,4\n").Series.Values.Length);

    [Fact]
    public void The_option_overrides_the_content()
    {
        Assert.Equal(["depth", "log2", "weight"], Read.Text(Cnr, new() { InputFormat = InputFormat.Table }).Samples[0].Columns);
        Assert.Equal("f/7 @5 ..9 value=2", Read.Text("7\t5\t9\t1\t2\n", new() { InputFormat = InputFormat.Mosdepth }).Dump);
        Assert.Null(Read.Text(Cnr, new() { Weights = "none" }).Series.Weights);
    }

    [Fact]
    public void Allele_frequencies_come_on_request() => Assert.Equal(
        "a.1/3 @10,20 Log R Ratio=0.5,NaN B Allele Freq=0,1 | b/3 @10,20 Log R Ratio=1,2 B Allele Freq=0.5,0.25",
        Read.Text(PennCnv, new() { Values = "Log R Ratio,B Allele Freq" }).Dump);

    [Fact]
    public void A_signal_file_may_lack_positions() =>
        Assert.Equal("s Log R Ratio=1,2", Read.Text("Name\ts.Log R Ratio\nr1\t1\nr2\t2\n").Dump);

    [Fact]
    public void Tracks_are_never_merged()
    {
        Assert.EndsWith("| f:b c/chr1 @0 ..100 value=9", Read.Text(BedGraph + "track name=\"b c\"\nchr1\t0\t100\t9\n").Dump);
        Assert.EndsWith("| f:b/1 @11 ..11 value=9", Read.Text(Wig + "track name=b\nfixedStep chrom=1 start=11\n9\n").Dump);
    }

    [Fact]
    public void Uneven_bins_suggest_weights_by_width()
    {
        const string Runs = "chr1\t0\t1000\t0\nchr1\t1000\t1001\t5\n";
        Assert.Contains("--weights width", Read.Text(Runs).Remarks);
        Read weighted = Read.Text(Runs, new() { Weights = "width" });
        Assert.Equal(("f/chr1 @0,1000 ..1000,1001 value=0,5 *1000,1", ""), (weighted.Dump, weighted.Remarks));
        Assert.Equal([5, 5], Read.Text(Wig, new() { Weights = "width" }).Samples[0].Series[0].Weights!);
    }

    [Theory]
    [InlineData("fixedStep start=1\n1\n", "line 1: the block names no chromosome")]
    [InlineData("fixedStep chrom=1 start=1 step=0\n1\n", "line 1: the step is '0'")]
    [InlineData("fixedStep chrom=1 start=1\n1 2\n", "line 2: '1 2' is not what wig has here")]
    [InlineData("variableStep chrom=1\n1.5 2\n", "line 2: the position is '1.5'")]
    [InlineData("variableStep chrom=1\n", "no rows of data")]
    [InlineData("[Header]\nNum SNPs\t2\n", "no [Data] line")]
    [InlineData("[Header]\n[Data]\nSNP Name\tX\nr\t1\n", "no column 'Log R Ratio'")]
    public void Broken_files_are_refused(string text, string message) => Assert.Contains(message, Read.Refusal(text));
}
