using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Local;

/// <summary>
/// Deals out a sample's series and settings in the order of the output, a few milliseconds' work at a time: many short
/// series go in one batch, and the settings of a long series go in many. Its <see cref="LocalRun"/>'s lock guards it.
/// </summary>
internal sealed class SampleBatches
{
    private const double BatchSeconds = 0.005;
    private const int LongSeries = 4000;

    private readonly int input;
    private readonly IReadOnlyList<Setting> settings;
    private SeriesSolver? current;
    private int nextSeries;
    private int nextSetting;
    private int unfinished;
    private SeriesTask? last;
    private Batch? next;

    public SampleBatches(SampleSolver solver, int input)
    {
        (Solver, this.input, settings) = (solver, input, solver.Analysis.Settings);
        foreach (SampleSeries series in solver.Sample.Series)
        {
            int others = (series.Positions is null ? 0 : 1) + (series.Ends is null ? 0 : 1) + (series.Weights is null ? 0 : 1);
            int copies = solver.Analysis.ClipsOutliers ? 2 : 1;
            Bytes += sizeof(double) * (long)series.Length * (copies * series.Values.Length + others);
        }

        next = Cut();
    }

    public SampleSolver Solver { get; }

    /// <summary>What the sample's values and positions take until its last batch is solved.</summary>
    public long Bytes { get; }

    public bool HasMore => next is not null;

    public long NextBatchBytes => next!.Bytes;

    public Batch TakeBatch()
    {
        Batch batch = next!;
        next = Cut();
        unfinished++;
        return batch;
    }

    /// <summary>Notes that a batch is solved, and gives the sample's bytes back if it was the last.</summary>
    public long Release() => --unfinished == 0 && !HasMore ? Bytes : 0;

    private Batch? Cut()
    {
        List<SeriesTask> tasks = [];
        long bytes = 0;
        CancellationTokenSource? rangeIsLost = last?.RangeIsLost;
        for (double seconds = 0; seconds < BatchSeconds && nextSeries < Solver.Sample.Series.Count;)
        {
            SampleSeries series = Solver.Sample.Series[nextSeries];
            Setting setting = settings[nextSetting];
            if (!setting.ContinuesRange)
                rangeIsLost = setting.Target is PenaltyRange && series.Length >= LongSeries ? new() : null;
            tasks.Add(last = new(current ??= Solver.Open(nextSeries), setting, rangeIsLost));
            seconds += Estimate.Seconds(series.Length, series.Values.Length, setting);
            bytes = Math.Max(bytes, Estimate.Bytes(series.Length, series.Values.Length, setting));
            if (++nextSetting == settings.Count)
                (nextSeries, nextSetting, current, last) = (nextSeries + 1, 0, null, null);
        }

        return tasks.Count == 0 ? null : new Batch(this, input, tasks, bytes);
    }
}
