using System.Collections.Concurrent;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Running;

/// <summary>
/// Runs a job's small readings on one thread while its silo is still starting, which takes as long as a whole cohort does.
/// When the worker is given one of them, it gets that report.
/// </summary>
internal sealed class HeadStart(UnitRunner runner)
{
    private const long SmallReading = 32 << 20;

    private readonly ConcurrentDictionary<UnitId, Task<UnitReport>?> claimed = [];

    /// <summary>Blocks until the readings are done, or the silo is up.</summary>
    public void Take(IEnumerable<UnitSummary> readings, Task siloStart, CancellationToken token)
    {
        foreach (UnitSummary reading in readings.Where(reading => reading.Memory <= SmallReading)
            .TakeWhile(_ => !siloStart.IsCompleted))
        {
            var report = new TaskCompletionSource<UnitReport>();
            if (claimed.TryAdd(reading.Id, report.Task))
                report.SetResult(runner.Run(reading.Id, token));
        }
    }

    public UnitReport Run(UnitId unit, CancellationToken token)
    {
        // A report is given once. A unit that is asked for again has to be run again.
        Task<UnitReport>? early = unit.Key is null ? claimed.GetOrAdd(unit, (Task<UnitReport>?)null) : null;
        return early is not null && claimed.TryUpdate(unit, null, early) ? early.Await() : runner.Run(unit, token);
    }
}
