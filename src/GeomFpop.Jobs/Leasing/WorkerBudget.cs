namespace GeomFpop.Jobs.Leasing;

/// <summary>A worker's threads and memory, and the rule by which jobs share them.</summary>
/// <param name="Threads">How many units run at once.</param>
/// <param name="Memory">The bytes that running units may expect to use together. A larger unit runs alone.</param>
internal sealed record WorkerBudget(int Threads, long Memory)
{
    /// <summary>A unit that has run this long may well run for hours, and no new job should wait for it.</summary>
    public static readonly TimeSpan LongRunning = TimeSpan.FromSeconds(2);

    /// <summary>
    /// Chooses the job to offer room to next: the one with the fewest threads here, and among those the one served longest ago.
    /// </summary>
    /// <returns>Null if there is no room, or no job to ask now.</returns>
    public (JobLane Lane, Offer Offer)? NextOffer(IReadOnlyCollection<JobLane> jobs, TimeSpan now)
    {
        List<JobLane> candidates =
            [.. jobs.Where(job => MayWantRoom(job, now)).OrderBy(job => job.Running.Count).ThenBy(job => job.LastServed)];

        // A job whose units do not fit keeps its place at the head, so that the smaller units of others cannot starve it.
        if (candidates is not [JobLane first, ..] || first.AskAfter > now)
            return null;

        // A job that has no thread gets an extra one if all the threads are taken by long units.
        List<RunningUnit> running = [.. jobs.SelectMany(job => job.Running.Values)];
        int freeThreads = Threads - running.Count;
        if (freeThreads == 0 && first.Running.Count == 0 && running.All(unit => now - unit.Since >= LongRunning))
            freeThreads = 1;
        long freeMemory = Memory - running.Sum(unit => unit.Memory);
        if (freeThreads <= 0 || freeMemory <= 0)
            return null;
        int fairShare = (int)Math.Ceiling((double)freeThreads / candidates.Count);
        return (first, new Offer(fairShare, freeMemory, Idle: running.Count == 0));
    }

    private static bool MayWantRoom(JobLane job, TimeSpan now)
    {
        bool isSlowToAnswer = now - job.CallingSince > LongRunning;
        return job.Reachable && !isSlowToAnswer && (job.AskAfter <= now || job.NeedsRoom);
    }
}
