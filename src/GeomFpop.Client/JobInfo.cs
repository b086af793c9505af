using GeomFpop.Jobs.Records;

namespace GeomFpop.Client;

/// <summary>Where a job stood when it was looked at.</summary>
public sealed class JobInfo
{
    private readonly JobStatus status;

    internal JobInfo(JobStatus status) => this.status = status;

    /// <summary>The job's whole id, which the command line takes too.</summary>
    public string Id => status.Id;

    /// <summary>The job's state.</summary>
    public JobState State => status.State switch
    {
        Jobs.Records.JobState.Queued => JobState.Queued,
        Jobs.Records.JobState.Running => JobState.Running,
        Jobs.Records.JobState.Succeeded => JobState.Succeeded,
        Jobs.Records.JobState.Partial => JobState.Partial,
        Jobs.Records.JobState.Cancelled => JobState.Cancelled,
        _ => JobState.Failed,
    };

    /// <summary>The units of work that are known so far. Their number grows as the inputs are read.</summary>
    public int Units => status.Units.Total;

    /// <summary>The units that have ended, well or not.</summary>
    public int UnitsEnded => status.Units.Done + status.Units.Failed;

    /// <summary>Why the job stopped short, if it did, and the messages of the first 100 inputs and series that failed.</summary>
    public IReadOnlyList<string> Errors =>
        status.Problem is { } problem ? [problem, .. status.Tally.Messages] : status.Tally.Messages;

    /// <inheritdoc/>
    public override string ToString() => $"job {Id}: {status.StateName}, {UnitsEnded} of {Units} units";
}
