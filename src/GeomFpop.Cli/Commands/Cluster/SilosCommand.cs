using System.CommandLine;
using System.Text.Json;
using GeomFpop.Cli.Commands.Jobs;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Cluster;
using GeomFpop.Cluster.Members;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Cluster;

/// <summary>The <c>silos</c> command, which lists the members of a cluster.</summary>
internal sealed class SilosCommand : Verb
{
    private static readonly string[] Fields = ["address", "state", "host", "gateway", "started", "last_heartbeat"];

    private readonly StoreOptions storeOptions = new();
    private readonly ReportFormatOption format = new();
    private readonly Option<bool> all = new("--all") { Description = "Also lists the silos that have lately died or left." };

    public SilosCommand()
        : base("silos", "Lists the silos of a cluster, each as joining, active, silent or leaving.",
            "geomfpop silos --cluster lab",
            "geomfpop silos --all --format json")
    {
        Add(all);
        format.AddTo(this);
        storeOptions.AddTo(this, $"The cluster (default '{SiloSettings.DefaultCluster}').");
    }

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        bool asJson = format.IsJson(parsed);
        IStore store = storeOptions.Open(parsed);
        string cluster = storeOptions.Cluster(parsed) ?? SiloSettings.DefaultCluster;
        List<string[]> silos = [.. (await SiloList.ReadAsync(store, cluster, cancellation))
            .Where(silo => parsed.GetValue(all) || silo.State != ListedSilo.Dead)
            .Select(ValuesOf)];
        if (asJson)
            JsonOutput.Print(json => WriteJson(json, silos));
        else if (silos.Count > 0)
            WriteTable(silos);
        else
            StandardError.WriteLine($"note: cluster '{cluster}' has no silo in {store.Description}.");
        return ExitCode.Done;
    }

    private static string[] ValuesOf(ListedSilo silo) =>
        [$"{silo.Address}", silo.State, silo.Host, $"{silo.Gateway}", $"{silo.Started:s}Z", $"{silo.LastHeartbeat:s}Z"];

    private static void WriteJson(Utf8JsonWriter json, List<string[]> silos)
    {
        json.WriteStartArray();
        foreach (string[] values in silos)
        {
            json.WriteStartObject();
            foreach ((string field, string value) in Fields.Zip(values))
                json.WriteString(field, value);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteTable(List<string[]> silos)
    {
        using var output = new StandardOutput();
        using var table = TableWriter.Create(output, StandardOutput.IsTerminal ? OutputFormat.Table : OutputFormat.Tsv, Fields);
        foreach (string[] values in silos)
            table.Write([.. values]);
        table.Complete();
    }
}
