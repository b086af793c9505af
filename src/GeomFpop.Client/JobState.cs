namespace GeomFpop.Client;

/// <summary>The states of a job. All but the first two are ends.</summary>
public enum JobState
{
    /// <summary>No silo has taken it yet.</summary>
    Queued,

    /// <summary>Silos are working on it.</summary>
    Running,

    /// <summary>Every series was solved.</summary>
    Succeeded,

    /// <summary>Some inputs or series failed, and the rest have results.</summary>
    Partial,

    /// <summary>Nothing could be solved, or the job stopped short.</summary>
    Failed,

    /// <summary>It was cancelled. Submitting it again goes on from what it finished.</summary>
    Cancelled,
}
