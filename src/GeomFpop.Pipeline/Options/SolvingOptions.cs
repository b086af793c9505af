using GeomFpop.Engine;
using GeomFpop.Engine.Changes;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Models;
using GeomFpop.Engine.Seasons;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Options;

/// <summary>The rows of the <see cref="OptionTable"/> that say what is solved. Their order here is that of the help.</summary>
internal static class SolvingOptions
{
    // Fields are initialised from the top down, so these two must stay above the rows that add themselves to them.
    private static readonly List<OptionRow> AllRows = [];
    private static readonly List<SolvingOption> StoredRows = [];

    public static readonly SolvingOption<string> Penalty = Add<string>(new("--penalty")
    {
        ValueName = "PENALTY",
        Help = "The price of a change: a number, or a multiple of a unit: bic (default), 2.5bic, 3logn, 0.003n. "
            + "A list (5,10,2bic) or a log-spaced grid (1..1000:20) is a sweep. "
            + "A range (0.5bic..20bic) gives every optimal segmentation in it.",
        Example = "--penalty 2bic",
        Parse = OptionText.AsTyped,
        Label = "Penalty",
        Reported = analysis => analysis.Spec.Changes is null ? analysis.Spec.Penalty ?? Sweep.DefaultPenalty : null,
        IsInSettingKey = true,
    });

    public static readonly SolvingOption<string> Changes = Add<string>(new("--changes")
    {
        ValueName = "K",
        Help = "The best segmentation with exactly K changes (K broad ones under --call), in place of a penalty. "
            + "A list (1,2,5) or a run (0..10) is a sweep.",
        InTune = false,
        Example = "--changes 3",
        Parse = OptionText.AsTyped,
        Label = "Changes",
        IsInSettingKey = true,
    });

    /// <summary>A preset is not stored. <see cref="Presets"/> replaces it with the options that it stands for.</summary>
    public static readonly OptionRow Preset = AddShorthand(new("--preset")
    {
        ValueName = "NAME",
        Help = "copy-number: the noise, outliers and penalty that suit real arrays and sequencing.",
        Completions = ["copy-number"],
        Example = "--preset copy-number",
    });

    public static readonly SolvingOption<Model[]> Model = Add<Model[]>(new("--model")
    {
        ValueName = "MODEL",
        Help = $"{Names.ModelChoices}. A list gives one for each column. auto chooses for each series.",
        Completions = [.. OptionText.NamesOf(Names.Models), Names.Auto],
        Example = "--model poisson",
        Default = _ => Names.Of(ModelScope.DefaultModel),
        Parse = ParseModels,
        Apply = (engine, models) => engine with { Models = models },
        Label = "Model",
        Reported = analysis => analysis.ModelText,
        FirstReleaseKey = analysis => $"model={analysis.ModelText}",
    });

    public static readonly SolvingOption<double[]> Sigma = Add<double[]>(new("--sigma")
    {
        ValueName = "SD",
        Help = "The noise's sd: one value, or one for each column. Estimated for each sample if absent.",
        BelongsTo = ModelScope.WithSigma,
        Example = "--sigma 0.5",
        Parse = (name, text) => OptionText.Scales(name, text),
        Apply = (engine, sigma) => engine with { Sigma = sigma },
        Label = "Noise sd",
        FirstReleaseKey = analysis => $"sigma={OptionText.Canonical(analysis.Options.Sigma)}",
    });

    public static readonly SolvingOption<double[]> Dispersion = Add<double[]>(new("--dispersion")
    {
        ValueName = "PHI",
        Help = "The negative binomial's phi: one value, or one for each column. Estimated for each sample if absent.",
        BelongsTo = ModelScope.Of(ScaleOption.Dispersion),
        Example = "--model negbin --dispersion 4",
        Parse = (name, text) => OptionText.Scales(name, text, least: 1e-50),
        Apply = (engine, dispersion) => engine with { Dispersion = dispersion },
        Label = "Dispersion",
        FirstReleaseKey = analysis => $"dispersion={OptionText.Canonical(analysis.Options.Dispersion)}",
    });

    public static readonly SolvingOption<double[]> SigmaFloor = Add<double[]>(new("--sigma-floor")
    {
        ValueName = "SD",
        Help = "The least sd that a model of the variance tells apart: one value, or one for each column. Estimated if absent.",
        BelongsTo = ModelScope.Of(ScaleOption.SigmaFloor),
        Example = "--model meanvar --sigma-floor 0.1",
        Parse = (name, text) => OptionText.Scales(name, text),
        Apply = (engine, floor) => engine with { SigmaFloor = floor },
        Label = "Least sd",
    });

