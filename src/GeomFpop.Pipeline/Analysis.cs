using System.Runtime.CompilerServices;
using GeomFpop.Engine;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Seasons;
using GeomFpop.Formats;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Options;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline;

/// <summary>A spec that has been checked: the settings, and the options that they all share. It is safe on any thread.</summary>
internal sealed class Analysis
{
    /// <summary>Part of every cache key. Raise it when the same sample and setting come to give another outcome.</summary>
    public const int ResultVersion = 1;

    private readonly SolvingValues values;

    /// <summary>The samples to solve on each chromosome, or null for all.</summary>
    private readonly ILookup<string, string>? wantedSamples;
    private StrongBox<(Analysis, string?)>? forCountsOfTrials;

    /// <exception cref="UsageException">An option's value is wrong, or the sweep is past its limit.</exception>
    public Analysis(AnalysisSpec spec)
    {
        Spec = spec;
        values = new SolvingValues(spec, SolvingOptions.Rows);
        ModelText = ChoosesModels ? Names.Auto : string.Join(',', Options.Models.Select(Names.Of));
        ClipsOutliers = ValueOf(SolvingOptions.Outliers) == "clip";
        ClipsSpikes = ValueOf(SolvingOptions.Outliers) == "despike";
        CheckOptionsSuitModels();
        CheckPreparationSuitsModels();

        Settings = Sweep.Expand(spec.Penalty, spec.Changes, spec.Method, Options);
        IsSweep = Settings.Count(setting => !setting.ContinuesRange) > 1 || Settings[0].Target is PenaltyRange;
        SharesOptima = !spec.Stats && Settings.Count(setting => setting.Target is OnePenalty) > 1
            && Settings.All(setting => setting.Method == Method.Auto);
        wantedSamples = spec.Only?.ToLookup(name => Chromosomes.Key(name.Chromosome), name => UserText.Comparable(name.Sample));
    }

    public AnalysisSpec Spec { get; }

    public ReadOptions Read => Spec.Read;

    /// <summary>The engine's options, apart from the penalty and the method, which each setting has.</summary>
    public SegmenterOptions Options => values.Engine;

    /// <summary>The models as results spell them.</summary>
    public string ModelText { get; }

    /// <summary>Whether this is <c>--model auto</c>. The <see cref="Options"/> then have no models.</summary>
    public bool ChoosesModels => SolvingOptions.ChoosesModels(Options);

    public bool ClipsOutliers { get; }

    public bool ClipsSpikes { get; }

    /// <summary>Whether each series' period is to be found.</summary>
    public bool FindsPeriod => ValueOf(SolvingOptions.Period) == Names.Auto;

    /// <summary>The period that was given, if any.</summary>
    public Distance? Period => Distance.Parse(ValueOf(SolvingOptions.Period)!);

    public bool RemovesSeason => FindsPeriod || Period is not null;

    /// <summary>The minimum length, if it was not given in rows. Each series turns it into rows.</summary>
    public Distance? MinDuration => ValueOf(SolvingOptions.MinLength) is { Unit: not DistanceUnit.Rows } length ? length : null;

    /// <summary>What is solved for each series, in the order of the output. Each can be solved and stored by itself.</summary>
    public IReadOnlyList<Setting> Settings { get; }

    /// <summary>Whether a series can have more than one result.</summary>
    public bool IsSweep { get; }

    /// <summary>
    /// Whether a penalty may take its optimum from its neighbours, without a search. A sweep that times its searches or names
    /// their methods must run each one.
    /// </summary>
    public bool SharesOptima { get; }

    /// <summary>Whether outcomes that are solved in this process keep <see cref="Outcome.Rows"/> alive.</summary>
    public bool KeepsRows { get; init; }

    /// <summary>Canonical text for all that decides the samples, besides the input's name and bytes.</summary>
    public string ReadKey => $"reader={SampleReader.Version};{AnalysisJson.Of(Read)}";

    /// <summary>Canonical text for all that decides an outcome, besides the sample and <see cref="Setting.Key"/>.</summary>
    public string SolveKey
    {
        get
        {
            IEnumerable<string> parts = SolvingOptions.Rows.Select(row => row.FirstReleaseKey?.Invoke(this)).OfType<string>();
            return $"result={ResultVersion};{string.Join(';', parts)};only={AnalysisJson.Of(Spec.Only)}{values.LaterRowsKey}";
        }
    }

