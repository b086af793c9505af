using GeomFpop.Engine;

namespace GeomFpop.Pipeline.Options;

/// <summary>A row of <see cref="SolvingOptions"/>. A spec holds its text, and <see cref="Analysis"/> parses it.</summary>
internal abstract class SolvingOption(string name) : OptionRow(name)
{
    /// <summary>
    /// Gives the text that stands in when the option is absent. It is passed what the rows above this one have set, so it may
    /// depend on the models. Without it, an absent option has no value and sets nothing.
    /// </summary>
    /// <remarks>The cache key leaves defaults out, so raise <see cref="Analysis.ResultVersion"/> if you change one.</remarks>
    public Func<SegmenterOptions, string?>? Default { get; init; }

    /// <summary>The option's label in a report's overview. Null leaves it out.</summary>
    public required string? Label { get; init; }

    /// <summary>Gives what the overview shows, or null for nothing. Without it, the overview shows the text as typed.</summary>
    public Func<Analysis, string?>? Reported { get; init; }

    /// <summary>Whether the option makes a sweep's settings, and so is in <see cref="Sweeps.Setting.Key"/> instead.</summary>
    public bool IsInSettingKey { get; init; }

    /// <summary>
    /// Gives the part that the first release always wrote into the cache key. A new row must not have one: it enters the key by
    /// itself, and only when it is off its default, so that the results stored before it stay valid.
    /// </summary>
    public Func<Analysis, string>? FirstReleaseKey { get; init; }

    /// <exception cref="UsageException">The text is wrong.</exception>
    public abstract object? ParseValue(string text);

    /// <summary>Gives the engine a value that came from <see cref="ParseValue"/>.</summary>
    public abstract SegmenterOptions ApplyValue(SegmenterOptions engine, object? value);
}

/// <summary>A solving option whose value is a <typeparamref name="T"/>. <see cref="Analysis.ValueOf"/> returns it.</summary>
internal sealed class SolvingOption<T>(string name) : SolvingOption(name)
{
    /// <summary>Makes the value from the option's name and text, usually with <see cref="OptionText"/>.</summary>
    public required Func<string, string, T> Parse { get; init; }

    /// <summary>Sets the engine's property. An option that the engine does not use has none.</summary>
    public Func<SegmenterOptions, T, SegmenterOptions>? Apply { get; init; }

    public override object? ParseValue(string text) => Parse(Name, text);

    public override SegmenterOptions ApplyValue(SegmenterOptions engine, object? value) =>
        Apply is null ? engine : Apply(engine, (T)value!);
}
