using System.Globalization;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Output;

/// <summary>One cell of a table that is being written. Text, numbers and flags convert to it; null and NaN are missing.</summary>
internal readonly record struct Cell(CellKind Kind, double Number = 0, string? Text = null)
{
    /// <summary>A whole number below this fits in a long.</summary>
    public const double MaxInteger = 9e18;

    public static implicit operator Cell(string? text) => text is null ? default : new(CellKind.Text, Text: text);

    public static implicit operator Cell(double number) => double.IsNaN(number) ? default : new(CellKind.Real, number);

    public static implicit operator Cell(double? number) => number ?? double.NaN;

    public static implicit operator Cell(long number) => new(CellKind.Integer, number);

    public static implicit operator Cell(long? number) => number is null ? default : new(CellKind.Integer, number.Value);

    public static implicit operator Cell(int number) => new(CellKind.Integer, number);

    public static implicit operator Cell(int? number) => (long?)number;

    public static implicit operator Cell(bool flag) => new(CellKind.Flag, flag ? 1 : 0);

    /// <summary>A position as its input had it: a number that is never rounded, a date or a time.</summary>
    public static Cell Position(double position, Coordinates coordinates) => coordinates switch
    {
        Coordinates.Date => new Cell(CellKind.Date, position),
        Coordinates.DateTime => new Cell(CellKind.DateTime, position),
        Coordinates.Time => TimeText(position),
        _ when double.IsInteger(position) && Math.Abs(position) < MaxInteger => new Cell(CellKind.Integer, position),
        _ => new Cell(CellKind.ExactReal, position),
    };

    public bool IsNumber => Kind is CellKind.Integer or CellKind.Real or CellKind.ExactReal;

    /// <summary>The moment that a date cell stands for, to the microsecond.</summary>
    public DateTime Moment => DateTime.UnixEpoch.Add(RoundToMicroseconds(Number));

    /// <summary>The cell in full, whatever the machine's locale; empty if it is missing.</summary>
    public override string ToString() => Kind switch
    {
        CellKind.Missing => "",
        CellKind.Text => Text!,
        CellKind.Flag => Number != 0 ? "true" : "false",
        CellKind.Integer => ((long)Number).ToString(CultureInfo.InvariantCulture),
        CellKind.Date => Moment.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        CellKind.DateTime => Moment.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFF", CultureInfo.InvariantCulture),
        _ => Number.ToString(CultureInfo.InvariantCulture),
    };

    private static TimeSpan RoundToMicroseconds(double milliseconds) =>
        TimeSpan.FromTicks(TimeSpan.TicksPerMicrosecond * (long)Math.Round(milliseconds * 1000));

    /// <summary>The hours may exceed 24, as a stopwatch's do.</summary>
    private static string TimeText(double milliseconds)
    {
        TimeSpan time = RoundToMicroseconds(milliseconds);
        return $"{(long)time.TotalHours:00}:"
            + DateTime.UnixEpoch.Add(time).ToString("mm:ss.FFFFFF", CultureInfo.InvariantCulture);
    }
}

/// <summary>What a <see cref="Cell"/> holds. Dates are milliseconds since 1970.</summary>
internal enum CellKind : byte
{
    Missing,
    Text,
    Flag,
    Integer,

    /// <summary>A measured number, which a terminal shows rounded.</summary>
    Real,

    /// <summary>A number that is always shown in full.</summary>
    ExactReal,
    Date,
    DateTime,
}
