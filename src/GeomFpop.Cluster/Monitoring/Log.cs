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

    [LoggerMessage(LogLevel.Error, "This silo is sick, and takes no work until it recovers: {Reason}")]
    public static partial void SiloSick(this ILogger log, string reason);

    [LoggerMessage(LogLevel.Information, "This silo has recovered after {Seconds} s. Repeated warnings were left out meanwhile")]
    public static partial void SiloRecovered(this ILogger log, int seconds);

    [LoggerMessage(LogLevel.Information, "The cluster has had no work for {Seconds} s")]
    public static partial void SiloIdle(this ILogger log, int seconds);

    [LoggerMessage(LogLevel.Warning, "Run no second silo on this store: {Reason}")]
    public static partial void SiloMustRunAlone(this ILogger log, string reason);

    [LoggerMessage(LogLevel.Warning, "Silo {Silo} gets no unit of job {Job} for a while, since several have failed on it")]
    public static partial void SiloBenched(this ILogger log, string job, string silo);

    [LoggerMessage(LogLevel.Warning, "Refused a peer: {Reason} (at {Address})")]
    public static partial void PeerRefused(this ILogger log, string reason, string address);

    [LoggerMessage(LogLevel.Information, "The certificates were read again, and this silo's is valid until {Expiry}")]
    public static partial void CertificatesRenewed(this ILogger log, string expiry);

    [LoggerMessage(LogLevel.Warning, "The certificate files have changed, but the earlier ones stay in use: {Reason}")]
    public static partial void CertificatesKept(this ILogger log, string reason);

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

    [LoggerMessage(LogLevel.Information, "The run of schedule {Schedule} with job {Job} is over: {Outcome}")]
    public static partial void RunFinished(this ILogger log, string schedule, string job, string outcome);
}