    /// <summary>
    /// The analysis of an input whose format brings its own trials, as bedMethyl does. Its model is binomial in place of the
    /// default or auto. If the other options do not allow that, this is the analysis itself with the reason.
    /// </summary>
    public (Analysis Analysis, string? Problem) ForCountsOfTrials => (forCountsOfTrials ??= new(AsBinomial())).Value;

    /// <inheritdoc cref="SolvingValues.Of"/>
    public T? ValueOf<T>(SolvingOption<T> option) => values.Of(option);

    /// <summary>Whether a series is to be solved, given the name that its reader gave the sample.</summary>
    public bool Includes(string sample, string? chromosome)
    {
        foreach (string wanted in wantedSamples?[Chromosomes.Key(chromosome)] ?? [])
        {
            if (MayBeWrittenAs(UserText.Comparable(sample), wanted))
                return true;
        }

        return wantedSamples is null;
    }

    /// <summary><see cref="SampleNames"/> tells samples of one name apart by adding a folder, a file name or a number.</summary>
    private static bool MayBeWrittenAs(string sample, string written)
    {
        bool mayHaveAddition = written.AsSpan().ContainsAny('/', '(', '.');
        return written == sample || (mayHaveAddition && written.Contains(sample, StringComparison.Ordinal));
    }

    private (Analysis, string?) AsBinomial()
    {
        const string Counts = "it holds counts out of trials, which take --model binomial";
        const string Cure = "To segment another of its columns, name it with --values.";
        if (!ChoosesModels && Options.Models.Any(model => model is not (Model.Gaussian or Model.Binomial)))
            return (this, $"{Counts}. {Cure}");
        try
        {
            return (new Analysis(Spec with { Model = Names.Of(Model.Binomial) }) { KeepsRows = KeepsRows }, null);
        }
        catch (UsageException error)
        {
            return (this, $"{Counts}. {error.Message} {Cure}");
        }
    }

    private void CheckPreparationSuitsModels()
    {
        if (ClipsOutliers)
            ModelScope.OnlyGaussian.Check(this, SolvingOptions.Outliers, "--outliers clip");
        if (ChoosesModels && Spec.Noise is not null)
            throw new UsageException("--model auto measures the noise in its own way. Leave --noise out.", "--noise", "--model");
        if (Read.Call && (ChoosesModels || Options.Models.Any(model => model != Model.Gaussian) || RemovesSeason || ClipsSpikes))
        {
            throw new UsageException(
                "--call has its own model of log ratios. Leave out --model, --period and --outliers despike.",
                "--model", "--period", "--outliers", "--call");
        }

        SegmentModel[] models = [.. Options.Models.Select(ModelCatalogue.Of)];
        if (ClipsSpikes && Array.Find(models, model => model.UsesTrials || model.UsesCovariates) is { } explained)
        {
            throw new UsageException($"--outliers despike compares a value with its neighbours, but under "
                + $"--model {explained.Name} other columns explain it. Leave it out.", "--outliers", "--model");
        }

        if (RemovesSeason && Array.Find(models, model => model.NonNegativeValueName is not null) is { } positive)
        {
            throw new UsageException($"--period subtracts a pattern, and --model {positive.Name} cannot take the negative values "
                + "that this leaves. Use --model gaussian or meanvar.", "--period", "--model");
        }
    }

    private void CheckOptionsSuitModels()
    {
        foreach (SolvingOption option in SolvingOptions.Rows)
        {
            // An option that has a default is wrong only with some values, so the message names the value too.
            if (option.BelongsTo is { } scope && values.NonDefaultText(option) is { } text)
                scope.Check(this, option, option.Default is null ? option.Name : $"{option.Name} {text}");
        }

        foreach (ReadingOption option in ReadingOptions.Rows)
        {
            if (option.BelongsTo is { } scope && option.NonDefaultText(Read) is not null)
                scope.Check(this, option, option.Name);
        }

        if (ModelScope.WithCovariates.AppliesTo(this) && Read.Covariates is null && Options.Lags == 0)
        {
            throw new UsageException("--model regression needs something to explain the values by. Give --covariates A,B or "
                + "--lags K. For a line against the position, use --model trend.", "--model");
        }
    }
}
