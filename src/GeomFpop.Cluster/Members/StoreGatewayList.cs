using System.Net;
using Orleans.Messaging;

namespace GeomFpop.Cluster.Members;

/// <summary>Tells a client the gateways of the active silos in a membership table.</summary>
internal sealed class StoreGatewayList(StoreMembershipTable table) : IGatewayListProvider
{
    public TimeSpan MaxStaleness => ClusterClient.GatewayRefreshPeriod;

    public bool IsUpdatable => true;

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public async Task<IList<Uri>> GetGateways() =>
    [
        .. from row in (await table.ReadAllAsync(CancellationToken.None)).Members
           let silo = row.Item1
           where silo.Status == SiloStatus.Active
           select SiloAddress.New(new IPEndPoint(silo.SiloAddress.Endpoint.Address, silo.ProxyPort), silo.SiloAddress.Generation)
               .ToGatewayUri(),
    ];
}
