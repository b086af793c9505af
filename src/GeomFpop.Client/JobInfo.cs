using GeomFpop.Jobs.Durable;

namespace GeomFpop.Client;

/// <summary>Where a job stood when it was looked at.</summary>
public sealed class JobInfo
{
    private readonly JobStatus _status;

    internal JobInfo(JobStatus status) => _status = status;

    /// <summary>The job's whole id, which the command line takes too.</summary>
    public string Id => _status.Id;

    /// <summary>The job's state.</summary>
    public JobState State => _status.State switch
    {
        Jobs.Durable.JobState.Queued => JobState.Queued,
        Jobs.Durable.JobState.Running => JobState.Running,
        Jobs.Durable.JobState.Succeeded => JobState.Succeeded,
        Jobs.Durable.JobState.Partial => JobState.Partial,
        Jobs.Durable.JobState.Cancelled => JobState.Cancelled,
        _ => JobState.Failed,
    };

    /// <summary>The units of work that are known so far. Their number grows as the inputs are read.</summary>
    public int Units => _status.Units.Total;

    /// <summary>The units that have ended, well or not.</summary>
    public int UnitsEnded => _status.Units.Done + _status.Units.Failed;

    /// <summary>Why the job stopped short, if it did, and the messages of the first 100 inputs and series that failed.</summary>
    public IReadOnlyList<string> Errors =>
        _status.Problem is { } problem ? [problem, .. _status.Tally.Messages] : _status.Tally.Messages;

    /// <inheritdoc/>
    public override string ToString() => $"job {Id}: {_status.StateName}, {UnitsEnded} of {Units} units";
}
