namespace GeomFpop.Pipeline.Options;

/// <summary>
/// Named sets of options. A preset fills in only what was left out, and a job stores the outcome, not the name.
/// </summary>
internal static class Presets
{
    /// <summary><c>--outliers clip</c> keeps a value within this many noise sds of the running median.</summary>
    public const double ClipThreshold = 3;

    /// <summary>The running median takes this many rows on each side. A longer run of odd values stays.</summary>
    public const int ClipHalfWindow = 2;

    /// <summary>For arrays and sequencing depth, which have waves and outliers. docs/penalty.md says how it was chosen.</summary>
    public static AnalysisSpec CopyNumber { get; } = new() { Noise = "long-run", Outliers = "clip", Penalty = "2bic" };

    public static AnalysisSpec Apply(string? name, AnalysisSpec spec)
    {
        if (name is null)
            return spec;
        AnalysisSpec preset = OptionText.Choice("--preset", name, [("copy-number", CopyNumber)]);
        if (spec.Model?.Contains("gaussian", StringComparison.OrdinalIgnoreCase) == false)
            throw new UsageException($"--preset {name} is for log ratios, under the Gaussian model. Leave it or --model out.");
        return spec with
        {
            Noise = spec.Noise ?? preset.Noise,
            Outliers = spec.Outliers ?? preset.Outliers,
            Penalty = spec.Penalty ?? (spec.Changes is null ? preset.Penalty : null),
        };
    }
}
