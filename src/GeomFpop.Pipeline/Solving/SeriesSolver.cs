using System.Diagnostics;
using GeomFpop.Engine;
using GeomFpop.Engine.Solving;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Options;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Solving;

/// <summary>Solves one series under any number of settings, on any number of threads, from one set of prefix sums.</summary>
/// <param name="sample">The sample that the series belongs to.</param>
/// <param name="rows">The series as it was read.</param>
/// <param name="series">What the engine gets; null if the series is not to be solved.</param>
/// <param name="checks">The failure or the warnings that the checks gave.</param>
/// <param name="settings">The settings that will be asked for.</param>
internal sealed class SeriesSolver(
    SampleSolver sample, SampleSeries rows, ReadySeries? series, Outcome checks, IReadOnlyList<Setting> settings)
{
    private readonly Lock gate = new();
    private volatile Prepared? prepared;

    /// <summary>Neighbours on the grid often have the same optimum, and then share its segments.</summary>
    private Described? latest;

    /// <param name="setting">One of the analysis' settings.</param>
    /// <param name="progress">Told what share of the search is done.</param>
    /// <param name="cancellation">Stops the search.</param>
    public Outcome Solve(Setting setting, Action<double>? progress, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!sample.Analysis.Includes(sample.Sample.Name, rows.Chromosome))
            return Outcome.Skipped;
        if (series is null)
            return checks;
        if (setting.Method == Method.Fpop && rows.Values.Length > 1)
        {
            return setting.WhereItApplies ? Outcome.Skipped : new Outcome
            {
                Failure = $"{sample.Place(null)}: --method fpop takes one column, and there are {rows.Values.Length}. "
                    + "Use --method auto, or choose a column with --values.",
            };
        }

        try
        {
            (ReadySeries ready, PreparedSeries engine, _, PenaltyGrid? grid) = prepared ?? Prepare(series, cancellation);
            SameThreadProgress? report = progress is null ? null : new(progress);
            return grid is not null && setting.Target is OnePenalty target
                ? FromGrid(ready, engine, setting, grid.Segment(ready.Resolve(target.Penalty), report, cancellation))
                : Search(ready, engine, setting, report, cancellation);
        }
        catch (SeriesException error)
        {
            return new Outcome { Failure = sample.Describe(error, rows) };
        }
    }

    private (T Result, Timing Time) Timed<T>(Func<T> work) => sample.Analysis.Spec.Stats ? Timing.Of(work) : (work(), default);

    private Prepared Prepare(ReadySeries ready, CancellationToken cancellation)
    {
        Analysis analysis = sample.Analysis;
        lock (gate)
        {
            if (prepared is not null)
                return prepared;
            ((ReadySeries chosen, PreparedSeries engine), Timing time) = Timed(() =>
            {
                ReadySeries chosen = analysis.ChoosesModels ? ready.WithChosenModels(analysis, cancellation) : ready;
                return (chosen, Segmenter.Prepare(chosen.Series, chosen.Options(sample.Options)));
            });
            PenaltyGrid? grid = analysis.SharesOptima ? new(engine, PenaltiesOf(chosen)) : null;
            return prepared = new(chosen, engine, time, grid);
        }
    }

    private IEnumerable<Penalty> PenaltiesOf(ReadySeries ready) =>
        settings.Select(setting => setting.Target).OfType<OnePenalty>().Select(target => ready.Resolve(target.Penalty));

    private Outcome Search(
        ReadySeries ready, PreparedSeries engine, Setting setting, SameThreadProgress? progress, CancellationToken cancellation)
    {
        ((Segmentation? only, IReadOnlyList<PathPiece> path), Timing searchTime) =
            Timed<(Segmentation?, IReadOnlyList<PathPiece>)>(() => setting.Target switch
            {
                PenaltyRange range => (null,
                    engine.Path(ready.Resolve(range.From), ready.Resolve(range.To), setting.Method, progress, cancellation)),
                FixedChanges changes => (engine.SegmentWithChanges(changes.Count, setting.Method, progress, cancellation), []),
                OnePenalty given => (engine.Segment(ready.Resolve(given.Penalty), setting.Method, progress, cancellation), []),
                _ => throw new UnreachableException(),
            });

        // Each setting is charged for the prefix sums, so that its time does not depend on what it was batched with.
        Timing time = prepared!.Time + searchTime;
        SeriesResult[] results = only is not null
            ? [Result(ready, engine, only, setting, time)]
            : [.. path.Select(piece => Result(ready, engine, piece.Segmentation, setting, time / path.Count)
                with { PenaltyFrom = piece.From, PenaltyTo = piece.To })];
        return OutcomeOf(ready, engine, setting, only, results);
    }

    private Outcome FromGrid(ReadySeries ready, PreparedSeries engine, Setting setting, Segmentation found)
    {
        if (latest is not { } known || !ReferenceEquals(known.Changes, found.ChangePoints))
            latest = known = new(found.ChangePoints, Result(ready, engine, found, setting, time: default));
        AutomaticChoice? choice = ready.Choice(setting.Target, found.Penalty, sample.Analysis);
        return OutcomeOf(ready, engine, setting, found, [known.Result with { Penalty = found.Penalty, Choice = choice }]);
    }

    private Outcome OutcomeOf(
        ReadySeries ready, PreparedSeries engine, Setting setting, Segmentation? only, SeriesResult[] results)
    {
        bool isDefault = setting.Target is OnePenalty one && one.Penalty == Penalty.Bic
            && sample.Options.Noise != NoiseEstimator.LongRun && !sample.Analysis.ChoosesModels && ready.Called is null;
        return new Outcome
        {
            Results = results,
            Rows = sample.Analysis.KeepsRows ? RowsGetter(rows) : null,
            Warnings = ShortSeriesWarning(results[0], engine.MinLength) is { } warning
                ? [.. checks.Warnings, warning]
                : checks.Warnings,

            // A genome's hint is always the preset, so the cause is not looked for.
            Diagnosis =
                isDefault ? Diagnosis.Of(ready.Series, only!, sample.Options, namesCause: rows.Chromosome is null) : default,
        };
    }

    private SeriesResult Result(ReadySeries ready, PreparedSeries engine, Segmentation found, Setting setting, Timing time)
    {
        if (sample.Analysis.ValueOf(SolvingOptions.MinChange) is { } least)
            found = least.Apply(found, ready.Series, engine);
        found = ready.Called?.Placer.Place(found, engine) ?? found;
        SegmentResult[] segments = new SegmentResults(rows, ready, sample.Options.Confidence is not null).Of(found);
        SegmenterOptions options = engine.Options;
        bool stats = sample.Analysis.Spec.Stats;
        return new SeriesResult
        {
            Sample = sample.Sample.Name,
            Chromosome = rows.Chromosome,
            Columns = sample.Sample.Columns,
            ColumnsAreSamples = sample.Sample.ColumnsAreSamples,
            Coordinates = rows.Coordinates,
            Clock = rows.Clock,
            Centring = ready.Called is { } called ? new(called.Shift, called.Baseline) : null,
            Choice = ready.Choice(setting.Target, found.Penalty, sample.Analysis),
            Model = ready.Models is null ? sample.Analysis.ModelText : Names.Of(options.Models),
            Method = setting.Method.ToString(),
            Sigma = [.. found.Sigma],
            Dispersion = UnlessAllNaN(options.Dispersion),
            SigmaFloor = UnlessAllNaN(options.SigmaFloor),
            Parameters = found.Segments[0].Parameters is { Count: > 0 } parameters ? [.. parameters.Select(NameOf)] : [],
            Confidence = sample.Options.Confidence,
            Penalty = setting.Target is FixedChanges ? null : found.Penalty,
            Cost = found.Cost,
            Segments = segments,
            Seconds = stats ? time.Wall : null,
            CpuSeconds = stats ? time.Processor : null,
            Candidates = stats ? found.Candidates : null,
        };
    }

    /// <summary>The engine numbers the members of a list, and results call them what the input does.</summary>
    private ParameterName NameOf(Parameter parameter) => new(parameter.Column, parameter.Name, parameter.Index switch
    {
        null => null,
        int covariate when sample.Options.ModelOf(parameter.Column).UsesCovariates => CovariateName(covariate),
        int column => sample.Sample.Columns[column],
    });

    /// <summary>The lags follow the covariates. If a covariate has a lag's name already, the lag becomes "own lag 1".</summary>
    private string CovariateName(int index)
    {
        IReadOnlyList<string> names = sample.Sample.CovariateNames;
        if (index < names.Count)
            return names[index];
        string lag = $"lag {index - names.Count + 1}";
        while (names.Contains(lag))
            lag = $"own {lag}";
        return lag;
    }

    /// <summary>It is static, so that an outcome keeps no prefix sums alive.</summary>
    private static Func<SampleSeries> RowsGetter(SampleSeries rows) => () => rows;

    private static double[]? UnlessAllNaN(IReadOnlyList<double> scales) => scales.All(double.IsNaN) ? null : [.. scales];

    private Warning? ShortSeriesWarning(SeriesResult result, int minLength)
    {
        int count = result.Segments[0].Count;
        if (result.Changes > 0 || count >= minLength)
            return null;
        bool needsOtherCells = rows.Covariates.Length > 0 || rows.Trials is not null || sample.Options.Lags > 0;
        string value = needsOtherCells ? "value that has its covariates, lags or trials" : "value";
        return new Warning(sample.Place(rows.Chromosome), count == 0
            ? $"the series holds no {value}, so it is one segment without a mean."
            : $"the series has fewer values than --min-length {minLength}, so it is one segment.");
    }

    /// <summary>What all the settings share. It has a grid if the analysis <see cref="Analysis.SharesOptima"/>.</summary>
    private sealed record Prepared(ReadySeries Ready, PreparedSeries Engine, Timing Time, PenaltyGrid? Grid);

    private sealed record Described(IReadOnlyList<int> Changes, SeriesResult Result);

    /// <summary>Reports on the searching thread, where <see cref="Progress{T}"/> would post to the thread pool.</summary>
    private sealed class SameThreadProgress(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
