using GeomFpop.Formats.Tests.Support;

namespace GeomFpop.Formats.Tests.Tables;

public class CopyNumberColumnsTests
{
    private const string OneBin = "chromosome\tstart\tend\tgene\tlog2\nchr1\t0\t100\tA\t-1\n";

    public const string Vcf = "##fileformat=VCFv4.2\n##normal_sample=blood\n"
        + "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tT1\tblood\n"
        + "chr1\t5\t.\tA\tG\t.\tgermline\t.\tGT:AD\t0/1:15,5\t0/1:10,10\n"
        + "chr1\t7\t.\tA\tG,C\t.\tPASS\t.\tGT:DP:AD\t0/1:20:10,10,0\t0/0:20:20,0,0\n"
        + "chr1\t9\t.\tAT\tA\t.\tPASS\t.\tGT:AD\t0/1:9,9\t0/1:9,9\n"
        + "chr1\t11\t.\tA\tG\t.\tPASS\t.\tGT:AD\t./.\t0/1:9,9\n";

    private static readonly ReadOptions Call = new() { Call = true };

    [Theory]
    [InlineData("chr,pos,BAF,depth,log2\n1,5,0.5,30,-1\n", "f/1 @5 log2=-1 baf=0.5")]
    [InlineData("chr,pos,a,b\n1,5,-1,-2\n", "a/1 @5 a=-1 | b/1 @5 b=-2")]
    [InlineData("Name,Chr,Position,a.Log R Ratio,a.B Allele Freq,b.Log R Ratio,b.B Allele Freq\nr,1,5,1,0.5,2,2\n",
        "a/1 @5 Log R Ratio=1 baf=0.5 | b/1 @5 Log R Ratio=2 baf=NaN")]
    [InlineData("chr,pos,count\n1,5,8\n1,6,0\n", "f/1 @5,6 count=3,-20")]
    [InlineData("Chromosome,Start,Ratio,MedianRatio,BAF\n1,1,2,1,0.6\n1,5,-1,1,0.6\n", "f/1 @1,5 Ratio=1,NaN")]
    [InlineData("chromosome,position,depth.ratio,Bf,zygosity.normal\n1,5,0.5,0.4,het\n1,6,1,0,hom\n",
        "f/1 @5,6 depth.ratio=-1,0 baf=0.4,NaN")]
    [InlineData("Chromosome,Position,File1R,File1A,File2R,File2A\n1,5,10,10,15,5\n1,6,20,0,10,10\n",
        "f/1 @5,6 log2 depth ratio=0,0 baf=0.25,NaN")]
    [InlineData(Vcf, "T1/chr1 @5,7,9,11 log2 depth ratio=0,0,NaN,NaN baf=0.25,NaN,NaN,NaN")]
    public void A_sample_has_log_ratios_and_then_any_frequencies(string text, string expected) =>
        Assert.Equal(expected, Read.Text(text, Call).Dump);

    [Fact]
    public void Frequencies_that_are_taken_for_values_unasked_get_a_warning()
    {
        const string Text = "chr,pos,y,baf\n1,5,-1,0.5\n";
        Assert.Contains("column 'baf' is segmented like the other values", Assert.Single(Read.Text(Text).Warnings));
        Assert.Empty(Read.Text(Text, Call).Warnings);
        Assert.Empty(Read.Text(Text, new() { Values = "y,baf" }).Warnings);
    }

    [Fact]
    public void Options_name_the_columns()
    {
        const string Text = "chr,pos,a_lr,a_b,b_lr,b_b\n1,5,-1,0.1,-2,0.2\n";
        Assert.Equal("f/1 @5 b_lr=-2 baf=0.2", Read.Text(Text, Call with { Values = "b_lr", Baf = "*_b" }).Dump);
        Assert.Equal("f/1 @5 y=-1", Read.Text("chr,pos,y,baf\n1,5,-1,0.5\n", Call with { Baf = "none" }).Dump);
        Assert.Contains("add --join", Read.Refusal(Text, Call with { Baf = "t.vcf" }));
    }

    [Theory]
    [InlineData("chr,pos,y,baf\n1,5,-1,48\n", "line 2, column 'baf': 48 is no allele frequency")]
    [InlineData("chr,pos,baf\n1,5,0.5\n", "it holds only allele frequencies")]
    [InlineData("chr,pos,a,b,baf\n1,5,-1,-1,0.5\n", "cannot be paired")]
    [InlineData("##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\n1\t5\t.\tA\tG\n", "VCF without the field AD")]
    public void What_cannot_be_called_is_refused(string text, string message) =>
        Assert.Contains(message, Read.Refusal(text, Call));

    [Fact]
    public void Markers_go_to_the_nearest_bin_of_their_own_sample()
    {
        const string Bins =
            "chromosome\tstart\tend\tgene\tlog2\nchr1\t0\t100\tA\t-1\nchr1\t200\t300\tA\t1\nchr1\t900\t999\tA\t0\n";
        const string Counts = "CONTIG\tPOSITION\tREF_COUNT\tALT_COUNT\n1\t50\t15\t5\n1\t60\t20\t0\n1\t140\t8\t8\n1\t160\t0\t20\n";
        ReadOptions options = Call with { Join = true };

        Read read = Read.Join(options, ("a.cnr", Bins), ("b.cnr", Bins), ("b.allelicCounts.tsv", Counts));

        Assert.Equal(
            "a/chr1 @0,200,900 ..100,300,999 log2=-1,1,0 | b/chr1 @0,200,900 ..100,300,999 log2=-1,1,0 baf=0.625,1,NaN",
                read.Dump);
        Assert.Contains("no input has allele frequencies for it", Assert.Single(read.Warnings));
        Assert.Contains("has no log ratios of its own", Assert.Throws<InputException>(
            () => Read.Join(options, ("a.cnr", Bins), ("b.cnr", Bins), ("c.tsv", Counts))).Message);
    }

    [Theory]
    [InlineData("p.t2.vcf", "", "TUMOR", "5,15", "p.t2")]
    [InlineData("x.vcf", "", "n\tp.t2", "10,10\t5,15", "p.t2")]
    [InlineData("p.t1.vcf", "##PEDIGREE=<Derived=t,Original=n>\n", "n\tt", "10,10\t5,15", "p.t1")]
    public void A_VCF_joins_the_sample_that_it_belongs_to(string file, string meta, string samples, string reads, string partner)
    {
        Read read = Read.Join(
            Call with { Join = true }, ("p.t1.cnr", OneBin), ("p.t2.cnr", OneBin), (file, OneMarkerVcf(meta, samples, reads)));
        Assert.StartsWith(partner, Assert.Single(read.Dump.Split(" | "), sample => sample.Contains("baf=0.75")));
    }

    [Fact]
    public void Somatic_variants_alone_get_a_warning()
    {
        string somatic = OneMarkerVcf("", "normal\tt", "20,0\t12,8");
        Read read = Read.Join(Call with { Join = true }, ("t.cnr", OneBin), ("t.vcf", somatic));
        Assert.Contains("no heterozygous markers", Assert.Single(read.Warnings));
    }

    private static string OneMarkerVcf(string meta, string samples, string reads) => $"##fileformat=VCFv4.2\n{meta}"
        + $"#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t{samples}\n1\t50\t.\tA\tG\t.\t.\t.\tAD\t{reads}\n";
}
