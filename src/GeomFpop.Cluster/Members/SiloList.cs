using System.Net;
using GeomFpop.Cluster.Backends;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Members;

/// <summary>Reads a cluster's membership table for a user. It needs no silo to be up.</summary>
internal static class SiloList
{
    /// <summary>This is long, since the heartbeat's time is by another machine's clock.</summary>
    private static readonly TimeSpan SilentAfter = TimeSpan.FromMinutes(1);

    /// <summary>The silos that are members or lately were, in the order in which they started.</summary>
    public static async Task<IReadOnlyList<ListedSilo>> ReadAsync(IStore store, string cluster, CancellationToken token)
    {
        // The store is tried first, so that a wrong one fails with the store's own message.
        await store.ListAsync(StoreLayout.Queue(cluster), token);
        var backend = ClusterBackend.For(store);
        try
        {
            IMembershipTable table = backend.CreateMembershipTable(store, cluster);
            await table.InitializeMembershipTableAsync(tryInitTableVersion: true, token);
            MembershipTableData data = await table.ReadAllAsync(token);
            return [.. data.Members.Select(row => Describe(row.Item1)).OrderBy(silo => silo.Started)];
        }
        catch (Exception error) when (error is not (StoreException or OperationCanceledException))
        {
            throw new ClusterException(backend.UnreadableMembershipMessage);
        }
    }

    private static ListedSilo Describe(MembershipEntry silo) => new(
        silo.SiloAddress.Endpoint, StateOf(silo), silo.HostName, new(silo.SiloAddress.Endpoint.Address, silo.ProxyPort),
        silo.StartTime, silo.IAmAliveTime);

    private static string StateOf(MembershipEntry silo) => silo.Status switch
    {
        SiloStatus.Dead => ListedSilo.Dead,
        _ when DateTime.UtcNow - silo.IAmAliveTime > SilentAfter => "silent",
        SiloStatus.Active => "active",
        SiloStatus.ShuttingDown or SiloStatus.Stopping => "leaving",
        _ => "joining",
    };
}

/// <summary>One life of one silo. Its times are in UTC, by its own clock.</summary>
internal sealed record ListedSilo(
    IPEndPoint Address, string State, string Host, IPEndPoint Gateway, DateTime Started, DateTime LastHeartbeat)
{
    public const string Dead = "dead";
}
