namespace GeomFpop.Pipeline.Options;

/// <summary>
/// Named sets of options. A preset fills in only what was left out. A job stores those options, and not the name.
/// </summary>
internal static class Presets
{
    /// <summary>For arrays and sequencing depth, which have waves and outliers. docs/penalty.md says how it was chosen.</summary>
    public static AnalysisSpec CopyNumber { get; } = new() { Noise = "long-run", Outliers = "clip", Penalty = "2bic" };

    /// <summary>Fills in the defaults of <c>detect</c>. A preset has settled the model already.</summary>
    public static AnalysisSpec Detect(AnalysisSpec spec, bool hasPreset) => spec
        .With(SolvingOptions.Model, spec.Model ?? (hasPreset || spec.Read.Call ? null : Names.Auto))
        .With(SolvingOptions.Confidence, spec.TextOf(SolvingOptions.Confidence) ?? "0.95");

    /// <summary>Fills in a preset's options. <c>--call</c> implies that for copy number.</summary>
    /// <exception cref="UsageException">There is no such preset, or it does not suit the model.</exception>
    public static AnalysisSpec Apply(string? name, AnalysisSpec spec)
    {
        if (name is null && !spec.Read.Call)
            return spec;
        string subject = name is null ? "--call" : $"--preset {name}";
        AnalysisSpec preset = OptionText.Choice("--preset", name ?? "copy-number", [("copy-number", CopyNumber)]);
        if (spec.Model is not null && !spec.Model.Contains("gaussian", StringComparison.OrdinalIgnoreCase))
        {
            throw new UsageException(
                $"{subject} is for log ratios, under the Gaussian model. Leave it or --model out.", "--preset", "--call");
        }

        // A number of changes takes the place of a penalty.
        if (spec.Changes is not null)
            preset = preset with { Penalty = null };
        foreach (SolvingOption option in SolvingOptions.Rows)
            spec = spec.With(option, spec.TextOf(option) ?? preset.TextOf(option));
        return spec;
    }
}
