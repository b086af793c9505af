using GeomFpop.Formats.Tests.Support;

namespace GeomFpop.Formats.Tests.Tables;

public class ToolOutputTests
{
    public const string Influx = """
        #group,false,false,true,true,false,false,true,true,true
        #datatype,string,long,dateTime:RFC3339,dateTime:RFC3339,dateTime:RFC3339,double,string,string,string
        #default,_result,,,,,,,,
        ,result,table,_start,_stop,_time,_value,_field,_measurement,host
        ,,0,2020-01-01T00:00:00Z,2020-01-09T00:00:00Z,2020-01-03T00:00:00Z,2,usage,cpu,7
        ,,0,2020-01-01T00:00:00Z,2020-01-09T00:00:00Z,2020-01-02T00:00:00Z,1,usage,cpu,7

        #group,false,false,true,true,false,false,true,true,true
        ,result,table,_start,_stop,_time,_value,_field,_measurement,host
        ,,1,2020-01-01T00:00:00Z,2020-01-09T00:00:00Z,2020-01-02T00:00:00Z,3,free,mem,7

        """;

    public const string Modkit = "chr1\t10\t11\tm\t8\t+\t10\t11\t255,0,0\t8 25.00 2 5 1 0 0 0 0\n"
        + "chr1\t10\t11\th\t8\t+\t10\t11\t255,0,0\t8 12.50 1 5 2 0 0 0 0\n";

    [Theory]
    [InlineData(Influx, "InfluxDB", "cpu:usage:7 @2020-01-02,2020-01-03 _value=1,2 | mem:free:7 @2020-01-02 _value=3")]
    [InlineData(
        "Chromosome\tStart\tRatio\tMedianRatio\tCopyNumber\n1\t1\t1.1\t1\t2\n1\t51\t-1\t-1\t2\n", "Control-FREEC",
        "f/1 @1,51 Ratio=1.1,NaN")]
    [InlineData("\tchrs\tpos\tA\tB\np1\t1\t5\t0.1\t0.2\np2\tX\t5\t0.3\t0.4\n", "ASCAT",
        "A/1 @5 A=0.1 | A/X @5 A=0.3 | B/1 @5 B=0.2 | B/X @5 B=0.4")]
    [InlineData("SNP\tChromosome\tPhysicalPosition\tA\tB\np1\t1\t5\t0.1\t0.2\n", "IGV .cn", "A/1 @5 A=0.1 | B/1 @5 B=0.2")]
    [InlineData(Modkit, "bedMethyl", "f:m/chr1 @10 ..11 modified=2 /8 | f:h/chr1 @10 ..11 modified=1 /8")]
    [InlineData("chr1\t10\t11\t.\t3\t-\t10\t11\t0,255,0\t3\t67\n", "bedMethyl", "f/chr1 @10 ..11 modified=2 /3")]
    [InlineData("chr1\t10\t10\t75\t3\t1\nchr1\t20\t20\t0\t0\t5\n", "bedMethyl", "f/chr1 @10,20 ..10,20 modified=3,0 /4,5")]
    [InlineData(
        "chromosome\tposition\tbase.ref\tdepth.normal\tdepth.tumor\tdepth.ratio\tAf\tBf\tzygosity.normal\ttumor.strand\n"
        + "1\t5\tA\t20\t30\t1.5\t1\t0\thom\t0\n1\t9\tC\t20\t10\t0.5\t0.6\t0.4\thet\tA0.5\n", "sequenza",
            "f/1 @5,9 depth.ratio=1.5,0.5")]
    [InlineData(
        "Chromosome,Position,Ref,Alt,File1R,File1A,File1E,File1D,File2R,File2A,File2E,File2D\n"
        + "1,5,A,G,10,10,0,0,20,0,0,0\n1,9,A,G,2,0,0,0,20,0,0,0\n", "allele counts", "f/1 @5,9 log2 depth ratio=0,NaN")]
    [InlineData(
        "chr\tposition\tref\trefCount\tNref\tNrefCount\n1\t5\tA\t15\tG\t5\n1\t9\tA\t20\tG\t0\n", "allele counts",
        "f/1 @5,9 allele imbalance=0.25,NaN")]
    [InlineData(
        "@RG\tID:x\tSM:t\nCONTIG\tPOSITION\tREF_COUNT\tALT_COUNT\tREF_NUCLEOTIDE\tALT_NUCLEOTIDE\n1\t5\t5\t15\tA\tG\n",
        "allele counts", "t/1 @5 allele imbalance=0.25")]
    public void A_tools_output_is_told_from_its_content(string text, string format, string expected)
    {
        Read read = Read.Text(text);
        Assert.Equal(expected, read.Dump);
        Assert.StartsWith(format, read.Roles);
        Assert.Empty(read.Warnings);
    }

    [Fact]
    public void A_bad_count_is_quoted() =>
        Assert.Contains("line 3, column 'allele imbalance': 'x'",
            Read.Text("chr,pos,refCount,altCount\n1,1,9,9\n1,2,9,x\n").Failure);

    [Fact]
    public void Naming_the_columns_reads_it_as_any_table() => Assert.Equal(
        "f/1 @5 A=0.1 B=0.2", Read.Text("\tchrs\tpos\tA\tB\np1\t1\t5\t0.1\t0.2\n", new() { Chromosome = "chrs" }).Dump);
}
