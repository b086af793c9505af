using System.Collections;
using System.Globalization;
using GeomFpop.Engine.Changes;
using GeomFpop.Engine.Seasons;
using GeomFpop.Formats;

namespace GeomFpop.Pipeline.Options;

/// <summary>Parses options' values. Every refusal names the option, quotes the text, and says what would be right.</summary>
internal static class OptionText
{
    public static UsageException Bad(string option, string text, string problem) =>
        new($"{option} {UserText.Quote(text)}: {problem}", option) { Value = text };

    /// <summary>The parser of an option whose text is given its meaning elsewhere.</summary>
    public static string AsTyped(string _, string text) => text;

    /// <summary>Parses items that have commas between them.</summary>
    public static T[] List<T>(string option, string text, Func<string, T> parse)
    {
        string[] items = text.Split(',', StringSplitOptions.TrimEntries);
        if (items.Contains(""))
            throw Bad(option, text, "a value is missing. Put one comma between values, and none at the ends.");
        return Array.ConvertAll(items, item => parse(item));
    }

    /// <summary>The value of the choice that the text names, in upper or lower case.</summary>
    public static T Choice<T>(string option, string text, (string Name, T Value)[] choices)
    {
        foreach ((string name, T value) in choices)
        {
            if (Matches(name, text))
                return value;
        }

        throw UnknownChoice(option, text, NamesOf(choices));
    }

    /// <summary>The one of the names that the text spells, in upper or lower case.</summary>
    public static string OneOf(string option, string text, params string[] names) =>
        Array.Find(names, name => Matches(name, text)) ?? throw UnknownChoice(option, text, names);

    public static string[] NamesOf<T>((string Name, T Value)[] choices)
    {
        var names = new string[choices.Length];
        for (int i = 0; i < names.Length; i++)
            names[i] = choices[i].Name;
        return names;
    }

    public static double Number(string option, string text)
    {
        if (!TryParseNumber(text, out double number) || !double.IsFinite(number))
            throw Bad(option, text, "this is not a number. Write one such as 0.25, with a decimal point.");
        return number;
    }

    public static double Number(string option, string text, double least, double most)
    {
        double number = Number(option, text);
        if (number < least || number > most)
            throw Bad(option, text, $"give a number from {least} to {most}.");
        return number;
    }

    /// <summary>Parses a list of positive scales, such as noise sds or dispersions.</summary>
    public static double[] Scales(string option, string text, double least = 1e-100) => List(option, text, item =>
    {
        double scale = Number(option, item);
        if (scale < least || scale > 1e100)
            throw Bad(option, item, $"the value must be above 0, between {least:0e0} and 1e100.");
        return scale;
    });

    /// <summary>Parses a confidence level, written 0.95 or 95%.</summary>
    public static double Level(string option, string text)
    {
        // Reading a percentage as 99.9e-2 gives exactly the number that 0.999 does, which dividing by 100 would not.
        string trimmed = text.Trim();
        bool isPercentage = trimmed.EndsWith('%');
        bool isNumber = TryParseNumber(isPercentage ? $"{trimmed[..^1].TrimEnd()}e-2" : trimmed, out double level);
        if (isNumber && level is > 0 and < 1)
            return level;
        string example = isNumber && !isPercentage && level is > 1 and < 100 ? $"Did you mean {trimmed}%?" : "Write 0.95 or 95%.";
        throw Bad(option, text, $"a level lies above 0 and below 1. {example}");
    }

    /// <summary>Parses a number of rows, or a duration.</summary>
    public static Distance Length(string option, string text) => Distance.Parse(text) ?? throw Bad(option, text,
        "give a number of rows, or a duration above 0 in ms, s, min, h, d, w or y, such as 90min. For months, count rows.");

    /// <summary>Parses a size of 0 or more, or a percentage.</summary>
    public static MinChange LeastChange(string option, string text)
    {
        bool isShare = text.TrimEnd().EndsWith('%');
        if (!TryParseNumber(isShare ? text.TrimEnd()[..^1] : text, out double size) || !(size >= 0 && double.IsFinite(size)))
            throw Bad(option, text, "give a size of 0 or more in the input's units, such as 0.5, or a percentage, such as 5%.");
        return new MinChange(isShare ? size / 100 : size, isShare);
    }

    /// <summary>Parses a whole number, which may be written 1e6 as well as 1000000.</summary>
    public static TimeSpan Age(string option, string text)
    {
        if (text is "0" or "0s" or "0min" or "0h" or "0d")
            return TimeSpan.Zero;
        return Distance.Parse(text) is { Unit: DistanceUnit.Time, Size: <= 100 * Distance.Year } age
            ? TimeSpan.FromMilliseconds(age.Size)
            : throw Bad(option, text, "give a time such as 30d, with one of s, min, h, d, w and y.");
    }

    public static int Whole(string option, string text, int least, int most = int.MaxValue)
    {
        if (!TryParseNumber(text, out double number) || !double.IsInteger(number) || number < least || number > most)
            throw Bad(option, text, $"give a whole number from {least} to {most}.");
        return (int)number;
    }

    /// <summary>Parses a number or an ISO date, or gives null. A date becomes milliseconds since 1970, as in a series.</summary>
    public static double? Position(string text)
    {
        if (TryParseNumber(text, out double number))
            return double.IsFinite(number) ? number : null;

        // A date that does not start with its year could be read in two ways.
        const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        bool startsWithYear = text.Length > 4 && text[4] == '-';
        if (startsWithYear && DateTime.TryParse(text, CultureInfo.InvariantCulture, Utc, out DateTime moment))
            return (moment - DateTime.UnixEpoch).TotalMilliseconds;
        return null;
    }

    /// <summary>
    /// Writes a value the same way however it was typed, and in every culture, so that a client and a silo make the same key.
    /// It knows texts, booleans, numbers, enums and lists of them, and gives null for any other type.
    /// </summary>
    public static string? Canonical(object? value)
    {
        if (value is string or bool or int or long or double or Enum)
            return Convert.ToString(value, CultureInfo.InvariantCulture);
        if (value is not IEnumerable list)
            return null;
        List<string?> items = [];
        foreach (object? item in list)
            items.Add(Canonical(item));
        return items.Contains(null) ? null : string.Join(',', items);
    }

    private static bool TryParseNumber(string text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number);

    private static bool Matches(string name, string text) => name.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase);

    private static UsageException UnknownChoice(string option, string text, string[] names) =>
        Bad(option, text, $"there is no such choice.{Spelling.Suggest(text, names)} The choices are {string.Join(", ", names)}.");
}
