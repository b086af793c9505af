using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Output;

/// <summary>A result as bytes, exact to the last bit, for the store and for output that waits in a spool.</summary>
/// <remarks>
/// Version 2 is version 1 followed by the floor, the parameters and the intervals. Version 3 adds the clock and the choice.
/// Version 4 adds the gaps and the calls. Version 5 adds the processor time.
/// </remarks>
internal static class ResultCodec
{
    private const byte Version = 5;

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
        WriteVersion2Fields(writer, result);
        Clock.Write(writer, result.Clock);
        writer.WriteOptional(result.Choice?.Description);
        if (result.Choice is not null)
            writer.Write(result.Choice.Options);
        WriteVersion4Fields(writer, result);
        writer.WriteOptional(result.CpuSeconds);
    }

    /// <exception cref="InvalidDataException">The result was written by a later version.</exception>
    public static SeriesResult Read(BinaryReader reader)
    {
        byte version = reader.ReadVersion(Version, "result");
        var result = new SeriesResult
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
        if (version >= 2)
            result = ReadVersion2Fields(reader, result);
        if (version >= 3)
        {
            result = result with
            {
                Clock = Clock.Read(reader),
                Choice = reader.ReadOptionalString() is { } description ? new(description, reader.ReadString()) : null,
            };
        }

        if (version >= 4)
            result = ReadVersion4Fields(reader, result);
        return version >= 5 && reader.ReadOptionalDouble() is double seconds ? result with { CpuSeconds = seconds } : result;
    }

    private static void WriteVersion4Fields(BinaryWriter writer, SeriesResult result)
    {
        bool hasFields = result.Centring is not null || result.Segments.Any(segment => segment.FollowsGap);
        writer.Write(hasFields);
        if (!hasFields)
            return;
        WriteNumbers(writer, result.Centring is (double shift, double baseline) ? [shift, baseline] : []);
        foreach (SegmentResult segment in result.Segments)
        {
            writer.Write(segment.FollowsGap);
            if (segment.Call is not { } call)
                continue;
            writer.Write(call.IsFocal);
            writer.Write(call.Imbalance);
            writer.WriteOptional(call.Name);
        }
    }

    private static SeriesResult ReadVersion4Fields(BinaryReader reader, SeriesResult result)
    {
        if (!reader.ReadBoolean())
            return result;
        Centring? centring = ReadNumbers(reader) is [double shift, double baseline] ? new(shift, baseline) : null;
        return result with
        {
            Centring = centring,
            Segments =
            [
                .. result.Segments.Select(segment => segment with
                {
                    FollowsGap = reader.ReadBoolean(),
                    Call = centring is null ? null : new(reader.ReadBoolean(), reader.ReadDouble(), reader.ReadOptionalString()),
                }),
            ],
        };
    }

    private static void WriteVersion2Fields(BinaryWriter writer, SeriesResult result)
    {
        WriteNumbers(writer, result.SigmaFloor ?? []);
        writer.WriteOptional(result.Confidence);
        writer.WriteList(result.Parameters, parameter =>
        {
            writer.Write7BitEncodedInt(parameter.Column);
            writer.Write(parameter.Name);
            writer.WriteOptional(parameter.Member);
        });
        if (!HasParametersOrIntervals(result))
            return;
        foreach (SegmentResult segment in result.Segments)
        {
            WriteNumbers(writer, segment.Parameters);
            writer.Write(segment.Interval is not null);
            if (segment.Interval is not { } interval)
                continue;
            writer.Write7BitEncodedInt(interval.First);
            writer.Write7BitEncodedInt(interval.Last);
            writer.Write(interval.Start);
            writer.Write(interval.End);
        }
    }

    private static SeriesResult ReadVersion2Fields(BinaryReader reader, SeriesResult result)
    {
        result = result with
        {
            SigmaFloor = ReadNumbers(reader) is { Length: > 0 } floor ? floor : null,
            Confidence = reader.ReadOptionalDouble(),
            Parameters = reader.ReadList(
                () => new ParameterName(reader.Read7BitEncodedInt(), reader.ReadString(), reader.ReadOptionalString())),
        };
        if (!HasParametersOrIntervals(result))
            return result;
        var segments = new SegmentResult[result.Segments.Count];
        for (int i = 0; i < segments.Length; i++)
            segments[i] = result.Segments[i] with { Parameters = ReadNumbers(reader), Interval = ReadInterval(reader) };
        return result with { Segments = segments };
    }

    private static bool HasParametersOrIntervals(SeriesResult result) =>
        result.Parameters.Count > 0 || result.Confidence is not null;

    private static ChangeInterval? ReadInterval(BinaryReader reader) => reader.ReadBoolean()
        ? new(reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt(), reader.ReadDouble(), reader.ReadDouble())
        : null;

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
