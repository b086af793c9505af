using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Output;

/// <summary>The time that a written slope is per. A result holds it per millisecond, as its positions are in those.</summary>
internal sealed record SlopeUnit(string Name, double Milliseconds)
{
    private const string Slope = "slope";

    private static readonly SlopeUnit Day = new("day", TimeSpan.MillisecondsPerDay);
    private static readonly SlopeUnit Second = new("second", TimeSpan.MillisecondsPerSecond);

    /// <summary>The unit of a result's slopes, or null if it has none or its positions are not times.</summary>
    public static SlopeUnit? Of(SeriesResult result) =>
        result.Parameters.Any(parameter => parameter.Name == Slope) ? Of(result.Coordinates) : null;

    /// <summary>
    /// One of a segment's parameters as it is written: a slope against time is converted, and any other is not.
    /// </summary>
    public static double Convert(SeriesResult result, SegmentResult segment, int parameter) =>
        result.Parameters[parameter].Name == Slope && Of(result.Coordinates) is { } unit
            ? segment.Parameters[parameter] * unit.Milliseconds
            : segment.Parameters[parameter];

    /// <summary>The unit in which people are shown slopes. It is a day against epoch numbers too.</summary>
    public static SlopeUnit? Shown(SeriesResult result) =>
        result.Clock is { } clock ? Day with { Milliseconds = Day.Milliseconds / clock.MillisecondsPerPosition } : Of(result);

    private static SlopeUnit? Of(Coordinates coordinates) => coordinates switch
    {
        Coordinates.Date or Coordinates.DateTime => Day,
        Coordinates.Time => Second,
        _ => null,
    };
}
