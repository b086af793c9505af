namespace GeomFpop.Jobs;

/// <summary>
/// Keeps a memory budget true. On a machine with memory to spare the collector leaves dead arrays where they are, and a
/// process that never holds more than its budget can still grow to several times that.
/// </summary>
internal static class Garbage
{
    /// <summary>Smaller work comes too often to collect for, and the collector keeps up with it.</summary>
    private const long LargeWork = 32 << 20;

    /// <summary>Call it before admitted work starts, holding no lock.</summary>
    /// <param name="bytes">What the work is about to take.</param>
    /// <param name="budget">What the process should stay within.</param>
    public static void MakeRoom(long bytes, long budget)
    {
        if (bytes >= LargeWork && GC.GetTotalMemory(forceFullCollection: false) + bytes > budget)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }
}
