using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Local;

/// <summary>
/// Divides a sample's series and settings into batches of a few milliseconds, in the order of the output. Many short series go
/// into one batch, and the settings of a long series go into many. The lock of its <see cref="LocalRun"/> guards it.
/// </summary>
internal sealed class SampleBatcher
{
    private const double BatchSeconds = 0.005;

    private readonly int input;
    private readonly IReadOnlyList<Setting> settings;
    private int seriesIndex;
    private int settingIndex;

    /// <summary>Shared by all the settings of the current series, whichever batches they fall in.</summary>
    private SeriesSolver? seriesSolver;

    /// <summary>Shared by all the pieces of the current range.</summary>
    private RangeRefusal? refusal;
    private (double Seconds, long Bytes) estimate;
    private Batch? nextBatch;
    private int unfinishedBatches;

    public SampleBatcher(SampleSolver solver, int input)
    {
        Solver = solver;
        this.input = input;
        settings = solver.Analysis.Settings;
        Bytes = solver.Sample.Series.Sum(series => Estimate.BytesToHold(series, solver.CopiesValues));
        nextBatch = MakeBatch();
    }

    public SampleSolver Solver { get; }

    /// <summary>The memory that the sample takes until its last batch is solved.</summary>
    public long Bytes { get; }

    public bool HasMore => nextBatch is not null;

    public long NextBatchBytes => nextBatch!.Bytes;

    public Batch TakeBatch()
    {
        Batch batch = nextBatch!;
        nextBatch = MakeBatch();
        unfinishedBatches++;
        return batch;
    }

    /// <summary>Notes that one of the batches is solved.</summary>
    /// <returns>The sample's <see cref="Bytes"/> if that was the last batch, and otherwise 0.</returns>
    public long FinishBatch()
    {
        unfinishedBatches--;
        return unfinishedBatches == 0 && !HasMore ? Bytes : 0;
    }

    private Batch? MakeBatch()
    {
        List<SeriesTask> tasks = [];
        long bytes = 0;
        double seconds = 0;
        while (seconds < BatchSeconds && seriesIndex < Solver.Sample.Series.Count)
        {
            var size = SeriesSize.Of(Solver.Sample.Series[seriesIndex]);
            Setting setting = settings[settingIndex];
            seriesSolver ??= Solver.Open(seriesIndex, settings);
            if (!setting.ContinuesRange)
                refusal = RangeRefusal.IsPossible(setting, (int)size.Rows) ? new() : null;
            tasks.Add(new(seriesSolver, setting, refusal));

            // The penalties of a long sweep all cost the same.
            if (settingIndex == 0 || !setting.CostsAs(settings[settingIndex - 1]))
                estimate = (Estimate.SecondsToSolve(size, setting), Estimate.BytesToSolve(size, setting));
            seconds += estimate.Seconds;
            bytes = Math.Max(bytes, estimate.Bytes);
            MoveToNextTask();
        }

        return tasks.Count == 0 ? null : new Batch(this, input, tasks, bytes);
    }

    private void MoveToNextTask()
    {
        settingIndex++;
        if (settingIndex < settings.Count)
            return;
        settingIndex = 0;
        seriesIndex++;
        seriesSolver = null;
    }
}
