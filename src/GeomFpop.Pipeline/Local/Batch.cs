using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Pipeline.Local;

/// <summary>The tasks that one thread solves at a time. They all belong to one sample.</summary>
internal sealed class Batch(SampleBatcher sample, int input, List<SeriesTask> tasks, long bytes) : OutputStep
{
    private readonly Outcome[] outcomes = new Outcome[tasks.Count];
    private readonly int settingCount = sample.Solver.Analysis.Settings.Count;

    /// <summary>Null once the batch is finished, so that a batch which waits to be written keeps no rows alive.</summary>
    private SampleBatcher? heldSample = sample;

    /// <summary>The memory that its largest search needs.</summary>
    public long Bytes => bytes;

    /// <summary>How many series it amounts to, where each setting of a sweep counts as an equal share of its series.</summary>
    public double SeriesShare => (double)outcomes.Length / settingCount;

    public override bool IsFinished => heldSample is null;

    /// <param name="progress">Told during a long search how much of <see cref="SeriesShare"/> is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void Solve(Action<double> progress, CancellationToken cancellation)
    {
        for (int i = 0; i < outcomes.Length; i++)
        {
            // A long search ends its batch, so only the last one needs to report.
            Action<double>? report = i == outcomes.Length - 1 ? share => progress(share * SeriesShare) : null;
            outcomes[i] = tasks[i].Solve(report, cancellation);

            // The task would keep its series' rows and prefix sums alive.
            tasks[i] = default;
        }
    }

    /// <summary>Marks the batch as ready to be written.</summary>
    /// <returns>The bytes that this frees.</returns>
    public long Finish()
    {
        long freed = bytes + heldSample!.FinishBatch();
        heldSample = null;
        return freed;
    }

    public override void WriteTo(Aggregator aggregator, List<Outcome> partialSeries)
    {
        foreach (Outcome outcome in outcomes)
        {
            partialSeries.Add(outcome);
            if (partialSeries.Count == settingCount)
            {
                aggregator.Add(input, partialSeries);
                partialSeries.Clear();
            }
        }
    }
}
