namespace GeomFpop.Jobs.Leasing;

/// <summary>What one worker knows of one job: the units that it runs, and the state of its check-ins.</summary>
internal sealed class JobLane(string job)
{
    private const double FirstPauseMilliseconds = 20;
    private const double ExtraPauseMilliseconds = 10;
    private const double MaxPauseMilliseconds = 500;

    private int emptyAnswersInARow;

    public string Job => job;

    public Dictionary<UnitId, RunningUnit> Running { get; } = [];

    /// <summary>The reports that the coordinator has not acknowledged.</summary>
    public List<UnitReport> Reports { get; } = [];

    /// <summary>When the check-in that is under way began, or null if none is.</summary>
    public TimeSpan? CallingSince { get; set; }

    /// <summary>When the last check-in began.</summary>
    public TimeSpan LastCall { get; set; }

    /// <summary>Whether the last check-in was answered.</summary>
    public bool Reachable { get; set; } = true;

    /// <summary>When the job last got a thread here.</summary>
    public TimeSpan LastServed { get; set; }

    /// <summary>The job had nothing for this worker, and is not asked again before this time.</summary>
    public TimeSpan AskAfter { get; set; }

    /// <inheritdoc cref="Orders.NeedsRoom"/>
    public bool NeedsRoom { get; set; }

    /// <summary>
    /// A job that keeps having nothing is asked less often, so that many idle workers do not swamp its coordinator.
    /// </summary>
    public void NoteAnswer(Offer offer, Orders orders, TimeSpan now)
    {
        emptyAnswersInARow = orders.Start.Count > 0 ? 0 : emptyAnswersInARow + 1;
        NeedsRoom = orders.NeedsRoom;
        double pause = Math.Min(FirstPauseMilliseconds + (ExtraPauseMilliseconds * emptyAnswersInARow), MaxPauseMilliseconds);
        bool tookAllThreads = orders.Start.Count >= offer.Threads;
        AskAfter = tookAllThreads ? default : now + TimeSpan.FromMilliseconds(pause);
    }
}

/// <summary>A unit on a worker: the memory reserved for it, when it started, and the means to stop it.</summary>
internal sealed record RunningUnit(long Memory, TimeSpan Since, CancellationTokenSource Stop);
