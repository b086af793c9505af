namespace GeomFpop.Formats.Samples;

/// <summary>What wig and bigWig share: each row is a start, an end and a value, and no option can change that.</summary>
internal static class Tracks
{
    public const string Value = "value";

    public static RowShape Shape(Reading reading, InputFormat format, Coordinates coordinates)
    {
        ReadOptions options = reading.Options;
        var shape = new RowShape
        {
            Values = [Value],
            Position = "start",
            End = "end",
            WeighsByWidth = options.Weights == ReadOptions.Width,
            Coordinates = coordinates,
            HasNames = false,
            IsTrack = true,
        };
        reading.NoteRoles(format.Title(), shape, sample: null, "chromosome", []);
        if (options is not { Sample: null or ReadOptions.None, Chromosome: null, Position: null or "start", End: null or "end" }
            or not { Values: null or Value, Weights: null or ReadOptions.Width or ReadOptions.None })
        {
            reading.Note(NoteKind.Warning,
                $"{format.Title()} has no columns to choose from, so the options that name columns were not used.");
        }

        return shape;
    }
}
