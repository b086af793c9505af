using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json.Serialization;
using GeomFpop.Jobs.Leasing;

namespace GeomFpop.Jobs.Records;

internal enum JobState
{
    [JsonStringEnumMemberName("queued")]
    Queued,
    [JsonStringEnumMemberName("running")]
    Running,
    [JsonStringEnumMemberName("succeeded")]
    Succeeded,
    [JsonStringEnumMemberName("partial")]
    Partial,
    [JsonStringEnumMemberName("failed")]
    Failed,
    [JsonStringEnumMemberName("cancelled")]
    Cancelled,
}

/// <summary>Where a job stands. Its coordinator keeps this in the store, so that anyone can look without a cluster.</summary>
internal sealed record JobStatus(string Id, JobState State, DateTimeOffset Started, DateTimeOffset Updated)
{
    /// <summary>A coordinator writes at least this often while its job runs.</summary>
    public static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(5);

    /// <summary>The cluster that runs the job, or null for the silo inside <see cref="Owner"/>.</summary>
    public string? Cluster { get; init; }

    public JobOwner? Owner { get; init; }

    public UnitCounts Units { get; init; } = new(0, 0, 0, 0);

    public Tally Tally { get; init; } = Tally.Empty;

    public IReadOnlyList<SetAside> SetAside { get; init; } = [];

    public IReadOnlyList<SiloProgress> Silos { get; init; } = [];

    /// <summary>Why the job stopped short.</summary>
    public string? Problem { get; init; }

    /// <inheritdoc cref="UnitReport.Warning"/>
    public string? Warning { get; init; }

    [JsonIgnore]
    public bool IsActive => State is JobState.Queued or JobState.Running;

    /// <summary>
    /// Whether every unit has ended, so that the results can be read. That includes a job with nothing but failures.
    /// </summary>
    [JsonIgnore]
    public bool IsComplete => !IsActive && State != JobState.Cancelled && Problem is null;

    [JsonIgnore]
    public string StateName => State.ToString().ToLowerInvariant();

    /// <summary>The start of a run on a cluster or, if that is null, in this process.</summary>
    public static JobStatus Queued(string id, string? cluster, DateTimeOffset now) =>
        new(id, JobState.Queued, now, now) { Cluster = cluster, Owner = cluster is null ? JobOwner.Current : null };

    /// <summary>Whether the run belongs to this cluster. No two processes share a silo of their own.</summary>
    public bool IsOn(string? cluster) => cluster is not null && Cluster == cluster;

    /// <summary>Whether an active job's coordinator has fallen silent.</summary>
    public bool IsStale(DateTimeOffset now) => IsActive && now - Updated > 6 * Heartbeat;

    /// <summary>
    /// A killed process cannot record its own end, so a reader does it. A cluster's job waits for a silo instead.
    /// </summary>
    public JobStatus AsOf(DateTimeOffset now) =>
        IsActive && Owner is not null && !(Owner.IsAlive() ?? !IsStale(now))
            ? EndedAs(JobState.Failed) with { Problem = "the process that ran it ended before it did." }
            : this;

    public JobStatus EndedAs(JobState state) =>
        this with { State = state, Silos = [.. Silos.Select(silo => silo with { Running = 0 })] };

    public JobStatus With(UnitBoard board, DateTimeOffset now) => this with
    {
        State = board.Problem is not null ? JobState.Failed
            : !board.IsFinished ? JobState.Running
            : board.Tally.Failed == 0 ? JobState.Succeeded
            : board.Tally.Results > 0 ? JobState.Partial
            : JobState.Failed,
        Updated = now,
        Units = board.Counts,
        Tally = board.Tally,
        SetAside = board.SetAside,
        Silos = board.Silos,
        Problem = board.Problem,
        Warning = board.Warning,
    };
}

/// <summary>
/// The total grows as inputs are read. Done and failed units add up to it in the end; cached ones are among the done.
/// </summary>
internal sealed record UnitCounts(int Total, int Done, int Cached, int Failed);

/// <summary>A unit that was given up, and the message that stands for its results.</summary>
internal sealed record SetAside(UnitId Unit, string Message);

/// <summary>The process that runs a job on a silo of its own.</summary>
internal sealed record JobOwner(string Machine, int Process, DateTime Since)
{
    public static JobOwner Current
    {
        get
        {
            using var self = System.Diagnostics.Process.GetCurrentProcess();
            return new(Environment.MachineName, self.Id, self.StartTime.ToUniversalTime());
        }
    }

    /// <summary>Null if that cannot be told from here.</summary>
    public bool? IsAlive()
    {
        if (Machine != Environment.MachineName)
            return null;
        try
        {
            // Process ids are used again. Start times are derived from the uptime, so two readings differ a little.
            using Process process = System.Diagnostics.Process.GetProcessById(Process);
            return (process.StartTime.ToUniversalTime() - Since).Duration() < TimeSpan.FromSeconds(2) ? true : null;
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or Win32Exception)
        {
            return error is ArgumentException ? false : null;
        }
    }
}
