namespace GeomFpop.Pipeline;

/// <summary>What a process may use for solving.</summary>
/// <param name="Threads">How many threads read and solve.</param>
/// <param name="MemoryBytes">The budget for series and their searches. A series that is larger runs by itself.</param>
internal sealed record LocalLimits(int Threads, long MemoryBytes)
{
    public const int MostThreads = 4096;

    /// <summary>Half of what the machine or container has, which leaves the collector room to work.</summary>
    public static long DefaultMemoryBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;
}
