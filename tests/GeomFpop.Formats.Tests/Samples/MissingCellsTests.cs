using GeomFpop.Formats.Tests.Support;

namespace GeomFpop.Formats.Tests.Samples;

public class MissingCellsTests
{
    [Theory]
    [InlineData("Missing: -99\ny\n1\n-99.0\n2\n", null, "cells of -99 were read as missing (1), since line 1 says so")]
    [InlineData("# 1990-2020; no data = 999.9\ny\n1\n999.9\n2\n", null, "cells of 999.9 were read as missing (1)")]
    [InlineData("chr,y\n1,1\n1,-1022.0\n1,2\n", null, "(1), since that is how QDNAseq writes the log of 0")]
    [InlineData("y\n1\n-1.00\n2\n", "-1,-Inf", "cells of -1 were read as missing (1), since --missing lists them")]
    [InlineData("y\n1\n-inf\n2\n", "-1,-Inf", "cells were read as missing (1), since --missing lists them")]
    [InlineData("y\n1\nnot done\n2\n", "Not done", "cells were read as missing (1)")]
    [InlineData("variableStep chrom=1\n1 1\n2 ND\n3 2\n", "ND", "cells were read as missing (1)")]
    public void A_code_is_missing_and_is_counted(string text, string? missing, string note)
    {
        Read read = Read.Text(text, new() { Missing = missing });
        Assert.Equal([1, double.NaN, 2], read.Series.Values[0].ToArray());
        Assert.Contains(note, read.Remarks);
    }

    [Fact]
    public void A_column_of_mostly_listed_words_still_holds_values() => Assert.EndsWith(
        "b=NaN,NaN,NaN,4", Read.Text("a,b\n1,ND\n2,ND\n3,ND\n4,4\n", new() { Missing = "ND" }).Dump);

    [Fact]
    public void A_count_of_missing_values_is_no_code() =>
        Assert.Equal([12, 3], Read.Text("Missing: 12\ny\n12\n3\n").Series.Values[0].ToArray());

    [Fact]
    public void A_position_is_never_a_code() =>
        Assert.Equal("f @-1,0 y=NaN,2", Read.Text("pos,y\n-1,-1\n0,2\n", new() { Missing = "-1" }).Dump);

    [Fact]
    public void Infinity_names_the_option() => Assert.Contains("give --missing -Inf.", Read.Text("y\n1\n-Inf\n").Failure);

    [Theory]
    [InlineData(-999, 1, true)]
    [InlineData(-1, 2, true)]
    [InlineData(9999, 30, true)]
    [InlineData(850, 2, true)]
    [InlineData(850, 1, false)]
    [InlineData(0, 5, false)]
    [InlineData(14, 5, false)]
    public void A_far_off_value_that_looks_like_a_code_gets_a_warning(double value, int count, bool warns)
    {
        Read read = Read.Text("y\n" + Read.Lines(100, i => $"{(i >= 7 && i < 7 + count ? value : 10 + (i % 7 / 7.0))}"));
        string[] expected = warns
            ? [$"column 'y' has cells of {value}, far from all its others ({count}, from line 9). "
                + $"If that stands for a missing value, give --missing {value}."]
            : [];
        Assert.Equal(expected, read.Warnings);
    }

    [Fact]
    public void A_run_of_bins_without_reads_is_named()
    {
        Read read = Read.Text("chromosome\tstart\tend\tgene\tlog2\n"
            + Read.Lines(30, i => $"chr9\t{i * 1000}\t{(i * 1000) + 200}\tG\t{(i is 0 or (>= 10 and < 15) or 20 ? -27 : 0.1)}"));
        Assert.Contains("bins without reads were read as missing (7)", read.Remarks);
        Assert.Contains("homozygous deletion: chr9:10000-14200 (5 bins).", Assert.Single(read.Warnings));
    }
}
