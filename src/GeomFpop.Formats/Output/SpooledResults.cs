using GeomFpop.Formats.Streams;

namespace GeomFpop.Formats.Output;

/// <summary>Holds results until a table's header is known. Many results move to a temporary file.</summary>
internal sealed class SpooledResults : IDisposable
{
    private readonly BinaryWriter writer = new(new Spool());

    public long Count { get; private set; }

    public void Add(SeriesResult result)
    {
        ResultCodec.Write(writer, result);
        Count++;
    }

    public IEnumerable<SeriesResult> Read()
    {
        using var reader = new BinaryReader(new BufferedStream(((Spool)writer.BaseStream).OpenRead(), 1 << 16));
        for (long i = 0; i < Count; i++)
            yield return ResultCodec.Read(reader);
    }

    public void Dispose() => writer.Dispose();
}
