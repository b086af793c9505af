using Azure.Data.Tables;
using Azure.Storage.Blobs;
using GeomFpop.Storage;
using Orleans.Configuration;

namespace GeomFpop.Cluster.Hosting;

/// <summary>Orleans' membership, reminders and grain state, all in the store's account.</summary>
internal static class AzureProviders
{
    private const string MembershipTable = "geomfpopsilos";

    public static ISiloBuilder UseAccount(this ISiloBuilder silo, AzureAccount account, string cluster) => silo
        .UseAzureStorageClustering(
            options => (options.TableServiceClient, options.TableName) = (Tables(account), MembershipTable))
        .UseAzureTableReminderService(
            options => (options.TableServiceClient, options.TableName) = (Tables(account), "geomfpopreminders"))
        .AddAzureBlobGrainStorageAsDefault(options =>
        {
            // The provider's blob names do not hold the cluster's, so each cluster has a container.
            options.BlobServiceClient = account.Blobs(new BlobClientOptions());
            options.ContainerName = $"{AzureStore.DefaultContainer}-grains-{cluster.Replace('_', '-')}";
            options.GrainStorageSerializer = new LedgerSerializer();
        })
        .Configure<ClusterMembershipOptions>(options =>
        {
            // With the defaults, a frozen silo stays a member for minutes, and a cluster whose silos were all killed
            // takes as long to let a new one in. These find a death in about 6 s, and stretch when this silo is itself slow.
            options.ProbeTimeout = TimeSpan.FromSeconds(2);
            options.MinProbeTimeout = options.ProbeTimeout;
            options.MaxProbeTimeout = 2 * options.ProbeTimeout;
            options.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(3);
            options.TableRefreshTimeout = TimeSpan.FromSeconds(3);
        });

    public static IClientBuilder UseAccount(this IClientBuilder client, AzureAccount account) =>
        client.UseAzureStorageClustering(
            options => (options.TableServiceClient, options.TableName) = (Tables(account), MembershipTable));

    /// <summary>The table service of an account that is given by its blob URL.</summary>
    private static Uri TableUrl(Uri blobs) =>
        blobs.Host.Contains(".blob.", StringComparison.Ordinal)
            ? new UriBuilder(blobs) { Host = blobs.Host.Replace(".blob.", ".table.", StringComparison.Ordinal) }.Uri
            : throw new StoreException(
                "a cluster needs the account's tables too, and this URL does not tell where they are. Give a connection string.");

    private static TableServiceClient Tables(AzureAccount account)
    {
        try
        {
            return account.Url is null ? new(account.ConnectionString)
                : account.Credential is null ? new(TableUrl(account.Url))
                : new(TableUrl(account.Url), account.Credential);
        }
        catch (Exception error) when (error is FormatException or ArgumentException or InvalidOperationException)
        {
            throw new StoreException("a cluster needs the account's tables too. Add TableEndpoint to the connection string.");
        }
    }
}
