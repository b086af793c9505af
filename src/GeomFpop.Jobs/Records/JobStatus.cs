using System.Text.Json.Serialization;
using GeomFpop.Jobs.Leasing;

namespace GeomFpop.Jobs.Records;

/// <summary>The stages of a run. A partial run has both results and failures.</summary>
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

    private const int HeartbeatsUntilStale = 6;

    /// <summary>The cluster that runs the job, or null for the silo inside <see cref="Owner"/>.</summary>
    public string? Cluster { get; init; }

    public JobOwner? Owner { get; init; }

    /// <summary>Null in a status of format version 5 or earlier.</summary>
    public JobSummary? Summary { get; init; }

    public UnitCounts Units { get; init; } = new(0, 0, 0, 0);

    [JsonPropertyName("tally")]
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

    /// <summary>Whether the job has ended with something to show.</summary>
    [JsonIgnore]
    public bool HasResults => State is JobState.Succeeded or JobState.Partial;

    [JsonIgnore]
    public string StateName => State.ToString().ToLowerInvariant();

    /// <summary>The start of a run on a cluster or, if that is null, in this process.</summary>
    public static JobStatus Queued(string id, string? cluster, DateTimeOffset now) =>
        new(id, JobState.Queued, now, now) { Cluster = cluster, Owner = cluster is null ? JobOwner.Current : null };

    /// <summary>Whether the run belongs to this cluster. A run inside a process belongs to no cluster.</summary>
    public bool IsOn(string? cluster) => cluster is not null && Cluster == cluster;

    /// <summary>Whether an active job's coordinator has fallen silent.</summary>
    public bool IsStale(DateTimeOffset now) => IsActive && now - Updated > HeartbeatsUntilStale * Heartbeat;

    /// <summary>
    /// Marks the run as failed if the process that owned it is gone, since a killed process cannot record its own end. A run on
    /// a cluster has no owner, and waits for another silo instead.
    /// </summary>
    public JobStatus AsOf(DateTimeOffset now)
    {
        if (!IsActive || Owner is null)
            return this;
        bool isOwnerAlive = Owner.IsAlive() ?? !IsStale(now);
        return isOwnerAlive ? this : EndedAs(JobState.Failed) with { Problem = "the process that ran it ended before it did." };
    }

    public JobStatus EndedAs(JobState state) =>
        this with { State = state, Silos = [.. Silos.Select(silo => silo with { Running = 0 })] };

    /// <summary>
    /// Takes the progress from a board. A coordinator that has taken over learns what is done only as the parts are read again,
    /// and until then the earlier figures stand.
    /// </summary>
    public JobStatus With(UnitBoard board, DateTimeOffset now) => this with
    {
        State = StateOf(board),
        Updated = now,
        Units = board.HasUnreadParts ? board.Counts.AtLeast(Units) : board.Counts,
        Tally = board.HasUnreadParts && Tally.Results > board.Tally.Results ? Tally : board.Tally,
        SetAside = board.SetAside,
        Silos = board.Silos,
        Problem = board.Problem,
        Warning = board.Warning,
    };

    private static JobState StateOf(UnitBoard board)
    {
        if (board.Problem is not null)
            return JobState.Failed;
        if (!board.IsFinished)
            return JobState.Running;
        if (board.Tally.Failed == 0)
            return JobState.Succeeded;
        return board.Tally.Results > 0 ? JobState.Partial : JobState.Failed;
    }
}

/// <summary>
/// Counts a job's units. The total grows as inputs are read, and in the end the done and failed units add up to it. Cached
/// units are among the done.
/// </summary>
internal sealed record UnitCounts(int Total, int Done, int Cached, int Failed)
{
    public UnitCounts AtLeast(UnitCounts other) => new(
        Math.Max(Total, other.Total), Math.Max(Done, other.Done), Math.Max(Cached, other.Cached), Math.Max(Failed, other.Failed));
}

/// <summary>A unit that was given up, and the message that stands for its results.</summary>
internal sealed record SetAside(UnitId Unit, string Message);

/// <summary>What a list of jobs shows of a job's record, which can be too large to read for that.</summary>
/// <param name="Schedule">The schedule that started the job, if one did.</param>
/// <param name="Inputs">The inputs in words, as in "a.tsv and 3 more". A study has none.</param>
internal sealed record JobSummary(string? Schedule, string? Inputs)
{
    public static JobSummary Of(JobRecord job) => new(job.Schedule, job.IsStudy ? null : job.Describe(0, job.Inputs.Count));
}
