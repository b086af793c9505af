using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using GeomFpop.Jobs.Leasing;

namespace GeomFpop.Cluster.Monitoring;

/// <summary>One silo's figures. Each unit is counted on one silo only, so a sum over the silos is the cluster's figure.</summary>
internal sealed class NodeMetrics : IDisposable
{
    public const string MeterName = "GeomFpop";

    private const int WindowSeconds = 60;

    private readonly Meter meter = new(MeterName);
    private readonly ConcurrentDictionary<string, int> waiting = [];
    private readonly (long Second, long Points)[] recent = new (long, long)[WindowSeconds];
    private long running;
    private long done;
    private long retried;
    private long failed;
    private long points;

    // Observed, not pushed, so that every series is there from the start, at zero.
    public NodeMetrics()
    {
        meter.CreateObservableGauge(
            "geomfpop.units.waiting", () => waiting.Values.Sum(), description: "Units that wait for a thread");
        meter.CreateObservableGauge("geomfpop.units.running", () => running, description: "Units on this silo's threads");
        meter.CreateObservableCounter("geomfpop.units.done", () => done, description: "Units finished here without a failure");
        meter.CreateObservableCounter(
            "geomfpop.units.retried", () => retried, description: "Tries that failed and were repeated");
        meter.CreateObservableCounter(
            "geomfpop.units.failed", () => failed, description: "Units with a bad input or series, or given up");
        meter.CreateObservableCounter("geomfpop.points", () => points, description: "Rows solved, once for each setting");
        meter.CreateObservableGauge(
            "geomfpop.points_per_second", PointsPerSecond, description: "Rows solved a second, over the last minute");
    }

    private static long Second => Environment.TickCount64 / 1000;

    public void SetWaiting(string job, int units)
    {
        if (units > 0)
            waiting[job] = units;
        else
            waiting.TryRemove(job, out _);
    }

    public void TryFailed(bool again) => Interlocked.Increment(ref again ? ref retried : ref failed);

    public void UnitStarted() => Interlocked.Increment(ref running);

    public void UnitEnded(UnitReport report)
    {
        Interlocked.Decrement(ref running);
        if (report.End == UnitEnd.Finished)
            Interlocked.Increment(ref report.Tally.Failed == 0 ? ref done : ref failed);
        lock (recent)
        {
            long now = Second;
            ref (long Second, long Points) slot = ref recent[now % WindowSeconds];
            slot = (now, report.Points + (slot.Second == now ? slot.Points : 0));
            points += report.Points;
        }
    }

    public void Dispose() => meter.Dispose();

    private double PointsPerSecond()
    {
        lock (recent)
            return recent.Where(slot => slot.Second > Second - WindowSeconds).Sum(slot => (double)slot.Points) / WindowSeconds;
    }
}
