namespace GeomFpop.Cluster.Monitoring;

/// <summary>
/// The <c>category</c> of a JSON log line. Users filter by these, so they stay as they are when a class is renamed or moved.
/// </summary>
internal static class LogCategories
{
    /// <summary>The start of every category below.</summary>
    public const string Prefix = "GeomFpop";

    public const string Silo = "GeomFpop.Cluster.SiloHost";
    public const string Coordinator = "GeomFpop.Cluster.CoordinatorGrain";
    public const string Queue = "GeomFpop.Cluster.QueueGrain";
    public const string Schedule = "GeomFpop.Cluster.ScheduleGrain";
    public const string Worker = "GeomFpop.Cluster.WorkerGrain";
}
