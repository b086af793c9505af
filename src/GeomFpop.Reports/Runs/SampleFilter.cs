using System.IO.Enumeration;
using GeomFpop.Formats;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Reports.Runs;

/// <summary>The samples that <c>--samples</c> chooses: names or globs, with commas between them.</summary>
internal sealed class SampleFilter(string? text)
{
    private const int MostSuggestions = 5000;

    private readonly string[] patterns = text is null ? [] : OptionText.List("--samples", text, pattern => pattern);
    private readonly HashSet<string> matched = [];
    private readonly List<string> seen = [];

    public bool ChoosesAll => text is null;

    /// <summary>A sentence about the patterns that have chosen no sample, or null if there are none.</summary>
    public string? DescribeUnmatched()
    {
        string[] unmatched = [.. patterns.Except(matched)];
        if (unmatched.Length == 0 || seen.Count == 0)
            return null;
        return $"--samples: no sample is named {UserText.List(unmatched, 5)}."
            + (Spelling.Suggest(unmatched[0], seen) is { Length: > 0 } question
                ? question
                : $" The samples are {UserText.List([.. seen], 5)}.");
    }

    /// <summary>Says whether a sample is chosen, and remembers it for <see cref="DescribeUnmatched"/>.</summary>
    public bool Chooses(string sample)
    {
        if (text is null)
            return true;
        if (seen.Count < MostSuggestions)
            seen.Add(sample);

        // A name may itself hold a comma, a star or a backslash, so it is also compared as plain text.
        string[] matches = sample == text ? patterns : Array.FindAll(patterns, Matches);
        matched.UnionWith(matches);
        return matches.Length > 0;

        bool Matches(string pattern) =>
            pattern == sample || FileSystemName.MatchesSimpleExpression(pattern, sample, ignoreCase: false);
    }
}
