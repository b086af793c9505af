using GeomFpop.Jobs.Leasing;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Running;

/// <summary>
/// Runs a job's small readings on one thread while its silo is still starting, since starting takes as long as reading a whole
/// cohort. When the silo's worker is later given one of those units, it gets the report that is ready.
/// </summary>
internal sealed class HeadStart(UnitRunner runner)
{
    private const long MaxReadingBytes = 32 << 20;

    private readonly Lock gate = new();

    /// <summary>The readings that have been started, whether early or by the worker.</summary>
    private readonly HashSet<UnitId> started = [];

    /// <summary>The reports of early readings that the worker has not asked for yet.</summary>
    private readonly Dictionary<UnitId, Task<UnitReport>> earlyReports = [];

    /// <summary>Runs readings on the calling thread until they are all done or the silo is up.</summary>
    public void Take(IEnumerable<UnitSummary> readings, Task siloStart, CancellationToken token)
    {
        foreach (UnitSummary reading in readings.Where(reading => reading.Memory <= MaxReadingBytes))
        {
            if (siloStart.IsCompleted)
                return;
            var report = new TaskCompletionSource<UnitReport>();
            lock (gate)
            {
                if (!started.Add(reading.Id))
                    continue;
                earlyReports[reading.Id] = report.Task;
            }

            report.SetResult(runner.Run(reading.Id, token));
        }
    }

    /// <summary>Runs a unit for the worker. An early report is given only once, since a second request means a retry.</summary>
    public UnitReport Run(UnitId unit, CancellationToken token)
    {
        Task<UnitReport>? earlyReport;
        lock (gate)
        {
            if (unit.IsInitial)
                started.Add(unit);
            earlyReports.Remove(unit, out earlyReport);
        }

        return earlyReport is null ? runner.Run(unit, token) : earlyReport.Await();
    }
}
