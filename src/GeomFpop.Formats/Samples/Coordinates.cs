namespace GeomFpop.Formats.Samples;

/// <summary>What positions mean. The numbers are stored, so they must not change.</summary>
internal enum Coordinates
{
    /// <summary>There are no positions, and rows count from 1.</summary>
    Rows = 0,

    /// <summary>Numbers as typed. On a genome the first base is 1, and an end is included.</summary>
    OneBased = 1,

    /// <summary>The first base is 0, and an end is excluded, as in BED.</summary>
    ZeroBased = 2,

    /// <summary>Whole days, as milliseconds since 1970.</summary>
    Date = 3,

    /// <summary>Milliseconds since 1970. Times that came with an offset are in UTC.</summary>
    DateTime = 4,

    /// <summary>Milliseconds since midnight, or since the start.</summary>
    Time = 5,

    /// <summary>Numbers as typed, in thousands of bases.</summary>
    Kilobases = 6,

    /// <summary>Numbers as typed, in millions of bases.</summary>
    Megabases = 7,
}

/// <summary>The properties of <see cref="Coordinates"/>.</summary>
internal static class CoordinateKinds
{
    /// <summary>Whether the positions are numbers as typed, of which a whole end is included.</summary>
    public static bool CountsFromOne(this Coordinates coordinates) =>
        coordinates is Coordinates.OneBased or Coordinates.Kilobases or Coordinates.Megabases;

    /// <summary>How many bases lie before a start, which is how BED gives it.</summary>
    public static double BasesBefore(this Coordinates coordinates, double start) =>
        (start * coordinates.Bases()) - (coordinates == Coordinates.ZeroBased ? 0 : 1);

    /// <summary>How many bases one unit of a position on a genome is.</summary>
    public static double Bases(this Coordinates coordinates) => coordinates switch
    {
        Coordinates.Kilobases => 1e3,
        Coordinates.Megabases => 1e6,
        _ => 1,
    };
}
