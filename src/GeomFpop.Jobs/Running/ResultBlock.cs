using GeomFpop.Formats;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Planning;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Jobs.Running;

/// <summary>The outcomes of some series of a pack under some settings. Results are stored in no other form.</summary>
internal sealed record ResultBlock(BlockHeader Header, Outcome[] Outcomes)
{
    public static ResultBlock Of(PlannedBlock planned, string unitKey, Analysis analysis, Outcome[] outcomes)
    {
        string[] settingKeys = Array.ConvertAll(planned.Settings.ToArray(), index => analysis.Settings[index].Key);
        List<(int, string?)> emptyOutcomes = [];
        for (int i = 0; i < outcomes.Length; i++)
        {
            if (outcomes[i].Results.Count == 0)
                emptyOutcomes.Add((i, outcomes[i].Failure));
        }

        return new(new(planned.Name, unitKey, planned.Pack, planned.From, planned.To, settingKeys, emptyOutcomes), outcomes);
    }

    public static ResultBlock Read(Stream blob, string name) => Envelope.Read(blob, name, content =>
    {
        using var reader = new BinaryReader(content);
        return new ResultBlock(ReadHeader(reader), reader.ReadList(() => Outcome.Read(reader)));
    });

    /// <summary>Reads the header alone, which says nothing of whether the outcomes are intact.</summary>
    public static BlockHeader ReadHeader(Stream blob, string name) => Envelope.Read(blob, name, content =>
    {
        using var reader = new BinaryReader(content);
        return ReadHeader(reader);
    });

    /// <summary>Reads the header, and checks the rest of the blob against its checksums.</summary>
    public static BlockHeader Verify(Stream blob, string name) => Envelope.Read(blob, name, content =>
    {
        using var reader = new BinaryReader(content);
        BlockHeader header = ReadHeader(reader);
        content.CopyTo(Stream.Null);
        return header;
    });

    /// <param name="series">An index into the pack's series.</param>
    /// <param name="column">An index into the header's settings.</param>
    public Outcome OutcomeAt(int series, int column) => Outcomes[((series - Header.From) * Header.Settings.Count) + column];

    public void Write(Stream blob, string name) => Envelope.Write(blob, name, content =>
    {
        using var writer = new BinaryWriter(content);
        writer.Write(Header.Name);
        writer.Write(Header.Unit);
        writer.Write(Header.Pack);
        writer.Write(Header.From);
        writer.Write(Header.To);
        writer.WriteList(Header.Settings, writer.Write);
        writer.WriteList(Header.EmptyOutcomes, empty =>
        {
            writer.Write(empty.Index);
            writer.WriteOptional(empty.Failure);
        });
        writer.WriteList(Outcomes, outcome => outcome.Write(writer));
    });

    private static BlockHeader ReadHeader(BinaryReader reader) => new(
        Name: reader.ReadString(),
        Unit: reader.ReadString(),
        Pack: reader.ReadInt32(),
        From: reader.ReadInt32(),
        To: reader.ReadInt32(),
        Settings: reader.ReadList(reader.ReadString),
        EmptyOutcomes: reader.ReadList(() => (reader.ReadInt32(), reader.ReadOptionalString())));
}
