using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Records;

namespace GeomFpop.Cluster.Grains;

/// <summary>The states of a <see cref="CoordinatorGrain"/>, whose summary says what leads from one to the next.</summary>
internal abstract record CoordinatorState
{
    /// <summary>There is no run to coordinate.</summary>
    /// <param name="Status">The last status that is known, or null if there is no such job.</param>
    public sealed record Idle(JobStatus? Status) : CoordinatorState;

    /// <summary>The coordinator answers for a run that the store shows as active. Its timer ticks.</summary>
    /// <param name="Stored">The status that the coordinator last read from the store, or wrote to it.</param>
    public abstract record Open(JobStatus Stored) : CoordinatorState;

    /// <summary>The run's units are being leased to workers.</summary>
    public sealed record Running(JobStatus Stored, UnitBoard Board) : Open(Stored)
    {
        /// <summary>Whether every unit has ended, or the job cannot go on.</summary>
        public bool IsOver => Board.IsFinished || Board.Problem is not null;

        public JobStatus CurrentStatus() => Stored.With(Board, DateTimeOffset.UtcNow);
    }

    /// <summary>The run is over, and its final status has yet to reach the store.</summary>
    public sealed record Ending(JobStatus Stored, JobStatus Final) : Open(Stored);
}
