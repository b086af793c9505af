using GeomFpop.Cluster.Members;
using GeomFpop.Storage;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Messaging;

namespace GeomFpop.Cluster.Backends;

/// <summary>A cluster that keeps its membership and its grain state in the store's own blobs, and needs nothing else.</summary>
internal class StoreBackend : ClusterBackend
{
    public override IMembershipTable CreateMembershipTable(IStore store, string cluster) =>
        new StoreMembershipTable(store, cluster);

    public override void AddGrainStorage(ISiloBuilder silo, IStore store, string cluster) => LedgerStorage.AddTo(silo, store);

    public override void AddGatewayList(IClientBuilder client, IStore store, string cluster) =>
        client.Services.AddSingleton<IGatewayListProvider>(new StoreGatewayList(new(store, cluster)));
}
