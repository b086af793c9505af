using System.IO.Compression;
using System.Text;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tests.Support;

namespace GeomFpop.Formats.Tests.Inputs;

public class GzipReaderTests
{
    private static readonly byte[] BgzfEnd = Convert.FromHexString("1f8b08040000000000ff0600424302001b0003000000000000000000");

    [Fact]
    public void Members_follow_each_other_even_in_the_middle_of_a_number() =>
        Assert.Equal("f y=1,23", Read.Bytes([.. Read.Gzip("y\n1\n2"), .. Read.Gzip("3\n")]).Dump);

    [Fact]
    public void Bgzf_cut_between_blocks_is_refused()
    {
        Assert.Equal("f y=1,2", Read.Bytes([.. BgzfBlock("y\n1\n"), .. BgzfBlock("2\n"), .. BgzfEnd]).Dump);
        Assert.Contains("cut off", Read.Refusal([.. BgzfBlock("y\n1\n"), .. BgzfBlock("2\n")]));
    }

    [Fact]
    public void A_long_stream_cut_near_its_end_gives_no_samples()
    {
        var random = new Random(1);
        byte[] compressed = Read.Gzip("sample,y\n" + Read.Lines(200_000, i => $"s{i / 1000},{random.NextDouble()}"));
        Assert.True(compressed.Length > 1 << 20, "The file must be large enough to be unpacked on a thread of its own.");
        Assert.Equal(200_000, Read.Bytes(compressed).Samples.Sum(sample => sample.Cells));
        var cut = InputSource.FromBytes("f", compressed[..^5]);
        using IEnumerator<Sample> samples = SampleReader.Read(cut, new()).GetEnumerator();
        Assert.Contains("cut off", Assert.Throws<InputException>(() => samples.MoveNext()).Message);
    }

    [Fact]
    public void A_wrong_checksum_or_trailing_text_is_refused()
    {
        byte[] compressed = Read.Gzip("y\n1\n");
        Assert.Contains("gzip", Read.Refusal([.. compressed, .. "2\n3\n"u8]));
        compressed[^6] ^= 1;
        Assert.Contains("damaged", Read.Refusal(compressed));
    }

    [Fact]
    public void Unpacking_stops_at_the_limit()
    {
        using var reader = new GzipReader(new(new MemoryStream(Read.Gzip(new byte[1 << 20]))), "f", limit: 1000);
        Assert.Contains("the limit", Assert.Throws<InputException>(() => reader.CopyTo(Stream.Null)).Message);
    }

    [Fact]
    public void Endless_repetition_is_refused_early()
    {
        var member = new MemoryStream();
        using (var gzip = new GZipStream(member, CompressionLevel.SmallestSize))
            gzip.Write(Encoding.ASCII.GetBytes(Read.Lines(1000, _ => new string('#', 10_000))));
        Assert.Contains(
            "500 times its size", Read.Refusal([.. Enumerable.Repeat(member.ToArray(), 200).SelectMany(bytes => bytes)]));
    }

    /// <summary>Gives a gzip member BGZF's header, which ends with the block's length less one.</summary>
    private static byte[] BgzfBlock(string text)
    {
        byte[] body = Read.Gzip(text)[10..];
        return [.. BgzfEnd[..16], .. BitConverter.GetBytes((ushort)(body.Length + 17)), .. body];
    }
}
