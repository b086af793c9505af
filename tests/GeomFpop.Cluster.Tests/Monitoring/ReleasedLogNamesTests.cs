using System.Diagnostics.Metrics;
using System.Reflection;
using GeomFpop.Cluster.Monitoring;
using Microsoft.Extensions.Logging;

namespace GeomFpop.Cluster.Tests.Monitoring;

/// <summary>Users' filters and dashboards rely on the names that version 0.1.0 gave. Names may be added, never changed.</summary>
public sealed class ReleasedLogNamesTests
{
    [Theory]
    [InlineData(LogCategories.Silo, "SiloHost")]
    [InlineData(LogCategories.Coordinator, "CoordinatorGrain")]
    [InlineData(LogCategories.Queue, "QueueGrain")]
    [InlineData(LogCategories.Schedule, "ScheduleGrain")]
    [InlineData(LogCategories.Worker, "WorkerGrain")]
    public void A_log_category_keeps_its_name(string category, string released) =>
        Assert.Equal($"GeomFpop.Cluster.{released}", category);

    [Theory]
    [InlineData("SiloReady", "Silo", "Cluster", "Store", "Threads", "MemoryMiB")]
    [InlineData("SiloDraining", "Silo")]
    [InlineData("SiloLost", "Reason")]
    [InlineData("PeerRefused", "Reason")]
    [InlineData("JobOpened", "Job", "Inputs", "Recovered")]
    [InlineData("JobEnded", "Job", "State", "Units", "Cached", "Failed")]
    [InlineData("TryFailed", "Unit", "Job", "Reason", "Again")]
    [InlineData("StoreFailed", "Job", "Reason")]
    [InlineData("ScanFailed", "Reason")]
    [InlineData("Unanswered", "Grain", "Reason")]
    [InlineData("RunStarted", "Schedule", "Job", "Problem")]
    public void A_log_event_keeps_its_name_and_its_fields(string name, params string[] fields)
    {
        string? template = typeof(Log).GetMethod(name)?.GetCustomAttribute<LoggerMessageAttribute>()?.Message;

        Assert.All(fields, field => Assert.Contains($"{{{field}}}", template));
    }

    [Fact]
    public void The_metrics_keep_their_names()
    {
        HashSet<string> names = [];
        using var metrics = new SiloMetrics();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            lock (names)
                names.Add($"{instrument.Meter.Name} {instrument.Name}");
        };
        listener.Start();

        string[] released =
            ["units.waiting", "units.running", "units.done", "units.retried", "units.failed", "points", "points_per_second"];
        lock (names)
            Assert.All(released, name => Assert.Contains($"GeomFpop geomfpop.{name}", names));
    }
}
