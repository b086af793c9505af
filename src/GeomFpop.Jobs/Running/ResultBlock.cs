using GeomFpop.Formats;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Planning;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Jobs.Running;

/// <summary>What a stored block of outcomes holds. It comes first in the blob, so planning decodes no results.</summary>
/// <param name="Name">The last part of the blob's name.</param>
/// <param name="Unit">The unit that computed it.</param>
/// <param name="Pack">The pack, in the source that the blob lies under.</param>
/// <param name="From">The first series.</param>
/// <param name="To">The one after the last.</param>
/// <param name="Settings">The key of each setting. Outcomes go by series, and within a series by setting.</param>
/// <param name="Gaps">The outcomes that hold no result, by their index, each with its failure if it has one.</param>
internal sealed record BlockHeader(
    string Name, string Unit, int Pack, int From, int To, IReadOnlyList<string> Settings,
    IReadOnlyList<(int Index, string? Failure)> Gaps)
{
    /// <summary>Counts those of its outcomes that belong to a slice.</summary>
    public Tally Count(Slice slice, Analysis analysis)
    {
        HashSet<string> wanted = Gaps.Count == 0
            ? []
            : [.. slice.Settings.ToArray().Select(index => analysis.Settings[index].Key)];
        List<string?> gaps = [.. from gap in Gaps
                                 let series = From + (gap.Index / Settings.Count)
                                 where series >= slice.From && series < slice.To
                                     && wanted.Contains(Settings[gap.Index % Settings.Count])
                                 select gap.Failure];
        return Tally.Of(slice.Outcomes - gaps.Count, [.. gaps.OfType<string>().Distinct()]);
    }
}

/// <summary>The outcomes of one slice: the only form in which results are stored.</summary>
internal sealed record ResultBlock(BlockHeader Header, Outcome[] Outcomes)
{
    public static ResultBlock Of(Slice slice, string unit, IReadOnlyList<string> settings, Outcome[] outcomes) => new(
        new(slice.Block, unit, slice.Pack, slice.From, slice.To, settings,
            [.. outcomes.Index().Where(entry => entry.Item.Results.Count == 0)
                .Select(entry => (entry.Index, entry.Item.Failure))]),
        outcomes);

    public static ResultBlock Read(Stream blob, string name) => Envelope.Read(blob, name, content =>
    {
        using var reader = new BinaryReader(content);
        return new ResultBlock(ReadHeader(reader), reader.ReadList(() => Outcome.Read(reader)));
    });

    /// <summary>Reads the header, and checks the rest against its checksums.</summary>
    public static BlockHeader Verify(Stream blob, string name) => Envelope.Read(blob, name, content =>
    {
        using var reader = new BinaryReader(content);
        BlockHeader header = ReadHeader(reader);
        content.CopyTo(Stream.Null);
        return header;
    });

    public void Write(Stream blob) => Envelope.Write(blob, content =>
    {
        using var writer = new BinaryWriter(content);
        writer.Write(Header.Name);
        writer.Write(Header.Unit);
        writer.Write(Header.Pack);
        writer.Write(Header.From);
        writer.Write(Header.To);
        writer.WriteList(Header.Settings, writer.Write);
        writer.WriteList(Header.Gaps, gap =>
        {
            writer.Write(gap.Index);
            writer.WriteOptional(gap.Failure);
        });
        writer.WriteList(Outcomes, outcome => outcome.Write(writer));
    });

    private static BlockHeader ReadHeader(BinaryReader reader) => new(
        reader.ReadString(), reader.ReadString(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(),
        reader.ReadList(reader.ReadString), reader.ReadList(() => (reader.ReadInt32(), reader.ReadOptionalString())));
}
