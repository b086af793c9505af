using System.Text.Json;
using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Formats.Inputs;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Storage;
using GeomFpop.Tests.Support;

namespace GeomFpop.Cluster.Tests.Processes;

public sealed class ScheduleStoryTests(SharedServers servers) : IClassFixture<SharedServers>
{
    [Theory]
    [InlineData(StoreKind.Folder)]
    [InlineData(StoreKind.Azure)]
    public void Each_night_the_new_files_are_computed_and_delivered_even_if_the_silo_is_killed_while_delivering(StoreKind kind)
    {
        using var cluster = new ProcessCluster(servers, kind);
        Workspace space = cluster.Workspace;
        string place = kind == StoreKind.Folder ? "out" : "blob://out";
        space.Write("lab/in/a.tsv", TestData.Text(1));
        space.Write("lab/job.yaml", $"inputs: in\nsummary: true\noutput: {place}/table.csv\nreport: {place}/{{job}}.html\n");
        cluster.Run("schedule", "add", "nightly", "lab/job.yaml", "--cron", "0 0 29 2 *", "--cluster", "lab", "--live",
            "--settle", "0", "--keep", "2", "--new-changes", "lab/new.tsv").Expect();
        int port = Loopback.FreePort();
        SiloProcess silo = cluster.StartSiloOn(port, "--allow-folder", "lab").Ready();
        cluster.Run("schedule", "run", "nightly", "--wait").Expect();
        string firstTable = ReadOutput("table.csv");
        Assert.Equal(cluster.Run("segment", "lab/in", "--summary", "--format", "csv").Output, firstTable);
        Eventually.True(() => silo.Metric("schedule_last_success_seconds") > 0);

        // The report is held up as it reads the old file's rows, or as it is sent.
        space.Write("lab/in/b.tsv", TestData.Text(2));
        BlockedInput? blocked = cluster.Store is FolderStore folder
            ? new(folder, InputSource.FromBytes("a.tsv", File.ReadAllBytes(space.PathOf("lab/in/a.tsv"))))
            : null;
        if (blocked is null)
            cluster.BlobRelay.Hold("^PUT [^ ]*/out/", after: 0);
        string job = cluster.Run("schedule", "run", "nightly").Expect().Lines.Single();
        Eventually.True(() => new ScheduleStore(cluster.Store).LoadRunsAsync("nightly", default).Await().Last!.Deliveries > 0);
        Eventually.True(() => blocked is not null || cluster.BlobRelay.IsHolding);
        silo.Program.Kill();
        Assert.Equal(firstTable, ReadOutput("table.csv"));
        blocked?.Release();
        cluster.ReleaseUnits();
        cluster.StartSiloOn(port, "--allow-folder", "lab");

        string fresh = cluster.Run("results", "nightly", "--new", "--wait").Expect().Output;
        Assert.Equal(cluster.Run("segment", "lab/in/b.tsv", "--list-changes").Output, fresh);
        Assert.Equal(fresh, space.Read("lab/new.tsv"));
        Assert.Equal(cluster.Run("segment", "lab/in", "--summary", "--format", "csv").Output, ReadOutput("table.csv"));
        Assert.Contains("</html>", ReadOutput($"{job}.html"));
        JsonElement listed = cluster.Json("status", "--schedule", "nightly", "--state", "succeeded", "--last", "1")[0];
        Assert.Equal(
            $"{job} nightly {space.PathOf("lab/in/a.tsv")} and 1 more",
            $"{listed.GetProperty("id")} {listed.GetProperty("schedule")} {listed.GetProperty("input_summary")}");

        Directory.Delete(space.PathOf("lab/in"), recursive: true);
        cluster.Run("schedule", "run", "nightly", "--wait").Expect(ExitCode.Failed);
        Assert.Matches("failed: .*lab/in: there is no such file or folder", cluster.Run("schedule", "list").Output);
        Assert.Contains("last run of nightly is failed", cluster.Run("report", "nightly", "-o", "r.html").Expect().Error);

        string ReadOutput(string name)
        {
            if (kind == StoreKind.Folder)
                return space.Read($"lab/out/{name}");
            using var text = new StreamReader(cluster.Store.Container("out").OpenAsync(name, default).Await()!);
            return text.ReadToEnd();
        }
    }

    [Fact]
    public void A_schedule_that_is_not_live_says_what_it_froze_and_what_it_will_not_write()
    {
        using var cluster = new ProcessCluster();
        cluster.Workspace.Write("job.yaml", "inputs: short.tsv\nsummary: true\noutput: table.tsv\n");

        string notes = cluster.Run("schedule", "add", "nightly", "job.yaml", "--cron", "0 0 * * *").Expect().Error;

        Assert.Matches("(?s)no run writes table.tsv.*--summary.*froze its 1 local file", notes);
        Assert.Contains("has no good run", cluster.Run("results", "nightly").Expect(ExitCode.Usage).Error);
        cluster.Workspace.Write("job.yaml", "inputs: '*.tsv'\noutput: short.tsv\n");
        Assert.Contains("would be lost",
            cluster.Run("schedule", "add", "other", "job.yaml", "--cron", "0 0 * * *", "--live").Expect(ExitCode.Usage).Error);
        cluster.Run("prune", "--store", "mistyped").Expect();
        Assert.False(Directory.Exists(cluster.Workspace.PathOf("mistyped")));
    }
}
