using System.Diagnostics;

namespace GeomFpop.Pipeline.Solving;

/// <summary>
/// Collects garbage so that the process stays within its memory budget. On a machine with memory to spare, the collector leaves
/// dead arrays where they are, and a process that never holds more than its budget can still grow to several times that.
/// </summary>
internal static class MemoryPressure
{
    /// <summary>Smaller work starts too often for a collection each time, and the collector keeps up with it unaided.</summary>
    private const long MinWorkBytes = 32 << 20;

    /// <summary>From this size on, a collection costs little beside the search and saves at least a fifth of memory.</summary>
    private const long MinSeriesCells = 1 << 22;

    private const long MinReusedBytes = 8 << 20;
    private const double MostShareOfPauses = 0.05;

    private static readonly long Started = Stopwatch.GetTimestamp();

    /// <summary>Frees what reading and estimating the noise left behind, so that the search does not come on top of it.</summary>
    /// <param name="cells">The number of values in the sample's longest series.</param>
    public static void ClearAfterReading(long cells)
    {
        if (cells >= MinSeriesCells)
            Collect();
    }

    /// <summary>Collects if large work would take the process past its budget. Call it with no lock held.</summary>
    /// <param name="bytes">What the work is about to take.</param>
    /// <param name="budget">What the process should stay within.</param>
    public static void MakeRoom(long bytes, long budget)
    {
        if (bytes >= MinWorkBytes && GC.GetTotalMemory(forceFullCollection: false) + bytes > budget)
            Collect();
    }

    /// <summary>Lets a long search have the arrays of those before it, since fresh pages are slow to touch.</summary>
    /// <param name="bytes">What the search is about to take.</param>
    public static void ReuseArrays(long bytes)
    {
        // A collection stops every thread, so those of many threads must not add up to much.
        if (bytes >= MinReusedBytes && GC.GetTotalPauseDuration() < MostShareOfPauses * Stopwatch.GetElapsedTime(Started))
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: true, compacting: false);
    }

    private static void Collect() => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
}
