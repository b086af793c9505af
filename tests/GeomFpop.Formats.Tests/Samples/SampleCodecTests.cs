using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tests.Support;

namespace GeomFpop.Formats.Tests.Samples;

public class SampleCodecTests
{
    [Fact]
    public void A_stored_sample_comes_back_whole()
    {
        Read read = Read.Text(
            "chr,start,end,y,w,m,a,b\n1,9,12,-0,1,5,0.5,1\n1,1,3000000000,NA,0.5,NA,NA,2\n2,1,2,x,1,1,1,1\n2,3,4,1,1,1,1,1\n",
            new() { Weights = "w", Trials = "m", Covariates = "a,b" });
        var stream = new MemoryStream();
        SampleCodec.Write(stream, read.Samples[0]);
        stream.Position = 0;
        Read back = new([SampleCodec.Read(stream)], []);
        Assert.Equal((read.Dump, read.Failure, stream.Length), (back.Dump, back.Failure, stream.Position));
        Assert.Equal("f.txt, line 3, column 'w'", back.Series.LocateWeight(0));
        Assert.Throws<InvalidDataException>(() => SampleCodec.Read(new MemoryStream([99])));
    }
}
