using Azure.Data.Tables;
using Azure.Storage.Blobs;
using GeomFpop.Cluster.Hosting;
using GeomFpop.Storage;
using GeomFpop.Storage.AzureBlobs;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Clustering.AzureStorage;

namespace GeomFpop.Cluster.Backends;

/// <summary>
/// A cluster on an Azure Storage account, through Orleans' own providers. Membership is in the account's tables, and grain
/// state is in its blobs.
/// </summary>
internal sealed class AzureBackend(AzureStore azure) : ClusterBackend
{
    private const string MembershipTable = "geomfpopsilos";

    public override string UnreadableMembershipMessage =>
        $"the tables of {azure.Description} cannot be read. Check the table endpoint, and the identity's table role.";

    /// <summary>The table's class is not public, so it is taken from the services of a silo that never runs.</summary>
    public override IMembershipTable CreateMembershipTable(IStore store, string cluster) => new ServiceCollection()
        .AddLogging()
        .AddClusterName(cluster)
        .AddOrleans(silo => silo.UseAzureStorageClustering(UseMembershipTable))
        .BuildServiceProvider()
        .GetRequiredService<IMembershipTable>();

    public override void AddGrainStorage(ISiloBuilder silo, IStore store, string cluster) =>
        silo.AddAzureBlobGrainStorageAsDefault(options =>
        {
            // The provider's blob names do not hold the cluster's name, so each cluster has a container.
            options.BlobServiceClient = azure.Account.CreateBlobClient(new BlobClientOptions());
            options.ContainerName = $"{AzureStore.DefaultContainer}-grains-{cluster.Replace('_', '-')}";
            options.GrainStorageSerializer = new LedgerSerializer();
        });

    public override void AddGatewayList(IClientBuilder client, IStore store, string cluster) =>
        client.UseAzureStorageClustering(UseMembershipTable);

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
        AzureAccount account = azure.Account;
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
