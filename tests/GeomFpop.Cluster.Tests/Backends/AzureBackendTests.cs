using System.Text;
using Azure.Data.Tables;
using GeomFpop.Cluster.Backends;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Storage;
using GeomFpop.Tests.Support;

namespace GeomFpop.Cluster.Tests.Backends;

/// <summary>A silo must find what version 0.1.0 left in an account, so the names and the format there may never change.</summary>
public sealed class AzureBackendTests(SharedServers servers) : IClassFixture<SharedServers>
{
    [Fact]
    public async Task Members_and_ledgers_are_stored_under_their_released_names()
    {
        using var cluster = new ProcessCluster(servers, StoreKind.Azure);
        SiloProcess silo = cluster.StartSilos(1)[0];
        string job = cluster.StartHeldSweep(silos: 1);
        var tables = new TableServiceClient(((AzureStore)cluster.Store).Account.ConnectionString);

        Assert.All(Rows("geomfpopsilos"), row => Assert.Equal("lab", row.PartitionKey));
        BlobEntry ledger = Assert.Single(await cluster.Store.Container("geomfpop-grains-lab").ListAsync("", default));
        Assert.Equal($"ledger-coordinator/{job}.json", ledger.Name);
        Assert.Contains("\"category\":\"GeomFpop.Cluster.CoordinatorGrain\",\"event\":\"JobOpened\"", silo.Log);

        List<TableEntity> Rows(string table) => [.. tables.GetTableClient(table).Query<TableEntity>()];
    }

    [Fact]
    public void A_released_ledger_is_read_and_is_written_with_the_same_content()
    {
        const string Json = """
            {"leases":[{"unit":{"part":0,"key":"k"},"worker":"s@1"}],"tries":[{"unit":{"part":1},"count":2,"last_reason":"r"}],
            "silos":[{"name":"s","done":3,"running":1}],"run":"2026-01-01T00:00:00+00:00"}
            """;
        var serializer = new LedgerSerializer();

        Ledger ledger = serializer.Deserialize<Ledger>(new BinaryData(Wrap(version: 1)));

        Assert.Equal(Wrap(Envelope.Version), serializer.Serialize(ledger).ToArray());

        static byte[] Wrap(int version)
        {
            using var blob = new MemoryStream();
            Envelope.Write(blob, "ledger", json => json.Write(Encoding.UTF8.GetBytes(Json.ReplaceLineEndings(""))), version);
            return blob.ToArray();
        }
    }
}
