using System.Globalization;
using System.Text;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats;

/// <summary>Keeps text that came from a user's file from acting as anything but text.</summary>
internal static class UserText
{
    private const int MaxQuotedLength = 60;

    /// <summary>Spells out the characters that would break a line or steer a terminal.</summary>
    public static string Printable(string text)
    {
        StringBuilder? printable = null;
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            if (char.IsControl(c) || BreaksOrReordersText(c))
            {
                printable ??= new StringBuilder().Append(text, 0, i);
                printable.Append(c switch { '\t' => @"\t", '\n' => @"\n", '\r' => @"\r", _ => $"\\u{(int)c:x4}" });
            }
            else
            {
                printable?.Append(c);
            }
        }

        return printable?.ToString() ?? text;
    }

    /// <summary>A spelling under which names that look alike are equal: they may differ in Unicode form or in spaces.</summary>
    public static string Comparable(string name) => Ascii.IsValid(name) ? name : UnicodeForms.Decompose(name);

    /// <summary>Quotes text for a message, shortened if it is long.</summary>
    public static string Quote(string text) => $"'{Shorten(text)}'";

    /// <summary>Makes text printable, and shortens it if it is long.</summary>
    public static string Shorten(string text) =>
        Printable(text.Length > MaxQuotedLength ? text[..MaxQuotedLength] + "..." : text);

    /// <summary>Lists names for a message: the first few, and how many more there are.</summary>
    public static string List(IReadOnlyList<string> names, int most = 12) =>
        string.Join(", ", names.Take(most).Select(Shorten))
        + (names.Count > most ? $" and {names.Count - most} more" : "");

    /// <summary>Puts an apostrophe before text that a spreadsheet would run as a formula. Numbers are left alone.</summary>
    public static string EscapeFormula(string text)
    {
        if (text.AsSpan().TrimStart(" \t\r\n\"") is not ['=' or '+' or '-' or '@', ..])
            return text;
        bool parses = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return parses && double.IsFinite(number) ? text : "'" + text;
    }

    /// <summary>Whether a character is one of Unicode's line separators, or changes the direction of writing.</summary>
    private static bool BreaksOrReordersText(char c) => c is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
