using System.Globalization;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Reports.Figures;

/// <summary>Round places on an axis, with their labels.</summary>
internal static class Ticks
{
    private const double Second = 1000, Minute = 60 * Second, Hour = 60 * Minute, Day = 24 * Hour, Month = 30.44 * Day;

    private static readonly double[] ClockSteps =
    [
        1, 2, 5, 10, 20, 50, 100, 200, 500, Second, 2 * Second, 5 * Second, 15 * Second, 30 * Second, Minute, 2 * Minute,
        5 * Minute, 15 * Minute, 30 * Minute, Hour, 2 * Hour, 3 * Hour, 6 * Hour, 12 * Hour, Day, 2 * Day, 7 * Day, 14 * Day,
    ];

    /// <summary>At most about <paramref name="most"/> multiples of 1, 2 or 5 times a power of ten.</summary>
    public static List<(double At, string Label)> Numbers(double from, double to, int most, double leastStep = 0)
    {
        double step = Math.Max(leastStep, RoundStep((to - from) / most)), size = Math.Max(Math.Abs(from), Math.Abs(to));
        int power = (int)Math.Floor(Math.Log10(step) + 1e-9), digits = Math.Min(15, (int)Math.Floor(Math.Log10(size)) - power);
        string format = size is >= 1e9 or < 1e-4 ? $"0.{new string('#', Math.Max(0, digits))}e0" : $"N{Math.Max(0, -power)}";
        return [.. Multiples(from, to, step)
            .Select(at => (at, at.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−')))];
    }

    /// <summary>Round times and dates, of positions in milliseconds. Clock times are shown without their day.</summary>
    public static List<(double At, string Label)> Moments(double from, double to, int most, Coordinates coordinates)
    {
        double wanted = Math.Max((to - from) / most, coordinates == Coordinates.Date ? Day : 0);
        double step = Array.Find(ClockSteps, size => size >= wanted);
        if (coordinates == Coordinates.Time)
        {
            return [.. Multiples(from, to, step > 0 ? step : RoundStep(wanted / Day) * Day)
                .Select(at => (at, Cell.Position(at, coordinates).ToString()))];
        }

        if (step > 0)
        {
            string format = step >= Day ? "yyyy-MM-dd" : step < Second ? "HH:mm:ss.fff" : step < Minute ? "HH:mm:ss"
                : to - from < Day ? "HH:mm" : "MM-dd HH:mm";
            return [.. Multiples(from, to, step).Select(at => (at, Label(at, format)))];
        }

        double months = wanted > 6 * Month ? 12 * Math.Max(1, RoundStep(wanted / Month / 12))
            : Array.Find([1, 2, 3, 6], count => count * Month >= wanted);
        return [.. Multiples(MonthOf(from), MonthOf(to), months)
            .Select(month => (new DateTime((int)month / 12, 1 + ((int)month % 12), 1) - DateTime.UnixEpoch).TotalMilliseconds)
            .Where(at => at >= from).Select(at => (at, Label(at, months >= 12 ? "yyyy" : "yyyy-MM")))];

        static int MonthOf(double at) => (12 * Moment(at).Year) + Moment(at).Month - 1;
    }

    public static string Label(double at, string format) => Moment(at).ToString(format, CultureInfo.InvariantCulture);

    private static DateTime Moment(double at) => DateTime.UnixEpoch.AddMilliseconds(Math.Clamp(
        at, (DateTime.MinValue - DateTime.UnixEpoch).TotalMilliseconds,
        (DateTime.MaxValue.Date - DateTime.UnixEpoch).TotalMilliseconds));

    private static double RoundStep(double least)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * (least / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }

    /// <summary>Adding 0 turns a negative zero into a plain one.</summary>
    private static IEnumerable<double> Multiples(double from, double to, double step) =>
        Enumerable.Range(0, 50).Select(i => ((Math.Ceiling(from / step) + i) * step) + 0.0).TakeWhile(at => at <= to).Distinct();
}