    public static readonly SolvingOption<int> Lags = Add<int>(new("--lags")
    {
        ValueName = "K",
        Help = "Makes a column's own last K values covariates of its regression (default 0).",
        BelongsTo = ModelScope.WithCovariates,
        Example = "--model regression --covariates a --lags 2",
        Default = _ => "0",
        Parse = (name, text) => OptionText.Whole(name, text, least: 0, most: SegmenterOptions.MaxInputs),
        Apply = (engine, lags) => engine with { Lags = lags },
        Label = "Lags",
    });

    public static readonly SolvingOption<double> Cap = Add<double>(new("--cap")
    {
        ValueName = "K",
        Help = "Under robust, a value further than K noise sds from its level costs no more than one at K (default 3).",
        BelongsTo = new(model => model.Kind == Engine.Model.Robust),
        Example = "--model robust --cap 2",
        Default = _ => $"{Robust.DefaultCap}",
        Parse = (name, text) => OptionText.Number(name, text, Robust.LowestCap, Robust.HighestCap),
        Apply = (engine, cap) => engine with { Cap = cap },
        Label = "Cap, in noise sds",
    });

    public static readonly SolvingOption<NoiseEstimator> Noise = Add<NoiseEstimator>(new("--noise")
    {
        ValueName = "HOW",
        Help = "How the sd is estimated: mad (default), hall, or long-run, which allows for waves.",
        Completions = OptionText.NamesOf(Names.Noises),
        Example = "--noise hall",
        Parse = (name, text) => OptionText.Choice(name, text, Names.Noises),
        Apply = (engine, noise) => engine with { Noise = noise },
        Label = "Noise estimate",
        Reported = analysis => EstimatesNoise(analysis) ? analysis.Spec.Noise ?? "mad" : null,
        FirstReleaseKey = analysis => $"noise={analysis.Options.Noise}",
    });

    public static readonly SolvingOption<string> Outliers = Add<string>(new("--outliers")
    {
        ValueName = "HOW",
        Help = "keep (default), clip them to 3 sigma from a running median, or despike, which goes by the local noise.",
        Completions = ["keep", "clip", "despike"],
        Example = "--outliers clip",
        Default = engine => ChoosesModels(engine) ? "despike" : "keep",
        Parse = (name, text) => OptionText.OneOf(name, text, "keep", "clip", "despike"),
        Label = "Outliers",
        Reported = analysis => analysis.ClipsOutliers || analysis.ClipsSpikes ? "clipped for the fit, drawn as read" : "kept",
        FirstReleaseKey = analysis => $"clip={(analysis.ClipsSpikes ? "spikes" : analysis.ClipsOutliers)}",
    });

    public static readonly SolvingOption<string> Period = Add<string>(new("--period")
    {
        ValueName = "P",
        Help = "Takes out a repeating pattern: rows (24), a duration (1d), none (default), or auto, as --model auto does.",
        Completions = [Names.Auto, Names.None, "1d", "1w", "1y"],
        Example = "--period 24",
        Default = engine => ChoosesModels(engine) ? Names.Auto : Names.None,
        Parse = (name, text) => text.Trim().ToLowerInvariant() is (Names.Auto or Names.None) and string word
            ? word
            : OptionText.Length(name, text).ToString(),
        Label = "Period",
    });

    public static readonly SolvingOption<Distance?> MinLength = Add<Distance?>(new("--min-length")
    {
        ValueName = "M",
        Help = "The fewest rows with a value in a segment, or a duration such as 2h. The default is the model's: 1 for gaussian.",
        Example = "--min-length 2",
        Parse = (name, text) => text.Trim() is [.., >= 'A']
            ? OptionText.Length(name, text)
            : new Distance(OptionText.Whole(name, text, least: 1), DistanceUnit.Rows),
        Apply = (engine, length) => length is (double rows, DistanceUnit.Rows) ? engine with { MinLength = (int)rows } : engine,
        Label = "Shortest segment",
        FirstReleaseKey = analysis => $"min-length={analysis.MinDuration?.ToString() ?? MinLengthKey(analysis.Options)}",
    });

