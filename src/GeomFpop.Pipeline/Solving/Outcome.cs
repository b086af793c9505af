using GeomFpop.Engine.Detection;
using GeomFpop.Formats;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Pipeline.Solving;

/// <summary>What came of one series under one setting. It does not depend on what else was solved, so it can be cached.</summary>
internal sealed record Outcome
{
    /// <summary>Version 2 adds the cause and the period of the diagnosis.</summary>
    private const byte Version = 2;

    /// <summary>For a series that was not asked for, or a method that does not apply to it.</summary>
    public static Outcome Skipped { get; } = new();

    /// <summary>One result; for a piece of a range, one or more, by rising penalty; none after a failure.</summary>
    public IReadOnlyList<SeriesResult> Results { get; init; } = [];

    /// <summary>Why the series cannot be solved: a whole message. Trying again would not help.</summary>
    public string? Failure { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>Measured under the default penalty alone.</summary>
    public Diagnosis Diagnosis { get; init; }

    /// <summary>
    /// Gets the series' rows, for a picture. It is never stored, and is set on at least one outcome of a series.
    /// </summary>
    public Func<SampleSeries>? Rows { get; init; }

    public static Outcome Read(BinaryReader reader)
    {
        byte version = reader.ReadVersion(Version, "outcome");
        return new Outcome
        {
            Results = reader.ReadList(() => ResultCodec.Read(reader)),
            Failure = reader.ReadOptionalString(),
            Warnings = reader.ReadList(() => new Warning(reader.ReadString(), reader.ReadString())),
            Diagnosis = version == 1
                ? new(reader.ReadDouble(), reader.ReadDouble())
                : new(reader.ReadDouble(), reader.ReadDouble(), (MisfitCause)reader.ReadByte(), reader.ReadOptionalString()),
        };
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Version);
        writer.WriteList(Results, result => ResultCodec.Write(writer, result));
        writer.WriteOptional(Failure);
        writer.WriteList(Warnings, warning =>
        {
            writer.Write(warning.Place);
            writer.Write(warning.Text);
        });
        writer.Write(Diagnosis.CorrelationSum);
        writer.Write(Diagnosis.Pairs);
        writer.Write((byte)Diagnosis.Cause);
        writer.WriteOptional(Diagnosis.Period);
    }
}

/// <summary>A warning about a series. The text leaves the place out, so that a cohort's equal warnings are shown once.</summary>
internal sealed record Warning(string Place, string Text);
