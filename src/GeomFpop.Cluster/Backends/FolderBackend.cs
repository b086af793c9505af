using System.Net;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Backends;

/// <summary>
/// A cluster on a folder. A folder has no membership table, so the cluster has one silo, which keeps membership and reminders
/// in memory and writes its address to the store for clients.
/// </summary>
internal sealed class FolderBackend(FolderStore store) : ClusterBackend
{
    private const int MaxUploadThreads = 8;

    /// <summary>Hashing is most of the work here, so the threads are limited, and one is left for a silo that starts.</summary>
    public override int UploadThreads(int allowedThreads) => Math.Clamp(allowedThreads - 1, 1, MaxUploadThreads);

    /// <summary>Locks a file, so that a second silo is refused. The lock ends with the process, however that ends.</summary>
    public override IDisposable AdmitSilo(string cluster)
    {
        string path = Path.Combine(store.Root, StoreLayout.Gateway(cluster) + ".lock");
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException)
        {
            throw new UsageException($"a silo of cluster '{cluster}' already runs on {store.Root}. " +
                "A folder takes one silo; several need an Azure Storage account as their --store.");
        }
    }

    public override void ConfigureSilo(ISiloBuilder silo, string cluster, IPEndPoint address)
    {
        silo.UseDevelopmentClustering(primarySiloEndpoint: address);
        silo.UseInMemoryReminderService();
        LedgerStorage.AddTo(silo, store);
    }

    public override Task PublishGatewayAsync(string cluster, IPEndPoint gateway, CancellationToken token) =>
        store.SaveAsync(StoreLayout.Gateway(cluster), gateway.ToString(), token);

    public override async Task<Action<IClientBuilder>?> FindGatewaysAsync(string cluster)
    {
        string? gateway = await store.LoadAsync<string>(StoreLayout.Gateway(cluster), CancellationToken.None);
        return gateway is null ? null : client => client.UseStaticClustering(IPEndPoint.Parse(gateway));
    }
}
