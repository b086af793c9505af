namespace GeomFpop.Cluster.Grains;

/// <summary>Finds the grains that need no key of the caller's.</summary>
internal static class GrainKeys
{
    /// <summary>The cluster's one queue.</summary>
    public static IQueueGrain GetQueue(this IGrainFactory grains) => grains.GetGrain<IQueueGrain>(0);

    /// <summary>The worker of the silo that calls it.</summary>
    public static IWorkerGrain GetWorker(this IGrainFactory grains) => grains.GetGrain<IWorkerGrain>(0);
}
