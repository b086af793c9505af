using System.Globalization;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Reports.Figures;

/// <summary>Chooses round places on an axis, and labels them. Times are in milliseconds.</summary>
internal static class AxisTicks
{
    private const int MostTicks = 50;
    private const double Second = 1000;
    private const double Minute = 60 * Second;
    private const double Hour = 60 * Minute;
    private const double Day = 24 * Hour;
    private const double Month = 30.44 * Day;

    private static readonly double[] ClockSteps =
    [
        1, 2, 5, 10, 20, 50, 100, 200, 500, Second, 2 * Second, 5 * Second, 15 * Second, 30 * Second, Minute, 2 * Minute,
        5 * Minute, 15 * Minute, 30 * Minute, Hour, 2 * Hour, 3 * Hour, 6 * Hour, 12 * Hour, Day, 2 * Day, 7 * Day, 14 * Day,
    ];

    private static readonly double EarliestDate = (DateTime.MinValue - DateTime.UnixEpoch).TotalMilliseconds;
    private static readonly double LatestDate = (DateTime.MaxValue.Date - DateTime.UnixEpoch).TotalMilliseconds;

    /// <summary>At most about <paramref name="most"/> multiples of 1, 2 or 5 times a power of ten.</summary>
    public static List<(double At, string Label)> Numbers(double from, double to, int most, double leastStep = 0)
    {
        double step = Math.Max(leastStep, RoundStep((to - from) / most));
        string format = NumberFormat(step, largest: Math.Max(Math.Abs(from), Math.Abs(to)));
        return Labelled(Multiples(from, to, step), at => at.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−'));
    }

    /// <summary>At most about <paramref name="most"/> round times or dates.</summary>
    public static List<(double At, string Label)> Times(double from, double to, int most, Coordinates coordinates)
    {
        double leastStep = Math.Max((to - from) / most, coordinates == Coordinates.Date ? Day : 0);
        bool hasClockStep = leastStep <= ClockSteps[^1];
        if (!hasClockStep && coordinates != Coordinates.Time)
            return Months(from, to, leastStep);
        double step = hasClockStep ? ClockSteps.First(size => size >= leastStep) : RoundStep(leastStep / Day) * Day;
        if (coordinates == Coordinates.Time)
            return Labelled(Multiples(from, to, step), at => Cell.Position(at, coordinates).ToString());
        string format = step switch
        {
            < Second => "HH:mm:ss.fff",
            < Minute => "HH:mm:ss",
            < Day when to - from < Day => "HH:mm",
            < Day => "MM-dd HH:mm",
            _ => "yyyy-MM-dd",
        };
        return Labelled(Multiples(from, to, step), at => DateLabel(at, format));
    }

    public static string DateLabel(double at, string format) => DateOf(at).ToString(format, CultureInfo.InvariantCulture);

    /// <summary>Shows enough digits to tell two ticks apart, with an exponent for very large and very small numbers.</summary>
    private static string NumberFormat(double step, double largest)
    {
        int powerOfStep = (int)Math.Floor(Math.Log10(step) + 1e-9);
        if (largest is >= 1e9 or < 1e-4)
        {
            int decimals = Math.Clamp((int)Math.Floor(Math.Log10(largest)) - powerOfStep, 0, 15);
            return $"0.{new string('#', decimals)}e0";
        }

        return $"N{Math.Max(0, -powerOfStep)}";
    }

    /// <summary>Ticks at the starts of months or of years. They are counted in months from the year 0.</summary>
    private static List<(double At, string Label)> Months(double from, double to, double leastStep)
    {
        double months = leastStep > 6 * Month
            ? 12 * Math.Max(1, RoundStep(leastStep / Month / 12))
            : Array.Find([1, 2, 3, 6], count => count * Month >= leastStep);
        IEnumerable<double> starts = Multiples(MonthOf(from), MonthOf(to), months).Select(StartOf).Where(at => at >= from);
        return Labelled(starts, at => DateLabel(at, months >= 12 ? "yyyy" : "yyyy-MM"));

        static int MonthOf(double at) => (12 * DateOf(at).Year) + DateOf(at).Month - 1;

        static double StartOf(double month) =>
            (new DateTime((int)month / 12, 1 + ((int)month % 12), 1) - DateTime.UnixEpoch).TotalMilliseconds;
    }

    private static List<(double At, string Label)> Labelled(IEnumerable<double> places, Func<double, string> label) =>
        [.. places.Select(at => (at, label(at)))];

    private static DateTime DateOf(double at) => DateTime.UnixEpoch.AddMilliseconds(Math.Clamp(at, EarliestDate, LatestDate));

    private static double RoundStep(double least)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        int digit = (least / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        return power * digit;
    }

    /// <summary>The multiples of a step between two numbers. Adding 0 turns a negative zero into a plain one.</summary>
    private static IEnumerable<double> Multiples(double from, double to, double step) => Enumerable.Range(0, MostTicks)
        .Select(i => ((Math.Ceiling(from / step) + i) * step) + 0.0)
        .TakeWhile(at => at <= to)
        .Distinct();
}
