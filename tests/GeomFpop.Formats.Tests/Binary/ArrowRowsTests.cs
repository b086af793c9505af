using Apache.Arrow;
using Apache.Arrow.Compression;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;
using GeomFpop.Formats.Tests.Support;

namespace GeomFpop.Formats.Tests.Binary;

public class ArrowRowsTests
{
    [Theory]
    [InlineData(false, null)]
    [InlineData(true, null)]
    [InlineData(false, CompressionCodecType.Lz4Frame)]
    [InlineData(true, CompressionCodecType.Zstd)]
    public void Files_and_streams_are_read_batch_by_batch(bool isStream, CompressionCodecType? codec) => Assert.Equal(
        "f @2024-01-01,2024-01-02,2024-01-03,2024-01-04 y=0.5,NaN,2.5,NaN n=0,1,2,3",
        Read.Bytes(Write(isStream, codec, Days(0), Days(2)), name: "f.feather").Dump);

    [Fact]
    public void A_dictionary_gives_the_names_of_samples()
    {
        var names = new DictionaryArray(
            new DictionaryType(Int8Type.Default, StringType.Default, ordered: false),
            new Int8Array.Builder().AppendRange([1, 0, 1]).Build(), new StringArray.Builder().AppendRange(["a", "b"]).Build());
        RecordBatch batch = new RecordBatch.Builder()
            .Append("sample", false, names).Append("y", false, new FloatArray.Builder().AppendRange([1, 2, 3]).Build()).Build();
        Assert.Equal("b y=1,3 | a y=2", Read.Bytes(Write(isStream: false, codec: null, batch)).Dump);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_file_that_is_cut_anywhere_is_refused(bool isStream)
    {
        byte[] whole = Write(isStream, codec: null, Days(0), Days(2));
        for (int length = 8; length < whole.Length; length++)
            Assert.Contains("cut off or damaged", Read.Refusal(whole[..length]));
    }

    [Fact]
    public void A_changed_byte_gives_samples_or_a_message()
    {
        byte[] whole = Write(isStream: false, CompressionCodecType.Lz4Frame, Days(0));
        for (int at = 0; at < whole.Length; at++)
        {
            byte[] damaged = [.. whole];
            damaged[at] ^= (byte)(1 << (at % 8));
            Assert.True(Record.Exception(() => Read.Bytes(damaged)) is null or InputException, $"byte {at}");
        }
    }

    [Fact]
    public void A_batch_that_unpacks_to_far_more_than_its_file_is_refused()
    {
        var zeros = new DoubleArray(new(new byte[80 << 20]), ArrowBuffer.Empty, length: 10 << 20, nullCount: 0, offset: 0);
        RecordBatch batch = new RecordBatch.Builder().Append("y", false, zeros).Build();
        Assert.Contains("500 times the file's size", Read.Refusal(Write(isStream: false, CompressionCodecType.Zstd, batch)));
    }

    private static RecordBatch Days(int first)
    {
        DateTimeOffset start = new DateTimeOffset(2024, 1, 1, 0, 0, 0, TimeSpan.Zero).AddDays(first);
        return new RecordBatch.Builder()
            .Append("when", false, new TimestampArray.Builder().Append(start).Append(start.AddDays(1)).Build())
            .Append("y", true, new DoubleArray.Builder().Append(first + 0.5).AppendNull().Build())
            .Append("n", false, new Int16Array.Builder().Append((short)first).Append((short)(first + 1)).Build())
            .Append("ok", false, new BooleanArray.Builder().Append(true).Append(false).Build())
            .Build();
    }

    private static byte[] Write(bool isStream, CompressionCodecType? codec, params RecordBatch[] batches)
    {
        var bytes = new MemoryStream();
        var options = new IpcOptions { CompressionCodec = codec, CompressionCodecFactory = new CompressionCodecFactory() };
        using ArrowStreamWriter writer = isStream
            ? new ArrowStreamWriter(bytes, batches[0].Schema, leaveOpen: true, options)
            : new ArrowFileWriter(bytes, batches[0].Schema, leaveOpen: true, options);
        System.Array.ForEach(batches, writer.WriteRecordBatch);
        writer.WriteEnd();
        return bytes.ToArray();
    }
}