    public static readonly SolvingOption<MinChange> MinChange = Add<MinChange>(new("--min-change")
    {
        ValueName = "X",
        Help = "Leaves out changes smaller than X, in the input's units or as a percentage such as 5%.",
        Example = "--min-change 5%",
        Parse = OptionText.LeastChange,
        Label = "Least change",
    });

    public static readonly SolvingOption<MaxGap> MaxGap = Add<MaxGap>(new("--max-gap")
    {
        ValueName = "SIZE",
        Help = "No segment spans a longer gap between values: bases (10Mb), a duration (3d), or a number in the positions' unit.",
        Example = "--max-gap 10Mb",
        Parse = Solving.MaxGap.Parse,
        Label = "Longest gap",
    });

    public static readonly SolvingOption<double> Confidence = Add<double>(new("--confidence")
    {
        ValueName = "LEVEL",
        Help = "Gives each change an interval that holds it with this confidence, such as 0.95 or 95%.",
        Completions = ["0.8", "0.9", "0.95", "0.99"],
        Example = "--confidence 0.95",
        Parse = OptionText.Level,
        Apply = (engine, level) => engine with { Confidence = level },
        Label = "Confidence",
    });

    public static readonly SolvingOption<string> Method = Add<string>(new("--method")
    {
        ValueName = "METHOD",
        Help = "auto (default), op, pelt, fpop, bounded, or geomfpop-SHAPE:INTERSECTION/EXCLUSION. All are exact. "
            + "A list, or all, is a sweep.",
        Completions = ["auto", "op", "pelt", "fpop", "bounded", "geomfpop", "all"],
        InTune = false,
        Example = "--method pelt",
        Parse = OptionText.AsTyped,
        Label = "Method",
        Reported = analysis => analysis.Spec.Method ?? Sweep.DefaultMethod,
        IsInSettingKey = true,
    });

    public static readonly SolvingOption<int> Seed = Add<int>(new("--seed")
    {
        ValueName = "N",
        Help = "Seeds the random pruning strategies (fixed by default).",
        InTune = false,
        Example = "--seed 7",
        Parse = (name, text) => OptionText.Whole(name, text, least: 0),
        Apply = (engine, seed) => engine with { Seed = seed },
        Label = "Seed",
        FirstReleaseKey = analysis => $"seed={analysis.Options.Seed}",
    });

    public static readonly SolvingOption<bool> Stats = Add<bool>(new("--stats")
    {
        Help = "Adds the engine's seconds, by the clock and on the processor, and the candidates it kept.",
        InTune = false,
        Example = "--stats",
        Parse = (_, _) => true,
        Label = null,
        FirstReleaseKey = analysis => $"stats={analysis.Spec.Stats}",
    });

    /// <summary>The rows that a spec holds.</summary>
    public static IReadOnlyList<SolvingOption> Rows => StoredRows;

    /// <summary>The rows that a user may type.</summary>
    public static IReadOnlyList<OptionRow> RowsWithPreset => AllRows;

    /// <summary>The models of <c>--model auto</c> are an empty list, until a series is seen.</summary>
    public static bool ChoosesModels(SegmenterOptions engine) => engine.Models.Count == 0;

    private static SolvingOption<T> Add<T>(SolvingOption<T> row)
    {
        AllRows.Add(row);
        StoredRows.Add(row);
        return row;
    }

    private static OptionRow AddShorthand(OptionRow row)
    {
        AllRows.Add(row);
        return row;
    }

    private static Model[] ParseModels(string name, string text)
    {
        string[] names = OptionText.List(name, text, item => OptionText.OneOf(name, item, Model.Completions));
        if (names is [Names.Auto])
            return [];
        return names.Contains(Names.Auto)
            ? throw OptionText.Bad(name, text, "auto chooses for every column. Give it alone, or name each column's model.")
            : Array.ConvertAll(names, item => ModelCatalogue.Named(item).Kind);
    }

    /// <summary>A default above 1 depends on the input's columns, so no number that is typed is sure to equal it.</summary>
    private static string MinLengthKey(SegmenterOptions options) =>
        options.GivenMinLength is null && (options.DefaultMinLength > 1 || ChoosesModels(options))
            ? "default"
            : $"{options.MinLength}";

    private static bool EstimatesNoise(Analysis analysis) =>
        analysis.Spec.Sigma is null && ModelScope.WithSigma.AppliesTo(analysis);
}
