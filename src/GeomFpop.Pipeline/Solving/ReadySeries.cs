using GeomFpop.Engine;
using GeomFpop.Engine.CopyNumber;
using GeomFpop.Engine.Detection;
using GeomFpop.Engine.Estimation;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Seasons;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline.Options;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Solving;

/// <summary>A series on its way to the search, with what has been decided for it alone.</summary>
/// <param name="Series">The values, after any season and spikes have been taken out.</param>
internal sealed record ReadySeries(Series Series)
{
    /// <summary>A minimum length that was given, in this series' rows.</summary>
    public int? MinLength { get; private init; }

    /// <summary>The first row after each gap that is longer than <c>--max-gap</c>.</summary>
    public int[] RowsAfterGaps { get; init; } = [];

    /// <summary>Under <c>--call</c>, the focal events. <see cref="Series"/> is then what the broad search gets.</summary>
    public CalledChromosome? Called { get; init; }

    /// <summary>What <c>--model auto</c> chose.</summary>
    public ModelChoice? Models { get; private init; }

    /// <summary>The period that <c>--period auto</c> found under a given model, as the output states it.</summary>
    private AutomaticChoice? FoundPeriod { get; init; }

    /// <summary>Does all that comes before the sample's noise is estimated. Under <c>--model auto</c>, that is little.</summary>
    /// <exception cref="SeriesException">A duration or the period does not suit the series.</exception>
    public static ReadySeries Of(Series series, Analysis analysis, CancellationToken cancellation)
    {
        var ready = new ReadySeries(series)
        {
            MinLength =
                analysis.MinDuration is { } duration ? Timeline.RowsIn(series, duration) : analysis.Options.GivenMinLength,
        };
        if (analysis.ChoosesModels)
            return ready;
        Distance? period = analysis.Period;
        if (analysis.FindsPeriod)
        {
            period = new ModelChooser().Choose(series, cancellation).Period;
            string words = period is { } found ? $"to remove a season of {found.InWords()}" : "to remove no season";
            ready = ready with { FoundPeriod = new(words, $"--period {period?.ToString() ?? Names.None}") };
        }

        if (period is not null)
            series = new Season(series, period.Value).Remove(out _);
        return ready with { Series = analysis.ClipsSpikes ? Spikes.Clip(series) : series };
    }

    /// <summary>Chooses the models, which takes many times as long as a search.</summary>
    public ReadySeries WithChosenModels(Analysis analysis, CancellationToken cancellation)
    {
        var chooser = new ModelChooser
        {
            Period = analysis.Period,
            FindsSeason = analysis.FindsPeriod,
            ClipsSpikes = analysis.ClipsSpikes,
            MinLength = MinLength,
        };
        ModelChoice choice = chooser.Choose(Series, cancellation);
        return this with { Series = choice.Series, Models = choice };
    }

    /// <summary>The options of the search, given those of the sample.</summary>
    public SegmenterOptions Options(SegmenterOptions ofSample)
    {
        SegmenterOptions options = Models is not null
            ? Models.Options with { Confidence = ofSample.Confidence, Seed = ofSample.Seed }
            : ofSample;
        if (Models is null && MinLength is int rows)
            options = options with { MinLength = rows };
        return RowsAfterGaps.Length == 0 ? options : options with { RequiredChanges = RowsAfterGaps };
    }

    /// <summary>Under <c>--model auto</c>, bic stands for the chosen penalty. <c>--call</c> has a unit of its own too.</summary>
    public Penalty Resolve(Penalty penalty)
    {
        if (Called is not null)
            return CopyNumberSample.Resolve(penalty);
        return Models is not null && penalty.Unit == PenaltyUnit.Bic
            ? Math.Clamp(penalty.Multiple * Models.Options.Penalty.Multiple, 1e-100, 1e100)
            : penalty;
    }

    /// <summary>What was chosen, with the options that give the same result.</summary>
    /// <param name="target">What decided the number of changes.</param>
    /// <param name="penalty">The penalty of the result, as a number.</param>
    /// <param name="analysis">What is solved.</param>
    public AutomaticChoice? Choice(Target target, double penalty, Analysis analysis) =>
        Models is null ? FoundPeriod : Describe(Models, target, penalty, analysis.Spec.TextOf(SolvingOptions.MinChange));

    private static AutomaticChoice Describe(ModelChoice choice, Target target, double penalty, string? minChange)
    {
        SegmenterOptions options = choice.Options;
        IEnumerable<string> scales = ScaleOption.All
            .Where(scale => options.AnyModel(model => model.ScaleOption == scale))
            .Select(scale => $"{scale.Flag} {OptionText.Canonical(scale.Get(options))}");
        string?[] words =
        [
            $"--model {Names.Of(options.Models)}",
            .. scales,
            target is FixedChanges changes ? $"--changes {changes.Count}" : $"--penalty {OptionText.Canonical(penalty)}",
            $"--min-length {options.MinLength}",
            choice.Period is { } period ? $"--period {period}" : null,
            choice.ClipsSpikes ? "--outliers despike" : null,
            minChange is null ? null : $"--min-change {minChange.Replace(" ", "", StringComparison.Ordinal)}",
        ];
        return new(choice.Description, string.Join(' ', words.OfType<string>()));
    }
}
