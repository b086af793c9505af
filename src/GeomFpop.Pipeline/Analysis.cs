using System.Globalization;
using System.Text.Json;
using GeomFpop.Engine;
using GeomFpop.Formats;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Options;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline;

/// <summary>A spec that has been checked: the options that all settings share, and the settings. Safe on any thread.</summary>
internal sealed class Analysis
{
    /// <summary>Part of every cache key. Raise it when the same sample and setting come to give another outcome.</summary>
    public const int ResultVersion = 1;

    private readonly ILookup<string, string>? only;

    /// <exception cref="UsageException">An option's value is wrong, or the sweep is past its limit.</exception>
    public Analysis(AnalysisSpec spec)
    {
        Spec = spec;
        Read = spec.Read ?? new ReadOptions();
        Options = new SegmenterOptions
        {
            Models = OptionText.List("--model", spec.Model ?? "gaussian",
                text => OptionText.Choice("--model", text, Names.Models)),
            Sigma = OptionText.Scales("--sigma", spec.Sigma),
            Dispersion = OptionText.Scales("--dispersion", spec.Dispersion, least: 1e-50),
            Noise = OptionText.Choice("--noise", spec.Noise ?? "mad", Names.Noises),
            MinLength = OptionText.Whole("--min-length", spec.MinLength ?? "1", least: 1),
        };
        if (spec.Seed is not null)
            Options = Options with { Seed = OptionText.Whole("--seed", spec.Seed, least: 0) };
        ModelText = string.Join(',', Options.Models.Select(Names.Of));
        ClipsOutliers = OptionText.Choice("--outliers", spec.Outliers ?? "keep", [("keep", false), ("clip", true)]);
        if (spec.Dispersion is not null && !Options.Models.Contains(Model.NegativeBinomial))
            throw new UsageException("--dispersion belongs to the negative binomial model. Add --model negbin, or leave it out.");
        string? gaussianOnly = spec.Sigma is not null ? "--sigma" : ClipsOutliers ? "--outliers clip" : null;
        if (gaussianOnly is not null && !Options.Models.Contains(Model.Gaussian))
            throw new UsageException($"{gaussianOnly} belongs to the Gaussian model, and --model is {ModelText}. Leave it out.");

        Settings = Sweep.Expand(spec.Penalty, spec.Changes, spec.Method);
        if (Options.Models.Any(model => model != Model.Gaussian))
            Settings = [.. Settings.Select(setting => setting with { OnCounts = true })];
        IsSweep = Settings.Count(setting => !setting.ContinuesRange) > 1 || Settings[0].Target is PenaltyRange;
        only = spec.Only?.ToLookup(name => Chromosomes.Key(name.Chromosome), name => name.Sample);
    }

    public AnalysisSpec Spec { get; }

    public ReadOptions Read { get; }

    /// <summary>The engine's options, but for the penalty and the method, which each setting has.</summary>
    public SegmenterOptions Options { get; }

    /// <summary>The models as results spell them.</summary>
    public string ModelText { get; }

    public bool ClipsOutliers { get; }

    /// <summary>What is solved for each series, in the order of the output. Each can be solved and stored by itself.</summary>
    public IReadOnlyList<Setting> Settings { get; }

    /// <summary>Whether a series can have more than one result.</summary>
    public bool IsSweep { get; }

    /// <summary>Whether outcomes that are solved in this process keep <see cref="Outcome.Rows"/> alive.</summary>
    public bool KeepsRows { get; init; }

    /// <summary>Canonical text for all that decides the samples, besides the input's name and bytes.</summary>
    public string ReadKey => $"reader={SampleReader.Version};{JsonSerializer.Serialize(Read, SpecJson.Default.ReadOptions)}";

    /// <summary>Canonical text for all that decides an outcome, besides the sample and <see cref="Setting.Key"/>.</summary>
    public string SolveKey =>
        $"result={ResultVersion};model={ModelText};sigma={Listed(Options.Sigma)};"
        + $"dispersion={Listed(Options.Dispersion)};noise={Options.Noise};clip={ClipsOutliers};"
        + $"min-length={Options.MinLength};seed={Options.Seed};stats={Spec.Stats};"
        + $"only={JsonSerializer.Serialize(Spec.Only, SpecJson.Default.IReadOnlyListSeriesName)}";

    /// <summary>Whether a series is to be solved, given the name that its reader gave the sample.</summary>
    public bool Includes(string sample, string? chromosome) =>
        only is null || only[Chromosomes.Key(chromosome)].Any(wanted => MayBeWrittenAs(sample, wanted));

    /// <summary>A client may run in any culture, and must give the key that a silo does.</summary>
    private static string Listed(IEnumerable<double> numbers) =>
        string.Join(',', numbers.Select(number => number.ToString(CultureInfo.InvariantCulture)));

    /// <summary>The forms in which <see cref="SampleNames"/> tells namesakes apart all contain the reader's name.</summary>
    private static bool MayBeWrittenAs(string sample, string written) =>
        written == sample || (written.AsSpan().ContainsAny('/', '(', '.') && written.Contains(sample, StringComparison.Ordinal));
}
