using Orleans.Configuration;

namespace GeomFpop.Cluster.Members;

/// <summary>How fast a cluster finds a dead silo, and what that costs its store.</summary>
internal static class MembershipTiming
{
    public static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(5);

    /// <summary>
    /// How often each silo reads the whole table. Silos tell each other of changes at once, so this only mends a lost message.
    /// At 100 silos it makes 670 rows a second, where a partition of an Azure table allows 2,000.
    /// </summary>
    public static readonly TimeSpan Refresh = TimeSpan.FromSeconds(15);

    /// <summary>
    /// With Orleans' defaults, a frozen silo stays a member for minutes. These values find a death in about 6 s, or later when
    /// the silo that looks is itself slow.
    /// </summary>
    public static void Apply(ClusterMembershipOptions options)
    {
        options.ProbeTimeout = TimeSpan.FromSeconds(2);
        options.MinProbeTimeout = options.ProbeTimeout;
        options.MaxProbeTimeout = 2 * options.ProbeTimeout;
        options.IAmAliveTablePublishTimeout = Heartbeat;
        options.TableRefreshTimeout = Refresh;

        // A silo must not look silent only because the table has not been read lately.
        options.NumMissedTableIAmAliveLimit = (int)(Refresh / Heartbeat) + 2;

        // Every reading includes the dead, and each Slurm job leaves some.
        options.DefunctSiloExpiration = TimeSpan.FromHours(1);
        options.DefunctSiloCleanupPeriod = TimeSpan.FromMinutes(10);
    }
}
