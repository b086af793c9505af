namespace GeomFpop.Jobs.Leasing;

/// <summary>One job as one worker sees it.</summary>
internal sealed class JobLane(string job)
{
    private int refusals;

    public string Job => job;

    public Dictionary<UnitId, RunningUnit> Running { get; } = [];

    /// <summary>Ends that the coordinator has not acknowledged.</summary>
    public List<UnitReport> Reports { get; } = [];

    /// <summary>When the check-in that is under way began.</summary>
    public TimeSpan? CallingSince { get; set; }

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
        refusals = orders.Start.Count > 0 ? 0 : refusals + 1;
        NeedsRoom = orders.NeedsRoom;
        AskAfter = orders.Start.Count < offer.Threads
            ? now + TimeSpan.FromMilliseconds(Math.Min(20 + (10.0 * refusals), 500))
            : default;
    }
}

internal sealed record RunningUnit(long Memory, TimeSpan Since, CancellationTokenSource Stop);
