using System.Security.Cryptography;
using System.Text.Json;
using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Tests.Processes;

public sealed class EmbeddedJobTests : IDisposable
{
    private readonly ProcessCluster cluster = new();

    public void Dispose() => cluster.Dispose();

    [Fact]
    public void Submit_writes_the_bytes_of_segment_twice_at_once_and_the_other_commands_follow_the_job()
    {
        cluster.Workspace.Environment.Remove("GEOMFPOP_STORE");
        cluster.Workspace.Write("bad.tsv", "position\tvalue\n1\t2\n2\t3\n3\toops\n");
        string[] job = ["short.tsv", "bad.tsv", "long.tsv"];
        ProgramRun expected = cluster.Run(["segment", .. job, "--format", "seg"]).Expect(ExitCode.Partial);
        Assert.Contains("results    3: 0 already stored, 3 to compute",
            cluster.Run(["submit", .. job, "--dry-run"]).Expect(ExitCode.Partial).Output);
        Assert.False(Directory.Exists(cluster.Workspace.PathOf(".geomfpop")));

        RunningProgram one = cluster.Workspace.Start(["submit", .. job, "--output", "one.seg"]);
        RunningProgram two = cluster.Workspace.Start(["submit", .. job, "--format", "seg"]);
        Assert.EndsWith(expected.Error, one.Finish().Expect(ExitCode.Partial).Error);
        Assert.Equal(expected.Output, cluster.Workspace.Read("one.seg"));
        Assert.Equal(expected.Output, two.Finish().Expect(ExitCode.Partial).Output);

        JsonElement status = cluster.Json("status", "latest");
        Assert.Equal("partial", status.GetProperty("state").GetString());
        Assert.Equal(1, status.GetProperty("units").GetProperty("failed").GetInt32());
        Assert.Equal(
            Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(cluster.Workspace.PathOf("short.tsv")))),
            status.GetProperty("inputs")[0].GetProperty("sha256").GetString());
        Assert.Contains("bad.tsv, line 4", cluster.Run("status", "latest").Expect().Output);
        Assert.Equal(expected.Output, cluster.Run("results", "latest", "--format", "seg").Expect(ExitCode.Partial).Output);
        Assert.Contains("had ended already", cluster.Run("cancel", "latest").Expect().Error);
        Assert.Contains("there is no job", cluster.Run("results", "../x").Expect(ExitCode.Usage).Error);

        foreach (JsonElement each in cluster.Json("status").EnumerateArray())
            cluster.Run("delete", each.GetProperty("id").GetString()!).Expect();
        Assert.Empty(Directory.GetFiles(cluster.Workspace.PathOf(".geomfpop"), "*", SearchOption.AllDirectories));
    }

    [NamespaceFact]
    public void A_full_disk_fails_the_job_clearly_and_resume_completes_it() => AssertNoRoomIsClearAndResumable(
        "No space left", "unshare", "--map-user=0", "--map-group=0", "--mount", "sh", "-ec",
        "mkdir small; mount -t tmpfs -o size=96k none small; trap 'cp -R small store' EXIT; \"$@\" --store small", "-");

    [Fact]
    public void A_quota_on_files_fails_the_job_clearly_and_resume_completes_it() =>
        AssertNoRoomIsClearAndResumable("File too large", "bash", "-c", "trap '' XFSZ; ulimit -f 64; exec \"$@\"", "-");

    [Theory]
    [InlineData("--detach needs --cluster", "submit", "short.tsv", "--detach")]
    [InlineData("--store is empty", "submit", "short.tsv", "--store", "")]
    [InlineData("cannot name a cluster", "submit", "short.tsv", "--cluster", "../x")]
    [InlineData("is also an input", "submit", "short.tsv", "--output", "short.tsv")]
    [InlineData("holds no job", "status", "latest")]
    [InlineData("Give --certificate and --ca, or --insecure", "silo", "--listen", "0.0.0.0")]
    [InlineData("give an IP address", "silo", "--listen", "8080")]
    [InlineData("needs both --certificate and --ca", "silo", "--ca", "ca.pem")]
    [InlineData("there is no schedule", "schedule", "pause", "nightly")]
    public void Bad_usage_is_refused_before_anything_is_stored(string message, params string[] arguments)
    {
        Assert.Contains(message, cluster.Run(arguments).Expect(ExitCode.Usage).Error);
        Assert.False(Directory.Exists(cluster.Workspace.PathOf("store")));
    }

    [Fact]
    public void One_silo_on_a_folder_keeps_its_schedules_and_jobs_across_a_restart()
    {
        cluster.Workspace.Write("job.yaml", "inputs: short.tsv\n");
        string expected = cluster.Run("segment", "job.yaml").Output;
        cluster.Run("schedule", "add", "often", "job.yaml", "--cron", "*/2 * * * * *", "--timezone", "Asia/Kolkata", "--cluster",
            "lab").Expect();
        File.Delete(cluster.Workspace.PathOf("short.tsv"));
        SiloProcess first = cluster.StartSilo().Ready();
        first.Program.WaitForError("JobEnded");
        first.Program.Kill();

        cluster.StartSilo().Ready().Program.WaitForError("RunStarted");
        cluster.Run("schedule", "pause", "often").Expect();
        string asked = cluster.Run("schedule", "run", "often").Expect().Lines.Single();
        Eventually.True(
            () => new ScheduleStore(cluster.Store).LoadRunsAsync("often", default).Await().Last is { Due: null, Launched: true });
        Assert.Equal(expected, cluster.Run("results", asked, "--wait").Expect().Output);
        JsonElement schedule = cluster.Json("schedule", "list")[0];
        Assert.Equal(JsonValueKind.Null, schedule.GetProperty("next").ValueKind);
        Assert.Equal(
            cluster.Json("status").EnumerateArray().Select(job => $"{job.GetProperty("id")} succeeded"),
            schedule.GetProperty("runs").EnumerateArray()
                .Select(run => $"{run.GetProperty("job")} {run.GetProperty("state")}").Order());
        Assert.Contains("+05:30", cluster.Run("schedule", "list").Output);
        cluster.Run("submit", "long.tsv", "--cluster", "lab").Expect();
        cluster.Run("schedule", "remove", "often").Expect();
        Assert.Equal(0, cluster.Json("schedule", "list").GetArrayLength());
    }

    [NamespaceFact]
    public void A_job_can_be_deleted_from_a_full_disk()
    {
        const string FillAndRun = """
            mkdir store && mount -t tmpfs -o size=256k none store && "$0" submit short.tsv >/dev/null || exit 9
            cat /dev/zero >store/filler 2>/dev/null
            "$0" "$@"
            """;
        string[] launcher = ["unshare", "--map-user=0", "--map-group=0", "--mount", "sh", "-c", FillAndRun];

        string said = cluster.Workspace.StartUnder(launcher, "delete", "latest").Finish().Expect().Error;

        Assert.Contains("deleted, which freed", said);
    }

    private void AssertNoRoomIsClearAndResumable(string reason, params string[] launcher)
    {
        string[] job = ["short.tsv", "--penalty", "0.001..0.01:200"];
        string error = cluster.Workspace.StartUnder(launcher, ["submit", .. job]).Finish().Expect(ExitCode.Failed).Error;

        Assert.Matches($"{reason}.*Check that its disk has room.*geomfpop resume", error);
        Assert.Empty(Directory.GetFiles(cluster.Workspace.PathOf("store/.scratch")));
        Assert.Equal(cluster.Run(["segment", .. job]).Output, cluster.Run("resume", "latest").Expect().Output);
    }
}
