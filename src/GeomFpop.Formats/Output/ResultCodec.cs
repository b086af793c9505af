using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Output;

/// <summary>A result as bytes, exact to the last bit, for the store and for output that waits in a spool.</summary>
internal static class ResultCodec
{
    private const byte Version = 1;

    public static void Write(BinaryWriter writer, SeriesResult result)
    {
        writer.Write(Version);
        writer.Write(result.Sample);
        writer.WriteOptional(result.Chromosome);
        writer.WriteList(result.Columns, writer.Write);
        writer.Write(result.ColumnsAreSamples);
        writer.Write((byte)result.Coordinates);
        writer.Write(result.Model);
        writer.Write(result.Method);
        WriteNumbers(writer, result.Sigma);
        WriteNumbers(writer, result.Dispersion ?? []);
        writer.WriteOptional(result.Setting);
        writer.WriteOptional(result.Penalty);
        writer.WriteOptional(result.PenaltyFrom);
        writer.WriteOptional(result.PenaltyTo);
        writer.Write(result.Cost);
        writer.WriteOptional(result.Seconds);
        writer.WriteOptional(result.Candidates);
        writer.WriteList(result.Segments, segment =>
        {
            writer.Write7BitEncodedInt(segment.From);
            writer.Write7BitEncodedInt(segment.To);
            writer.Write(segment.Start);
            writer.Write(segment.End);
            writer.Write7BitEncodedInt(segment.Count);
            WriteNumbers(writer, segment.Means);
            writer.WriteOptional(segment.Gain);
            writer.WriteOptional(segment.Persistence);
        });
    }

    /// <exception cref="InvalidDataException">The result was written by a later version.</exception>
    public static SeriesResult Read(BinaryReader reader)
    {
        reader.ExpectVersion(Version, "result");
        return new()
        {
            Sample = reader.ReadString(),
            Chromosome = reader.ReadOptionalString(),
            Columns = reader.ReadList(reader.ReadString),
            ColumnsAreSamples = reader.ReadBoolean(),
            Coordinates = (Coordinates)reader.ReadByte(),
            Model = reader.ReadString(),
            Method = reader.ReadString(),
            Sigma = ReadNumbers(reader),
            Dispersion = ReadNumbers(reader) is { Length: > 0 } dispersion ? dispersion : null,
            Setting = reader.ReadOptionalString(),
            Penalty = reader.ReadOptionalDouble(),
            PenaltyFrom = reader.ReadOptionalDouble(),
            PenaltyTo = reader.ReadOptionalDouble(),
            Cost = reader.ReadDouble(),
            Seconds = reader.ReadOptionalDouble(),
            Candidates = (long?)reader.ReadOptionalDouble(),
            Segments = reader.ReadList(() => ReadSegment(reader)),
        };
    }

    private static SegmentResult ReadSegment(BinaryReader reader) => new(
        From: reader.Read7BitEncodedInt(),
        To: reader.Read7BitEncodedInt(),
        Start: reader.ReadDouble(),
        End: reader.ReadDouble(),
        Count: reader.Read7BitEncodedInt(),
        Means: ReadNumbers(reader),
        Gain: reader.ReadOptionalDouble())
    {
        Persistence = reader.ReadOptionalDouble(),
    };

    private static void WriteNumbers(BinaryWriter writer, double[] numbers)
    {
        writer.Write7BitEncodedInt(numbers.Length);
        foreach (double number in numbers)
            writer.Write(number);
    }

    private static double[] ReadNumbers(BinaryReader reader)
    {
        double[] numbers = new double[reader.Read7BitEncodedInt()];
        for (int i = 0; i < numbers.Length; i++)
            numbers[i] = reader.ReadDouble();
        return numbers;
    }
}
