using GeomFpop.Formats.Inputs;

namespace GeomFpop.Formats.Samples;

/// <summary>The shape of wig and bigWig: each row is a start, an end and a value, and no option can change that.</summary>
internal static class TrackShape
{
    public const string ValueName = "value";
    public const int ValueSlot = 2;

    /// <summary>Gives the shape, and reports how the input is read.</summary>
    public static RowShape Of(ReadContext context, InputFormat format, Coordinates coordinates)
    {
        ReadOptions options = context.Options;
        if (options.Covariates is not null || options.Trials is not null)
        {
            throw context.Error($"{format.Title()} holds one value in each row, so it has no column for "
                + $"{(options.Trials is null ? "--covariates" : "--trials")}. Give a table that has all the columns.");
        }

        var shape = new RowShape
        {
            Values = [ValueName],
            Position = "start",
            End = "end",
            WeighsByWidth = options.Weights == ReadOptions.Width,
            Coordinates = coordinates,
            HasNames = false,
            IsTrack = true,
            IsOnGenome = true,
        };
        context.NoteRoles(format.Title(), shape, sample: null, "chromosome", []);
        bool optionsFit = options is
        {
            Sample: null or ReadOptions.None,
            Chromosome: null,
            Transpose: false,
            Position: null or "start",
            End: null or "end",
            Values: null or ValueName,
            Weights: null or ReadOptions.Width or ReadOptions.None,
        };
        if (!optionsFit)
            context.Warn($"{format.Title()} has no columns to choose from, so the options that name columns were not used.");
        return shape;
    }
}
