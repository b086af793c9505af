using System.Globalization;
using System.Text.RegularExpressions;

namespace GeomFpop.Formats.Samples;

/// <summary>A number that stands for a missing value.</summary>
/// <param name="Value">The number.</param>
/// <param name="Reason">Why it does, as the end of a sentence.</param>
internal sealed record MissingCode(double Value, string Reason);

/// <summary>Knows the numbers that people use for a missing value.</summary>
internal static partial class MissingCodes
{
    private static readonly string[] Words =
        ["missing", "nodata", "no data", "no_data", "fillvalue", "fill value", "fill_value", "na_value"];

    /// <summary>QDNAseq adds the least normal double to a count before it takes the log2.</summary>
    public static MissingCode LogOfZero { get; } = new(-1022, "that is how QDNAseq writes the log of 0");

    /// <summary>Whether a number is -1, a row of nines such as -99.99, or a limit of 16-bit integers.</summary>
    public static bool IsCustomary(double value)
    {
        string digits = Math.Abs(value).ToString(CultureInfo.InvariantCulture).Replace(".", "", StringComparison.Ordinal);
        bool isNines = digits.Length > 1 && !digits.AsSpan().ContainsAnyExcept('9');
        return isNines || value is -1 or -9 or -32768 or -32767 or 32767 or 65535;
    }

    /// <summary>The codes that a title or a comment states, as in "Missing: -99". "Missing: 12" may be a count.</summary>
    public static IEnumerable<MissingCode> StatedIn(string remark, string place)
    {
        if (!Array.Exists(Words, word => remark.Contains(word, StringComparison.OrdinalIgnoreCase)))
            return [];
        return Numbers().Matches(remark)
            .Select(match => double.Parse(match.Value.Replace('\u2212', '-'), CultureInfo.InvariantCulture))
            .Where(value => value < 0 || IsCustomary(value))
            .Select(value => new MissingCode(value, $"{place} says so"));
    }

    /// <summary>A dash after a letter or a digit, as in 2020-01, is no sign.</summary>
    [GeneratedRegex(@"(?<![\w.])[-\u2212]?[0-9]+(\.[0-9]+)?")]
    private static partial Regex Numbers();
}
