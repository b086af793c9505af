using GeomFpop.Jobs.Leasing;
using Microsoft.Extensions.Logging;

namespace GeomFpop.Cluster.Monitoring;

/// <summary>
/// Everything that a silo logs. In a JSON line, a method's name is the <c>event</c> and the names in braces are the
/// <c>fields</c>. Users rely on both.
/// </summary>
internal static partial class Log
{
    [LoggerMessage(LogLevel.Information,
        "Silo {Silo} is ready in cluster {Cluster} on {Store}, with {Threads} threads and {MemoryMiB} MiB for units")]
    public static partial void SiloReady(
        this ILogger log, string silo, string cluster, string store, int threads, long memoryMiB);

    [LoggerMessage(LogLevel.Information, "Silo {Silo} is draining")]
    public static partial void SiloDraining(this ILogger log, string silo);

    [LoggerMessage(LogLevel.Critical, "This silo must be started again: {Reason}")]
    public static partial void SiloLost(this ILogger log, string reason);

    [LoggerMessage(LogLevel.Warning, "Refused a peer: {Reason}")]
    public static partial void PeerRefused(this ILogger log, string reason);

    [LoggerMessage(LogLevel.Information, "Coordinating job {Job} of {Inputs} inputs (taken over: {Recovered})")]
    public static partial void JobOpened(this ILogger log, string job, int inputs, bool recovered);

    [LoggerMessage(LogLevel.Information, "Job {Job} ended as {State}: {Units} units, {Cached} cached, {Failed} failed")]
    public static partial void JobEnded(this ILogger log, string job, string state, int units, int cached, int failed);

    [LoggerMessage(LogLevel.Warning, "A try of unit {Unit} of job {Job} failed: {Reason} (will be tried again: {Again})")]
    public static partial void TryFailed(this ILogger log, string job, UnitId unit, string reason, bool again);

    [LoggerMessage(LogLevel.Warning, "The state of job {Job} could not be saved: {Reason}")]
    public static partial void StoreFailed(this ILogger log, string job, string reason);

    [LoggerMessage(LogLevel.Warning, "Looking for jobs and schedules failed: {Reason}")]
    public static partial void ScanFailed(this ILogger log, string reason);

    [LoggerMessage(LogLevel.Warning, "No answer from {Grain}: {Reason}")]
    public static partial void Unanswered(this ILogger log, string grain, string reason);

    [LoggerMessage(LogLevel.Information, "Schedule {Schedule} ran job {Job} (problem: {Problem})")]
    public static partial void RunStarted(this ILogger log, string schedule, string job, string? problem);
}
