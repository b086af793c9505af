using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using GeomFpop.Jobs.Leasing;

namespace GeomFpop.Cluster.Monitoring;

/// <summary>One silo's figures. Each unit is counted on one silo only, so a sum over the silos is the cluster's figure.</summary>
internal sealed class SiloMetrics : IDisposable
{
    public const string MeterName = "GeomFpop";

    /// <summary>The time over which the rate of points is taken.</summary>
    private const int WindowSeconds = 60;

    private readonly Meter meter = new(MeterName);
    private readonly ConcurrentDictionary<string, int> waitingByJob = [];
    private readonly ConcurrentDictionary<string, long> lastSuccessBySchedule = [];

    /// <summary>The points of each recent second, at the index that is the second modulo the window.</summary>
    private readonly (long Second, long Points)[] recent = new (long, long)[WindowSeconds];

    private long running;
    private long done;
    private long retried;
    private long failed;
    private long points;

    public SiloMetrics()
    {
        // The instruments are observable, so that every metric is listed from the start, at zero.
        meter.CreateObservableGauge(
            "geomfpop.units.waiting", () => waitingByJob.Values.Sum(), description: "Units that wait for a thread");
        meter.CreateObservableGauge("geomfpop.units.running", () => running, description: "Units on this silo's threads");
        meter.CreateObservableCounter("geomfpop.units.done", () => done, description: "Units finished here without a failure");
        meter.CreateObservableCounter(
            "geomfpop.units.retried", () => retried, description: "Tries that failed and were repeated");
        meter.CreateObservableCounter(
            "geomfpop.units.failed", () => failed, description: "Units with a bad input or series, or given up");
        meter.CreateObservableCounter("geomfpop.points", () => points, description: "Rows solved, once for each setting");
        meter.CreateObservableGauge(
            "geomfpop.points_per_second", PointsPerSecond, description: "Rows solved a second, over the last minute");
        meter.CreateObservableGauge(
            "geomfpop.schedule.last_success_seconds",
            () => lastSuccessBySchedule.Select(pair => new Measurement<long>(pair.Value, [new("schedule", pair.Key)])),
            description: "When a schedule last succeeded, in Unix time, or 0");
    }

    private static long CurrentSecond => Environment.TickCount64 / 1000;

    public void SetWaiting(string job, int units)
    {
        if (units > 0)
            waitingByJob[job] = units;
        else
            waitingByJob.TryRemove(job, out _);
    }

    public void SetLastSuccess(string schedule, DateTimeOffset? time) =>
        lastSuccessBySchedule[schedule] = time?.ToUnixTimeSeconds() ?? 0;

    public void ForgetSchedule(string schedule) => lastSuccessBySchedule.TryRemove(schedule, out _);

    public void TryFailed(bool willRetry)
    {
        if (willRetry)
            Interlocked.Increment(ref retried);
        else
            Interlocked.Increment(ref failed);
    }

    public void UnitStarted() => Interlocked.Increment(ref running);

    public void UnitEnded(UnitReport report)
    {
        Interlocked.Decrement(ref running);
        if (report.End == UnitEnd.Finished)
        {
            if (report.Tally.Failed == 0)
                Interlocked.Increment(ref done);
            else
                Interlocked.Increment(ref failed);
        }

        AddPoints(report.Points);
    }

    public void Dispose() => meter.Dispose();

    private void AddPoints(long count)
    {
        lock (recent)
        {
            long now = CurrentSecond;
            ref (long Second, long Points) slot = ref recent[now % WindowSeconds];
            if (slot.Second != now)
                slot = (now, Points: 0);
            slot.Points += count;
            points += count;
        }
    }

    private double PointsPerSecond()
    {
        long windowStart = CurrentSecond - WindowSeconds;
        lock (recent)
            return recent.Where(slot => slot.Second > windowStart).Sum(slot => (double)slot.Points) / WindowSeconds;
    }
}
