using System.Text.RegularExpressions;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Native;

/// <summary>Respells the options in a message as arguments: <c>--min-length 5</c> becomes <c>min_length=5</c>.</summary>
internal static partial class HostWording
{
    public static string Of(string message)
    {
        message = message.Replace("'geomfpop detect'", "detect()", StringComparison.Ordinal);
        return message.Contains("--", StringComparison.Ordinal) ? Option().Replace(message, Respell) : message;
    }

    private static string Respell(Match option)
    {
        string name = option.Groups["name"].Value.Replace('-', '_');
        if (!Request.OptionNames.Contains(name))
            return option.Value;
        string word = option.Groups["word"].Value;
        string comma = option.Groups["another"].Success ? "," : "";
        if (IsNumber().IsMatch(word) || word is ['\'', .., '\''])
            return $"{name}={word}{comma}";
        return IsValue(option.Groups["name"].Value, word) ? $"{name}=\"{word}\"{comma}" : $"`{name}` {word}".TrimEnd();
    }

    /// <summary>The word after an option may also be a part of the sentence, as in "Leave --noise out".</summary>
    private static bool IsValue(string field, string word)
    {
        IEnumerable<string> choices = OptionTable.Rows.Where(row => row.Field == field).SelectMany(row => row.Completions);
        return word.Any(char.IsAsciiDigit) || word is "none" or "width" or "file" or "position" or "Inf" or "Infinity"
            || word.Split(',').All(choices.Contains);
    }

    /// <summary>An option and the word after it, without the stop or comma that may follow.</summary>
    [GeneratedRegex(@"(?<![^\s(])--(?<name>[a-z]+(-[a-z]+)*)( (?<word>'[^']*'|(?!--)\S*[^\s.,:;)]))?(?=(?<another> --))?")]
    private static partial Regex Option();

    [GeneratedRegex(@"^-?[0-9.]+([eE][-+]?[0-9]+)?$")]
    private static partial Regex IsNumber();
}
