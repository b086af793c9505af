using System.Globalization;
using GeomFpop.Formats;

namespace GeomFpop.Pipeline.Options;

/// <summary>Reads options' values. Every refusal names the option, the text found and what would do.</summary>
internal static class OptionText
{
    public static UsageException Bad(string option, string text, string problem) =>
        new($"{option} {UserText.Quote(text)}: {problem}");

    public static T[] List<T>(string option, string text, Func<string, T> parse)
    {
        string[] items = text.Split(',', StringSplitOptions.TrimEntries);
        return Array.IndexOf(items, "") >= 0
            ? throw Bad(option, text, "a value is missing. Put one comma between values, and none at the ends.")
            : Array.ConvertAll(items, item => parse(item));
    }

    public static T Choice<T>(string option, string text, (string Name, T Value)[] choices)
    {
        foreach ((string name, T value) in choices)
        {
            if (name.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
                return value;
        }

        string[] names = Array.ConvertAll(choices, choice => choice.Name);
        throw Bad(option, text, $"did you mean '{Spelling.Nearest(text, names)}'? The choices are {string.Join(", ", names)}.");
    }

    public static double Number(string option, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : throw Bad(option, text, "this is not a number. Write one such as 0.25, with a decimal point.");

    /// <summary>Noise sds or dispersions; none where the option is absent.</summary>
    public static double[] Scales(string option, string? text, double least = 1e-100) => text is null
        ? []
        : List(option, text, item => Number(option, item) is <= 1e100 and var scale && scale >= least
            ? scale
            : throw Bad(option, item, $"the value must be above 0, between {least:0e0} and 1e100."));

    /// <summary>Takes 1e6 as well as 1000000.</summary>
    public static int Whole(string option, string text, int least, int most = int.MaxValue) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsInteger(number) && number >= least && number <= most
            ? (int)number
            : throw Bad(option, text, $"give a whole number from {least} to {most}.");

    /// <summary>A number or an ISO date, or else null. Dates become milliseconds since 1970, as a series' own do.</summary>
    public static double? Position(string text)
    {
        const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
            return double.IsFinite(number) ? number : null;

        // Only dates that start with their year: the others can be read in two ways.
        return text is [_, _, _, _, '-', ..] && DateTime.TryParse(text, CultureInfo.InvariantCulture, Utc, out DateTime moment)
            ? (moment - DateTime.UnixEpoch).TotalMilliseconds
            : null;
    }
}
