namespace GeomFpop.Pipeline.Options;

/// <summary>One row of the <see cref="OptionTable"/>. This class holds what every kind of row has.</summary>
/// <param name="name">The name as it is typed, such as <c>--min-length</c>.</param>
internal class OptionRow(string name)
{
    /// <summary>The text of a flag that is on. A flag that is off has no text.</summary>
    public const string FlagOn = "true";

    public string Name => name;

    /// <summary>The name without its dashes, as job files, stored specs and cache keys have it.</summary>
    public string Field => name[2..];

    /// <summary>What stands for the value in the help. Null makes the option a flag.</summary>
    public string? ValueName { get; init; }

    public bool IsFlag => ValueName is null;

    public required string Help { get; init; }

    /// <summary>The values that a shell offers.</summary>
    public string[] Completions { get; init; } = [];

    /// <summary>Whether <c>tune</c> offers the option.</summary>
    public bool InTune { get; init; } = true;

    /// <summary>The models that use the option, or null for all. With other models it must stay at its default.</summary>
    public ModelScope? BelongsTo { get; init; }

    /// <summary>Arguments that move the option off its default, for the tests. Other options that it needs come first.</summary>
    public required string Example { get; init; }
}
