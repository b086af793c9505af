namespace GeomFpop.Pipeline.Options;

/// <summary>
/// Every option that decides a result: the rows of <see cref="SolvingOptions"/> and of <see cref="ReadingOptions"/>.
/// The commands, job files, the client, the stored spec, the cache keys, the report and the tests all read these rows.
/// </summary>
internal static class OptionTable
{
    /// <summary>The rows, in the order of the help.</summary>
    public static IReadOnlyList<OptionRow> Rows { get; } = [.. SolvingOptions.RowsWithPreset, .. ReadingOptions.Rows];

    /// <summary>Makes a spec of what a user typed. The solving options are checked later, by <see cref="Analysis"/>.</summary>
    /// <param name="textOf">Gives an option's text, <see cref="OptionRow.FlagOn"/> for a flag, or null if it is absent.</param>
    /// <exception cref="UsageException">A reading option or the preset is wrong.</exception>
    public static AnalysisSpec Parse(Func<OptionRow, string?> textOf)
    {
        var spec = new AnalysisSpec { Read = ReadingOptions.Parse(textOf) };
        foreach (SolvingOption option in SolvingOptions.Rows)
        {
            if (textOf(option) is { } text)
                spec = spec.With(option, text);
        }

        return Presets.Apply(textOf(SolvingOptions.Preset), spec);
    }
}
