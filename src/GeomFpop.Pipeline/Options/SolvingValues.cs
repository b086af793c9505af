using GeomFpop.Engine;

namespace GeomFpop.Pipeline.Options;

/// <summary>The parsed values of a spec's solving options, with defaults in place of those that are absent.</summary>
internal sealed class SolvingValues
{
    private readonly Dictionary<SolvingOption, object?> values = [];
    private readonly Dictionary<SolvingOption, string> nonDefaultTexts = [];

    /// <exception cref="UsageException">A value is wrong.</exception>
    public SolvingValues(AnalysisSpec spec, IEnumerable<SolvingOption> rows)
    {
        foreach (SolvingOption option in rows)
        {
            string? typed = spec.TextOf(option);
            string? defaultText = option.Default?.Invoke(Engine);
            if ((typed ?? defaultText) is not { } text)
                continue;
            object? value = option.ParseValue(text);
            values.Add(option, value);
            Engine = option.ApplyValue(Engine, value);
            if (typed is null)
                continue;
            string canonical = CanonicalText(value, typed);
            if (defaultText is null || canonical != CanonicalText(option.ParseValue(defaultText), defaultText))
                nonDefaultTexts.Add(option, canonical);
        }
    }

    /// <summary>The engine's options, as the rows have set them.</summary>
    public SegmenterOptions Engine { get; } = new();

    /// <summary>
    /// The part of the cache key for the rows that came after the first release: <c>;name=value</c> for each that is off its
    /// default. They are sorted by name, so that moving a row in the table changes no key.
    /// </summary>
    public string LaterRowsKey => string.Concat(nonDefaultTexts.Keys
        .Where(option => option.FirstReleaseKey is null && !option.IsInSettingKey)
        .OrderBy(option => option.Name, StringComparer.Ordinal)
        .Select(option => $";{option.Field}={nonDefaultTexts[option]}"));

    /// <summary>The option's value, or its type's default if it is absent and its row has no default.</summary>
    public T? Of<T>(SolvingOption<T> option) => values.TryGetValue(option, out object? value) ? (T?)value : default;

    /// <summary>The option's canonical text, or null if it is at its default.</summary>
    public string? NonDefaultText(SolvingOption option) => nonDefaultTexts.GetValueOrDefault(option);

    /// <summary>A value with no canonical text keeps its spelling. That may lose a cache hit, but gives no wrong one.</summary>
    private static string CanonicalText(object? value, string text) => OptionText.Canonical(value) ?? text;
}
