namespace GeomFpop.Jobs.Leasing;

/// <summary>A unit on a <see cref="UnitBoard"/>, with what has happened to it there.</summary>
/// <param name="summary">The unit.</param>
/// <param name="arrival">How many units the board had before it.</param>
internal sealed class BoardUnit(UnitSummary summary, int arrival)
{
    /// <summary>The kinds of unit, in the order in which they are handed out.</summary>
    internal enum Priority
    {
        /// <summary>Readings reveal the rest of the work.</summary>
        Initial,

        /// <summary>If the first piece of a range fails, the later pieces need no solving.</summary>
        StartsSplitRange,

        Other,
    }

    public UnitSummary Summary { get; } = summary;

    /// <summary>Units are handed out by priority, then the longest first, then in the order in which they arrived.</summary>
    public (Priority, double, int) Order { get; } = (PriorityOf(summary), -summary.Seconds, arrival);

    public bool HasEnded { get; set; }

    public bool IsLastTry { get; set; }

    public int StoreFailures { get; set; }

    /// <summary>The silos on which a try has failed.</summary>
    public IReadOnlyList<string> FailedOn { get; set; } = [];

    /// <summary>When a try last failed, by the board's clock.</summary>
    public TimeSpan FailedAt { get; set; }

    private static Priority PriorityOf(UnitSummary unit) => unit switch
    {
        { Id.IsInitial: true } => Priority.Initial,
        { StartsSplitRange: true } => Priority.StartsSplitRange,
        _ => Priority.Other,
    };
}
