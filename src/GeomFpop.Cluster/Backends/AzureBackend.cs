using System.Net;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using GeomFpop.Storage;
using GeomFpop.Storage.AzureBlobs;
using Orleans.Clustering.AzureStorage;
using Orleans.Configuration;

namespace GeomFpop.Cluster.Backends;

/// <summary>
/// A cluster on an Azure Storage account, through Orleans' own providers. Membership and reminders are in the account's tables,
/// and grain state is in its blobs.
/// </summary>
internal sealed class AzureBackend(AzureStore store) : ClusterBackend
{
    private const string MembershipTable = "geomfpopsilos";
    private const string ReminderTable = "geomfpopreminders";

    public override string UnreadableMembershipMessage =>
        $"the tables of {store.Description} cannot be read. Check the table endpoint, and the identity's table role.";

    /// <summary>Uploads mostly wait for the network, so their number does not depend on the cores.</summary>
    public override int UploadThreads(int allowedThreads) => 16;

    public override void ConfigureSilo(ISiloBuilder silo, string cluster, IPEndPoint address)
    {
        silo.UseAzureStorageClustering(UseMembershipTable);
        silo.UseAzureTableReminderService(options =>
        {
            options.TableServiceClient = CreateTableClient();
            options.TableName = ReminderTable;
        });
        silo.AddAzureBlobGrainStorageAsDefault(options =>
        {
            // The provider's blob names do not hold the cluster's name, so each cluster has a container.
            options.BlobServiceClient = store.Account.CreateBlobClient(new BlobClientOptions());
            options.ContainerName = $"{AzureStore.DefaultContainer}-grains-{cluster.Replace('_', '-')}";
            options.GrainStorageSerializer = new LedgerSerializer();
        });
        silo.Configure<ClusterMembershipOptions>(options =>
        {
            // With Orleans' defaults, a frozen silo stays a member for minutes, and a cluster whose silos were all killed takes
            // as long to let a new one in. These values find a death in about 6 s, or later when this silo is itself slow.
            options.ProbeTimeout = TimeSpan.FromSeconds(2);
            options.MinProbeTimeout = options.ProbeTimeout;
            options.MaxProbeTimeout = 2 * options.ProbeTimeout;
            options.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(3);
            options.TableRefreshTimeout = TimeSpan.FromSeconds(3);
        });
    }

    public override Task<Action<IClientBuilder>?> FindGatewaysAsync(string cluster) =>
        Task.FromResult<Action<IClientBuilder>?>(client => client.UseAzureStorageClustering(UseMembershipTable));

    /// <summary>Gives the address of the table service, for an account that is known by its blob URL.</summary>
    private static Uri TableUrl(Uri blobUrl)
    {
        if (!blobUrl.Host.Contains(".blob.", StringComparison.Ordinal))
        {
            throw new StoreException(
                "a cluster needs the account's tables too, and this URL does not tell where they are. Give a connection string.");
        }

        return new UriBuilder(blobUrl) { Host = blobUrl.Host.Replace(".blob.", ".table.", StringComparison.Ordinal) }.Uri;
    }

    private void UseMembershipTable(AzureStorageOperationOptions options)
    {
        options.TableServiceClient = CreateTableClient();
        options.TableName = MembershipTable;
    }

    private TableServiceClient CreateTableClient()
    {
        AzureAccount account = store.Account;
        try
        {
            if (account.Url is null)
                return new(account.ConnectionString);
            return account.Credential is null ? new(TableUrl(account.Url)) : new(TableUrl(account.Url), account.Credential);
        }
        catch (Exception error) when (error is FormatException or ArgumentException or InvalidOperationException)
        {
            throw new StoreException("a cluster needs the account's tables too. Add TableEndpoint to the connection string.");
        }
    }
}
