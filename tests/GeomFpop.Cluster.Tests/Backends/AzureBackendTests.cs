using System.Text;
using Azure.Data.Tables;
using GeomFpop.Cluster.Backends;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Tests.Backends;

/// <summary>A silo must find what version 0.1.0 left in an account, so the names and the format there may never change.</summary>
public sealed class AzureBackendTests(SharedAzurite azurite) : IClassFixture<SharedAzurite>
{
    [Fact]
    public async Task Members_reminders_and_ledgers_are_stored_under_their_released_names()
    {
        using var cluster = new ProcessCluster(azurite.Service);
        cluster.Workspace.Write("job.yaml", "inputs: short.tsv\n");
        cluster.Run("schedule", "add", "leap", "job.yaml", "--cron", "0 0 29 2 *", "--cluster", "lab").Expect();
        SiloProcess silo = cluster.StartSilos(1)[0];
        string job = cluster.StartHeldSweep(silos: 1);
        var tables = new TableServiceClient(((AzureStore)cluster.Store).Account.ConnectionString);

        Assert.All(Rows("geomfpopsilos"), row => Assert.Equal("lab", row.PartitionKey));
        TableEntity reminder = Eventually.Get(() => Rows("geomfpopreminders"), rows => rows.Count > 0).Single();
        Assert.Equal("lab", reminder["ServiceId"]);
        Assert.Equal("schedule/leap", reminder["GrainReference"]);
        Assert.Equal("due", reminder["ReminderName"]);
        BlobEntry ledger = Assert.Single(await cluster.Store.Container("geomfpop-grains-lab").ListAsync("", default));
        Assert.Equal($"ledger-coordinator/{job}.json", ledger.Name);
        Assert.Contains("\"category\":\"GeomFpop.Cluster.CoordinatorGrain\",\"event\":\"JobOpened\"", silo.Log);

        List<TableEntity> Rows(string table) => [.. tables.GetTableClient(table).Query<TableEntity>()];
    }

    [Fact]
    public void A_released_ledger_is_read_and_is_written_as_the_same_bytes()
    {
        const string Json = """
            {"leases":[{"unit":{"part":0,"key":"k"},"worker":"s@1"}],"tries":[{"unit":{"part":1},"count":2,"last_reason":"r"}],
            "silos":[{"name":"s","done":3,"running":1}],"run":"2026-01-01T00:00:00+00:00"}
            """;
        using var released = new MemoryStream();
        Envelope.Write(released, content => content.Write(Encoding.UTF8.GetBytes(Json.ReplaceLineEndings(""))));
        var serializer = new LedgerSerializer();

        Ledger ledger = serializer.Deserialize<Ledger>(new BinaryData(released.ToArray()));

        Assert.Equal(released.ToArray(), serializer.Serialize(ledger).ToArray());
    }
}
