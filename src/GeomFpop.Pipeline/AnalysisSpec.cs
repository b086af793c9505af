using GeomFpop.Formats;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Pipeline;

/// <summary>
/// What to solve, apart from the inputs: the reading options, and the text of each solving option that was given.
/// This is plain data that is stored with a job. <see cref="Analysis"/> checks it and gives it meaning.
/// </summary>
internal sealed record AnalysisSpec
{
    /// <summary>Copies of a spec share this dictionary, so it is replaced and never changed.</summary>
    private Dictionary<SolvingOption, string> texts = [];

    public ReadOptions Read { get; init; } = new();

    /// <summary>The only series to solve, or null for all. The others still count towards their sample's noise.</summary>
    public IReadOnlyList<SeriesName>? Only { get; init; }

    // These properties are short for TextOf and With. A new option does not need one.
    public string? Penalty { get => TextOf(SolvingOptions.Penalty); init => Set(SolvingOptions.Penalty, value); }

    public string? Changes { get => TextOf(SolvingOptions.Changes); init => Set(SolvingOptions.Changes, value); }

    public string? Method { get => TextOf(SolvingOptions.Method); init => Set(SolvingOptions.Method, value); }

    public string? Model { get => TextOf(SolvingOptions.Model); init => Set(SolvingOptions.Model, value); }

    public string? Sigma { get => TextOf(SolvingOptions.Sigma); init => Set(SolvingOptions.Sigma, value); }

    public string? Dispersion { get => TextOf(SolvingOptions.Dispersion); init => Set(SolvingOptions.Dispersion, value); }

    public string? Noise { get => TextOf(SolvingOptions.Noise); init => Set(SolvingOptions.Noise, value); }

    public string? Outliers { get => TextOf(SolvingOptions.Outliers); init => Set(SolvingOptions.Outliers, value); }

    public string? MinLength { get => TextOf(SolvingOptions.MinLength); init => Set(SolvingOptions.MinLength, value); }

    public string? Seed { get => TextOf(SolvingOptions.Seed); init => Set(SolvingOptions.Seed, value); }

    public bool Stats
    {
        get => TextOf(SolvingOptions.Stats) is not null;
        init => Set(SolvingOptions.Stats, value ? OptionRow.FlagOn : null);
    }

    /// <exception cref="UsageException">The text is no spec, or has a field that this version does not know.</exception>
    public static AnalysisSpec FromJson(string json) => AnalysisJson.Parse(json);

    public string ToJson() => AnalysisJson.Of(this);

    /// <summary>The option's text as it was typed, or null if it is absent.</summary>
    public string? TextOf(SolvingOption option) => texts.GetValueOrDefault(option);

    /// <summary>A copy in which the option has this text. Null makes it absent.</summary>
    public AnalysisSpec With(SolvingOption option, string? text)
    {
        AnalysisSpec copy = this with { };
        copy.Set(option, text);
        return copy;
    }

    /// <summary>Two specs are equal if they are stored alike.</summary>
    public bool Equals(AnalysisSpec? other) => other is not null && ToJson() == other.ToJson();

    public override int GetHashCode() => ToJson().GetHashCode(StringComparison.Ordinal);

    public override string ToString() => ToJson();

    private void Set(SolvingOption option, string? text)
    {
        texts = new(texts);
        if (text is null)
            texts.Remove(option);
        else
            texts[option] = text;
    }
}

/// <summary>Names a series as the output does. A null chromosome stands for a sample that has none.</summary>
internal sealed record SeriesName(string Sample, string? Chromosome)
{
    /// <summary>A spelling for matching the names of one file with those of another.</summary>
    public SeriesName Key() => new(UserText.Comparable(Sample), Chromosomes.Key(Chromosome));
}
