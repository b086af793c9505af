namespace GeomFpop.Jobs.Leasing;

/// <summary>A worker's threads and memory, and the rule by which jobs share them.</summary>
/// <param name="Threads">How many units run at once.</param>
/// <param name="Memory">The bytes that running units may expect to use together. A larger unit runs alone.</param>
internal sealed record WorkerBudget(int Threads, long Memory)
{
    /// <summary>A unit that has run this long may well run for hours, and no new job should wait for it.</summary>
    public static readonly TimeSpan LongRunning = TimeSpan.FromSeconds(2);

    /// <summary>
    /// The job to offer room to next, if any: the one with the fewest threads here, then the one served longest ago.
    /// </summary>
    public (JobLane Lane, Offer Offer)? NextOffer(IReadOnlyCollection<JobLane> lanes, TimeSpan now)
    {
        List<RunningUnit> running = [.. lanes.SelectMany(lane => lane.Running.Values)];
        List<JobLane> hungry = [.. lanes
            .Where(lane => lane.Reachable && !(now - lane.CallingSince > LongRunning) && (lane.AskAfter <= now || lane.NeedsRoom))
            .OrderBy(lane => lane.Running.Count).ThenBy(lane => lane.LastServed)];

        // A job whose units do not fit keeps its place at the head, so that smaller units cannot starve it.
        if (hungry is not [JobLane first, ..] || first.AskAfter > now)
            return null;

        int free = Threads - running.Count;
        if (free == 0 && first.Running.Count == 0 && running.All(unit => now - unit.Since >= LongRunning))
            free = 1;
        long room = Memory - running.Sum(unit => unit.Memory);
        return free > 0 && room > 0
            ? (first, new Offer((free + hungry.Count - 1) / hungry.Count, room, running.Count == 0))
            : null;
    }
}
