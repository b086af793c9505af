using System.Globalization;

namespace GeomFpop.Engine.Seasons;

/// <summary>A length along a series, such as <c>48</c> rows, <c>90min</c>, or <c>2.5units</c> of its positions.</summary>
internal readonly record struct Distance(double Size, DistanceUnit Unit)
{
    public const double Hour = TimeSpan.MillisecondsPerHour;
    public const double Day = TimeSpan.MillisecondsPerDay;
    public const double Week = 7 * Day;
    public const double Year = 365.25 * Day;

    /// <summary>The longest comes first. A month is absent, since months differ in length.</summary>
    private static readonly (string Suffix, double Milliseconds)[] Durations =
        [("y", Year), ("w", Week), ("d", Day), ("h", Hour), ("min", 60_000), ("s", 1000), ("ms", 1)];

    /// <summary>Reads a number above 0 with its suffix, or gives null.</summary>
    public static Distance? Parse(string text)
    {
        text = text.Trim().ToLowerInvariant();
        int end = text.Length;
        while (end > 0 && char.IsAsciiLetter(text[end - 1]))
            end--;
        if (!double.TryParse(text.AsSpan(0, end), NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
            return null;
        string suffix = text[end..];
        Distance distance = suffix switch
        {
            "" => new(number, DistanceUnit.Rows),
            "units" => new(number, DistanceUnit.Positions),
            _ => new(number * Array.Find(Durations, duration => duration.Suffix == suffix).Milliseconds, DistanceUnit.Time),
        };
        return distance.Size is > 0 and < 1e100 ? distance : null;
    }

    /// <summary>Text that <see cref="Parse"/> reads back exactly.</summary>
    public override string ToString()
    {
        double size = Size;
        (string suffix, double unit) = Unit switch
        {
            DistanceUnit.Rows => ("", 1),
            DistanceUnit.Positions => ("units", 1),
            _ => Durations.FirstOrDefault(duration => size % duration.Milliseconds == 0, Durations[^1]),
        };
        return (size / unit).ToString(CultureInfo.InvariantCulture) + suffix;
    }

    /// <summary>The distance as a sentence has it.</summary>
    public string InWords() => Unit == DistanceUnit.Rows ? $"{this} rows" : ToString();
}

internal enum DistanceUnit
{
    Rows,

    /// <summary>The positions' own unit.</summary>
    Positions,

    /// <summary>Milliseconds.</summary>
    Time,
}
