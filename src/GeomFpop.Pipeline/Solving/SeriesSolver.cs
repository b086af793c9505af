using System.Diagnostics;
using System.Runtime;
using GeomFpop.Engine;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Solving;

/// <summary>Solves one series under any number of settings, on any number of threads, from one set of prefix sums.</summary>
/// <param name="sample">The sample that the series belongs to.</param>
/// <param name="rows">The series as it was read.</param>
/// <param name="series">What the engine gets; null if the series is not to be solved.</param>
/// <param name="verdict">The failure or the warnings that the checks gave.</param>
internal sealed class SeriesSolver(SampleSolver sample, SampleSeries rows, Series? series, Outcome verdict)
{
    private readonly Lock gate = new();
    private PreparedSeries? sums;
    private TimeSpan preparing;

    /// <param name="setting">One of the analysis' settings.</param>
    /// <param name="progress">Told what share of the search is done.</param>
    /// <param name="cancellation">Stops the search.</param>
    public Outcome Solve(Setting setting, Action<double>? progress, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!sample.Analysis.Includes(sample.Sample.Name, rows.Chromosome))
            return Outcome.Skipped;
        if (series is null)
            return verdict;
        if (setting.Method == Method.Fpop && series.ColumnCount > 1)
        {
            return setting.WhereItApplies ? Outcome.Skipped : new Outcome
            {
                Failure = $"{sample.Place(null)}: --method fpop takes one column, and there are {series.ColumnCount}. "
                    + "Use --method auto, or choose a column with --values.",
            };
        }

        try
        {
            return Search(Prepare(series), setting, progress is null ? null : new Relay(progress), cancellation);
        }
        catch (SeriesException error)
        {
            return new Outcome { Failure = sample.Describe(error, rows) };
        }
    }

    /// <summary>
    /// A clock that stands still while this thread compiles, which would swamp the first search of each method.
    /// </summary>
    private TimeSpan Now() =>
        sample.Analysis.Spec.Stats ? Stopwatch.GetElapsedTime(0) - JitInfo.GetCompilationTime(currentThread: true) : default;

    private PreparedSeries Prepare(Series values)
    {
        lock (gate)
        {
            if (sums is null)
            {
                TimeSpan start = Now();
                sums = Segmenter.Prepare(values, sample.Options);
                preparing = Now() - start;
            }

            return sums;
        }
    }

    private Outcome Search(PreparedSeries prepared, Setting setting, Relay? progress, CancellationToken cancellation)
    {
        TimeSpan start = Now();
        IReadOnlyList<PathPiece>? path = null;
        Segmentation? only = null;
        if (setting.Target is PenaltyRange range)
            path = prepared.Path(range.From, range.To, setting.Method, progress, cancellation);
        else if (setting.Target is FixedChanges changes)
            only = prepared.SegmentWithChanges(changes.Count, setting.Method, progress, cancellation);
        else
            only = prepared.Segment(((OnePenalty)setting.Target).Penalty, setting.Method, progress, cancellation);

        // Each setting is charged for the prefix sums, so that its time does not depend on what it was batched with.
        double seconds = Math.Max(0, (preparing + Now() - start).TotalSeconds);
        SeriesResult[] results = only is not null
            ? [Result(only, setting, seconds)]
            : [.. path!.Select(piece => Result(piece.Segmentation, setting, seconds / path!.Count)
                with { PenaltyFrom = piece.From, PenaltyTo = piece.To })];
        bool isDefault = setting.Target is OnePenalty one && one.Penalty == Penalty.Bic
            && sample.Options.Noise != NoiseEstimator.LongRun;
        return new Outcome
        {
            Results = results,
            Rows = sample.Analysis.KeepsRows ? Holding(rows) : null,
            Warnings = ShortSeriesWarning(results[0]) is { } warning ? [.. verdict.Warnings, warning] : verdict.Warnings,
            Residuals = isDefault ? Autocorrelation.Of(rows, results[0]) : default,
        };
    }

    private SeriesResult Result(Segmentation found, Setting setting, double seconds)
    {
        var segments = new SegmentResult[found.Segments.Count];
        for (int i = 0; i < segments.Length; i++)
        {
            Segment segment = found.Segments[i];
            (int from, int to) = (segment.Rows.Start.Value, segment.Rows.End.Value);
            (double start, double end) = rows.Extent(from, to);
            segments[i] = new SegmentResult(from, to, start, end, segment.Count, Copy(segment.Means), segment.Gain);
        }

        bool stats = sample.Analysis.Spec.Stats;
        return new SeriesResult
        {
            Sample = sample.Sample.Name,
            Chromosome = rows.Chromosome,
            Columns = sample.Sample.Columns,
            ColumnsAreSamples = sample.Sample.ColumnsAreSamples,
            Coordinates = rows.Coordinates,
            Model = sample.Analysis.ModelText,
            Method = setting.Method.ToString(),
            Sigma = Copy(found.Sigma),
            Dispersion = sample.Dispersion,
            Penalty = setting.Target is FixedChanges ? null : found.Penalty,
            Cost = found.Cost,
            Segments = segments,
            Seconds = stats ? seconds : null,
            Candidates = stats ? found.Candidates : null,
        };
    }

    /// <summary>Static, so that an outcome keeps no prefix sums alive.</summary>
    private static Func<SampleSeries> Holding(SampleSeries rows) => () => rows;

    private static double[] Copy(IReadOnlyList<double> values)
    {
        double[] copy = new double[values.Count];
        for (int i = 0; i < copy.Length; i++)
            copy[i] = values[i];
        return copy;
    }

    private Warning? ShortSeriesWarning(SeriesResult result) =>
        result.Changes > 0 || result.Segments[0].Count >= sample.Options.MinLength
        ? null
        : new Warning(sample.Place(rows.Chromosome), result.Segments[0].Count == 0
            ? "the series holds no value, so it is one segment without a mean."
            : $"the series has fewer values than --min-length {sample.Options.MinLength}, so it is one segment.");

    /// <summary>Reports on the searching thread, where <see cref="Progress{T}"/> would post to the thread pool.</summary>
    private sealed class Relay(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
