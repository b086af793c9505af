using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Pipeline.Local;

/// <summary>What one thread solves at a time.</summary>
internal sealed class Batch(SampleBatches sample, int input, List<SeriesTask> tasks, long bytes) : Step
{
    private readonly Outcome[] outcomes = new Outcome[tasks.Count];
    private SampleBatches? heldSample = sample;

    /// <summary>The memory that its largest search needs.</summary>
    public long Bytes => bytes;

    /// <summary>How many series it amounts to, counting one setting of a sweep as a part of one.</summary>
    public double SeriesShare { get; } = (double)tasks.Count / sample.Solver.Analysis.Settings.Count;

    public override bool IsFinished => heldSample is null;

    /// <param name="progress">Told during a long search how much of <see cref="SeriesShare"/> is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void Solve(Action<double> progress, CancellationToken cancellation)
    {
        for (int i = 0; i < outcomes.Length; i++)
        {
            // Only a batch's last search can be long.
            Action<double>? report = i == outcomes.Length - 1 ? share => progress(share * SeriesShare) : null;
            outcomes[i] = tasks[i].Solve(report, cancellation);

            // A batch may wait long to be written, and must not keep rows or prefix sums alive.
            tasks[i] = null!;
        }
    }

    /// <summary>Marks it as ready to be written, and says how much memory that frees.</summary>
    public long Finish()
    {
        long freed = bytes + heldSample!.Release();
        heldSample = null;
        return freed;
    }

    public override void WriteTo(Aggregator aggregator, List<Outcome> series, int settings)
    {
        foreach (Outcome outcome in outcomes)
        {
            series.Add(outcome);
            if (series.Count < settings)
                continue;
            aggregator.Add(input, series);
            series.Clear();
        }
    }
}
