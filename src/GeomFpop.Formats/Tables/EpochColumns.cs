namespace GeomFpop.Formats.Tables;

/// <summary>
/// Recognises times that are written as numbers since 1970. Both the header and the size of the numbers must say so.
/// </summary>
internal static class EpochColumns
{
    /// <summary>These are the seconds from 1970 to about 1989, and to 2100.</summary>
    private const double Earliest = 6e8, Latest = 4.1e9;

    private static readonly string[] Names = ["t", "ts", "tsms", "time", "times", "timems", "date", "datetime", "createdat"];
    private static readonly string[] PartsOfNames = ["epoch", "unix", "timestamp"];

    /// <summary>These are seconds, milliseconds, microseconds and nanoseconds.</summary>
    private static readonly double[] Units = [1000, 1, 1e-3, 1e-6];

    /// <summary>The milliseconds in one unit of a column, or null if it holds no epoch times.</summary>
    public static double? Unit(string key, ColumnSurvey cells)
    {
        if (!cells.IsNumeric || !(cells.FirstNumber >= Earliest) || !IsNameOfTimes(key))
            return null;
        double unit = Array.Find(Units, unit => cells.FirstNumber * unit / 1000 is >= Earliest and <= Latest);
        return unit > 0 ? unit : null;
    }

    private static bool IsNameOfTimes(string key) =>
        Names.Contains(key) || Array.Exists(PartsOfNames, part => key.Contains(part, StringComparison.Ordinal));
}
