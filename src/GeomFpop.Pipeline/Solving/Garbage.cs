namespace GeomFpop.Pipeline.Solving;

/// <summary>
/// Keeps a memory budget true. On a machine with memory to spare the collector leaves dead arrays where they are, and a
/// process that never holds more than its budget can still grow to several times that.
/// </summary>
internal static class Garbage
{
    /// <summary>Smaller work comes too often to collect for, and the collector keeps up with it.</summary>
    private const long LargeWork = 32 << 20;

    /// <summary>From here on a collection costs little beside the search, and saves a fifth of its memory or more.</summary>
    private const long HugeSeries = 1 << 22;

    /// <summary>Frees what reading and estimating the noise left behind, so that the search does not come on top of it.</summary>
    /// <param name="cells">The values in the sample's longest series.</param>
    public static void ClearAfterReading(long cells)
    {
        if (cells >= HugeSeries)
            Collect();
    }

    /// <summary>Call it before admitted work starts, holding no lock.</summary>
    /// <param name="bytes">What the work is about to take.</param>
    /// <param name="budget">What the process should stay within.</param>
    public static void MakeRoom(long bytes, long budget)
    {
        if (bytes >= LargeWork && GC.GetTotalMemory(forceFullCollection: false) + bytes > budget)
            Collect();
    }

    private static void Collect() => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
}
