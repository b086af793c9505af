using System.IO.Enumeration;
using GeomFpop.Formats;
using GeomFpop.Jobs;

namespace GeomFpop.Reports;

/// <summary>The samples that <c>--samples</c> chooses: names or globs, with commas between them.</summary>
internal sealed class SampleFilter(string? text)
{
    private const int MostSuggestions = 5000;

    private readonly string[] _patterns = text is null ? [] : OptionText.List("--samples", text, pattern => pattern);
    private readonly HashSet<string> _matched = [];
    private readonly List<string> _seen = [];

    public bool ChoosesAll => text is null;

    /// <summary>After every sample has been offered: a sentence about the patterns that chose none.</summary>
    public string? Problem => _patterns.Except(_matched).ToArray() is [var first, ..] unmatched && _seen.Count > 0
        ? $"--samples: no sample is named {UserText.List(unmatched, 5)}. "
            + $"Did you mean {UserText.Quote(Spelling.Nearest(first, _seen))}?"
        : null;

    public bool Chooses(string sample)
    {
        if (text is null)
            return true;
        if (_seen.Count < MostSuggestions)
            _seen.Add(sample);

        // A name may itself hold a comma, a star or a backslash.
        string[] matches = sample == text ? _patterns : Array.FindAll(_patterns, pattern =>
            pattern == sample || FileSystemName.MatchesSimpleExpression(pattern, sample, ignoreCase: false));
        _matched.UnionWith(matches);
        return matches.Length > 0;
    }
}
