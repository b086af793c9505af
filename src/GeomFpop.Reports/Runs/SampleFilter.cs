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

    /// <summary>After every sample has been offered: a sentence about the patterns that chose none.</summary>
    public string? Problem => patterns.Except(matched).ToArray() is [var first, ..] unmatched && seen.Count > 0
        ? $"--samples: no sample is named {UserText.List(unmatched, 5)}. "
            + $"Did you mean {UserText.Quote(Spelling.Nearest(first, seen))}?"
        : null;

    public bool Chooses(string sample)
    {
        if (text is null)
            return true;
        if (seen.Count < MostSuggestions)
            seen.Add(sample);

        // A name may itself hold a comma, a star or a backslash.
        string[] matches = sample == text ? patterns : Array.FindAll(patterns, pattern =>
            pattern == sample || FileSystemName.MatchesSimpleExpression(pattern, sample, ignoreCase: false));
        matched.UnionWith(matches);
        return matches.Length > 0;
    }
}
