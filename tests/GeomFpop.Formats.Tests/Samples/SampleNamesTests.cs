using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Tests.Samples;

public class SampleNamesTests
{
    [Fact]
    public void Equal_names_are_told_apart()
    {
        var names = new SampleNames(["a/x.tsv", "b/x.tsv.gz", "y.csv", "y.wig", "z.v2.regions.bed.gz"]);
        Assert.Equal(["a/x", "b/x", "y.csv", "y.wig", "z.v2"],
            ((string[])["x", "x", "y", "y", "z.v2"]).Select((name, i) => names.Of(i, name)));
        Assert.Equal(["s", "s (y.wig)", "s"], [names.Of(2, "s"), names.Of(3, "s"), names.Of(2, "s")]);
    }
}
