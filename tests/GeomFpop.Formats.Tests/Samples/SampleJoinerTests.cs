using GeomFpop.Formats.Tests.Support;

namespace GeomFpop.Formats.Tests.Samples;

public class SampleJoinerTests
{
    [Fact]
    public void A_join_matches_rows_by_chromosome_and_position()
    {
        Read read = Read.Join(
            ("t.tsv", "chr,pos,y\n1,1,1\n1,3,2\n1,3,3\nX,1,4\n"), ("n.tsv", "chr,pos,y\nchr1,2,5\nchr1,3,6\nchrY,1,7\n"));
        Assert.Equal("t+n/1 @1,2,3,3 t=1,NaN,2,3 n=NaN,5,6,NaN | t+n/X @1 t=4 n=NaN | t+n/chrY @1 t=NaN n=7", read.Dump);
        Assert.Equal("n.tsv, line 3, column 'y'", read.Samples[0].Series[0].Locate(row: 2, column: 1));
        Assert.True(read.Samples[0].ColumnsAreSamples);
    }

    [Fact]
    public void A_join_brings_both_kinds_of_coordinates_together() => Assert.Equal("a+b/chr1 @1,11 ..10,20 a=1,2 b=3,4",
        Read.Join(("a.bg", "chr1\t0\t10\t1\nchr1\t10\t20\t2\n"),
            ("b.wig", "fixedStep chrom=chr1 start=1 step=10 span=10\n3\n4\n")).Dump);

    [Fact]
    public void A_join_averages_the_weights_that_a_row_has()
    {
        const string Header = "chromosome\tstart\tend\tgene\tlog2\tweight\n";
        Assert.EndsWith("*0.75,0.25",
            Read.Join(("a", Header + "1\t0\t9\tg\t1\t1\n1\t9\t12\tg\t1\t0.25\n"), ("b", Header + "1\t0\t9\tg\t2\t0.5\n")).Dump);
    }

    [Fact]
    public void A_join_says_what_does_not_match()
    {
        Assert.Contains(
            "cannot match", Assert.Throws<InputException>(() => Read.Join(("a", "y\n1\n"), ("b", "pos,y\n1,1\n"))).Message);
        Assert.Contains("few positions match", Read.Join(("a", "pos,y\n1,1\n"), ("b", "pos,y\n2,1\n")).Remarks);
        Assert.Contains("differ in length", Read.Join(("a", "y\n1\n"), ("b", "y\n1\n2\n")).Remarks);
        Assert.Equal("a+b/2 a=3 b=4 | a+b/1 failed", Read.Join(("a", "chr,y\n1,1\n1,x\n2,3\n"), ("b", "chr,y\n1,2\n2,4\n")).Dump);
    }
}
