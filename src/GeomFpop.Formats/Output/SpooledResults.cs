using GeomFpop.Formats.Streams;

namespace GeomFpop.Formats.Output;

/// <summary>Holds results until a table's header is known. Many results move to a temporary file.</summary>
internal sealed class SpooledResults : IDisposable
{
    private readonly BinaryWriter writer = new(new Spool());
    private SeriesResult? previous;

    public long Count { get; private set; }

    /// <summary>In a sweep, a result often differs from the one before only in its setting. Only that is written.</summary>
    /// <returns>False if it is such a result.</returns>
    public bool Add(SeriesResult result)
    {
        bool repeats = ReferenceEquals(previous?.Segments, result.Segments)
            && result == previous! with { Setting = result.Setting, Penalty = result.Penalty };
        writer.Write(repeats);
        if (repeats)
        {
            writer.WriteOptional(result.Setting);
            writer.WriteOptional(result.Penalty);
        }
        else
        {
            ResultCodec.Write(writer, result);
        }

        previous = result;
        Count++;
        return !repeats;
    }

    public IEnumerable<SeriesResult> Read()
    {
        using var reader = new BinaryReader(new BufferedStream(((Spool)writer.BaseStream).OpenRead(), 1 << 16));
        SeriesResult? result = null;
        for (long i = 0; i < Count; i++)
        {
            result = reader.ReadBoolean()
                ? result! with { Setting = reader.ReadOptionalString(), Penalty = reader.ReadOptionalDouble() }
                : ResultCodec.Read(reader);
            yield return result;
        }
    }

    public void Dispose() => writer.Dispose();
}
