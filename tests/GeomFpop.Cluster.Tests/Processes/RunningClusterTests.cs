using System.Text.Json;
using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Pipeline;
using GeomFpop.Storage;
using GeomFpop.Tests.Support;

namespace GeomFpop.Cluster.Tests.Processes;

public sealed class RunningClusterTests(SharedServers servers) : IClassFixture<SharedServers>, IDisposable
{
    private readonly ProcessCluster cluster = new(servers, StoreKind.Azure);

    public void Dispose() => cluster.Dispose();

    [Fact]
    public void A_job_goes_on_for_an_equal_submission_when_its_client_is_closed_and_its_coordinator_is_drained()
    {
        SiloProcess[] silos = cluster.StartSilos(2);
        string[] submit = ["submit", .. ProcessCluster.Sweep, "--cluster", "lab"];
        cluster.HoldUnits("GET");
        RunningProgram first = cluster.Workspace.Start(submit);
        string id = cluster.WaitUntilBusy(2).Id;
        JsonElement listed = cluster.Json("status", id).GetProperty("silos");
        Assert.Equal(
            silos.Select(silo => silo.Name).Order(),
            listed.EnumerateArray().Select(silo => silo.GetProperty("name").GetString()));

        RunningProgram second = cluster.Workspace.Start(submit);
        second.WaitForError($"job {id} is the same");
        first.Signal("TERM");
        Assert.Contains("goes on in cluster 'lab'", first.Finish().Expect(ExitCode.Interrupted).Error);

        SiloProcess leaving = silos.Single(silo => silo.HasCoordinated);
        SiloProcess staying = silos.Single(silo => silo != leaving);
        leaving.Program.Signal("TERM");
        leaving.Program.Finish().Expect();
        cluster.BlobRelay.Release();

        Assert.Equal(ProcessCluster.Expected, second.Finish().Expect().Output);
        Assert.DoesNotContain("TryFailed", staying.Log);
    }

    [Fact]
    public async Task A_silo_reads_blobs_of_the_account_and_shows_its_health_metrics_logs_and_dashboard()
    {
        await cluster.Store.Container("arrays")
            .CreateAsync("2026/a.tsv", blob => blob.Write(File.ReadAllBytes(cluster.Workspace.PathOf("short.tsv"))), default);
        int dashboard = Loopback.FreePort();
        SiloProcess silo = cluster.StartSilos(1, "--dashboard-port", $"{dashboard}")[0];
        Assert.Equal(
            cluster.Run("segment", "short.tsv").Output,
            cluster.Run("submit", "blob://arrays/2026/", "--cluster", "lab").Expect().Output);

        Assert.All((string[])["/healthz", "/readyz"], path => Assert.Equal((200, "ok\n"), SiloProcess.Get(silo.HttpPort, path)));
        string metrics = SiloProcess.Get(silo.HttpPort, "/metrics").Text;
        string[] figures = ["units_waiting 0", "units_running 0", "units_retried_total 0", "units_failed_total 0",
            "points_total 120", "points_per_second 2"];
        Assert.All(figures, figure => Assert.Matches($"(?m)^geomfpop_{figure.Replace(" ", @"(\{.*\})? ")}( |$)", metrics));
        Assert.Equal(
            (200, 403), (SiloProcess.Get(dashboard, "/").Status, SiloProcess.Get(dashboard, "/", host: "elsewhere.test").Status));

        silo.Program.WaitForError("JobEnded");
        JsonElement ended = silo.Log.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonSerializer.Deserialize<JsonElement>(line))
            .Single(entry => entry.GetProperty("event").GetString() == "JobEnded");
        Assert.Equal(cluster.Latest!.Id, ended.GetProperty("fields").GetProperty("job").GetString());
        Assert.Contains(
            "Give another --port", cluster.Run("silo", "--port", silo.Name.Split(':')[1]).Expect(ExitCode.Usage).Error);

        // No secret is in the log, in a status, or in anything stored.
        List<string> texts = [silo.Log, metrics, cluster.Run("status", "latest").Output];
        foreach (BlobEntry blob in await cluster.Store.ListAsync("", default))
            texts.Add(await new StreamReader(await cluster.Store.OpenAsync(blob.Name, default) ?? Stream.Null).ReadToEndAsync());
        Assert.All(texts, text => Assert.DoesNotContain(servers.All.Azurite.Key, text));
    }

    [Fact]
    public void A_cluster_with_no_silo_is_named_and_gets_no_job()
    {
        Assert.Contains("no silo has joined cluster 'typo'",
            cluster.Run("submit", "short.tsv", "--cluster", "typo").Expect(ExitCode.Failed).Error);
        Assert.Null(cluster.Latest);
    }
}
