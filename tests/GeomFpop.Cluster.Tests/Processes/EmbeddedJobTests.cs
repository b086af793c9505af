using System.Diagnostics;
using System.Text.Json;

namespace GeomFpop.Cluster.Tests;

public sealed class EmbeddedJobTests : IDisposable
{
    private readonly ProcessCluster lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Submit_writes_the_bytes_of_segment_twice_at_once_and_the_other_commands_follow_the_job()
    {
        lab.Space.Environment.Clear();
        lab.Space.Write("bad.tsv", "position\tvalue\n1\t2\n2\t3\n3\toops\n");
        string[] job = ["short.tsv", "bad.tsv", "long.tsv"];
        ProgramRun expected = lab.Run(["segment", .. job, "--format", "seg"]).Expect(ExitCode.Partial);
        Assert.Contains("results    3: 0 already stored, 3 to compute",
            lab.Run(["submit", .. job, "--dry-run"]).Expect(ExitCode.Partial).Output);
        Assert.False(Directory.Exists(lab.Space.PathOf(".geomfpop")));

        RunningProgram one = lab.Space.Start(["submit", .. job, "--output", "one.seg"]), two = lab.Space.Start(
            ["submit", .. job, "--format", "seg"]);
        Assert.EndsWith(expected.Error, one.Finish().Expect(ExitCode.Partial).Error);
        Assert.Equal(
            (expected.Output, expected.Output), (lab.Space.Read("one.seg"), two.Finish().Expect(ExitCode.Partial).Output));

        JsonElement status = lab.Json("status", "latest");
        Assert.Equal("partial", status.GetProperty("state").GetString());
        Assert.Equal(1, status.GetProperty("units").GetProperty("failed").GetInt32());
        Assert.Equal(
            Convert.ToHexStringLower(
                System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(lab.Space.PathOf("short.tsv")))),
            status.GetProperty("inputs")[0].GetProperty("sha256").GetString());
        Assert.Contains("bad.tsv, line 4", lab.Run("status", "latest").Expect().Output);
        Assert.Equal(expected.Output, lab.Run("results", "latest", "--format", "seg").Expect(ExitCode.Partial).Output);
        Assert.Contains("had ended already", lab.Run("cancel", "latest").Expect().Error);
        Assert.Contains("there is no job", lab.Run("results", "../x").Expect(ExitCode.Usage).Error);

        foreach (JsonElement each in lab.Json("status").EnumerateArray())
            lab.Run("delete", each.GetProperty("id").GetString()!).Expect();
        Assert.Empty(Directory.GetFiles(lab.Space.PathOf(".geomfpop"), "*", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_job_that_is_killed_interrupted_and_cancelled_in_turn_ends_without_redoing_stored_work()
    {
        string[] submit = ["submit", .. ProcessCluster.SlowJob, "--threads", "1"];
        RunningProgram killed = lab.Space.Start(submit);
        string id = lab.WaitUntilBusy(1).Id;
        killed.Kill();
        Eventually.True(() => lab.Latest!.State == JobState.Failed);
        Assert.Contains($"geomfpop resume {id}", lab.Run("results", id).Expect(ExitCode.Failed).Error);

        RunningProgram interrupted = lab.Space.Start(submit);
        lab.WaitUntilBusy(1);
        interrupted.Signal("TERM");
        Assert.Contains($"job {id} is the same", interrupted.Finish().Expect(ExitCode.Interrupted).Error);

        RunningProgram cancelled = lab.Space.Start("resume", id, "--threads", "1");
        lab.WaitUntilBusy(1);
        lab.Run("cancel", id).Expect();
        Assert.Contains("was cancelled", cancelled.Finish().Expect(ExitCode.Failed).Error);

        int stored = Directory.GetFiles(lab.Space.PathOf("store"), "result-*", SearchOption.AllDirectories).Length;
        Assert.Equal(ProcessCluster.Expected, lab.Run(submit).Expect().Output);
        Assert.Equal((id, JobState.Succeeded), (lab.Latest!.Id, lab.Latest.State));
        Assert.InRange(lab.Latest.Units.Cached, Math.Max(3, stored), lab.Latest.Units.Total - 1);
    }

    [Fact]
    public void A_disk_that_takes_no_more_fails_the_job_clearly_and_resume_completes_it()
    {
        // Filling a disk needs the right to mount one. Under this limit on a file's size, the kernel refuses the results' write.
        string[] job = ["short.tsv", "--penalty", "0.001..0.01:200"];
        var start = new ProcessStartInfo("timeout",
            ["120", "bash", "-c", "trap '' XFSZ; ulimit -f 64; exec \"$@\"", "-",
                Path.Combine(AppContext.BaseDirectory, "geomfpop"), "submit", .. job])
        {
            WorkingDirectory = lab.Space.Folder,
            RedirectStandardError = true,
            Environment = { ["GEOMFPOP_STORE"] = "store", ["GEOMFPOP_CLUSTER"] = "", ["DOTNET_EnableWriteXorExecute"] = "0" },
        };
        using Process limited = Process.Start(start)!;
        string error = limited.StandardError.ReadToEnd();
        limited.WaitForExit();
        Assert.Matches("Check that its disk has room.*geomfpop resume",
            new ProgramRun(limited.ExitCode, "", error).Expect(ExitCode.Failed).Error);
        Assert.Empty(Directory.GetFiles(lab.Space.PathOf("store/.scratch")));
        Assert.Equal(lab.Run(["segment", .. job]).Output, lab.Run("resume", "latest").Expect().Output);
    }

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
        Assert.Contains(message, lab.Run(arguments).Expect(ExitCode.Usage).Error);
        Assert.False(Directory.Exists(lab.Space.PathOf("store")));
    }

    [Fact]
    public void One_silo_on_a_folder_keeps_its_schedules_and_jobs_across_a_restart()
    {
        lab.Space.Write("job.yaml", "inputs: short.tsv\n");
        string expected = lab.Run("segment", "job.yaml").Output;
        lab.Run("schedule", "add", "often", "job.yaml", "--cron", "*/2 * * * * *", "--timezone", "Asia/Kolkata", "--cluster",
            "lab").Expect();
        File.Delete(lab.Space.PathOf("short.tsv"));
        SiloProcess first = lab.StartSilo().Ready();
        Assert.Contains("A folder takes one silo", lab.StartSilo().Program.Finish().Expect(ExitCode.Usage).Error);
        first.Program.WaitForError("JobEnded");
        first.Program.Kill();

        lab.StartSilo().Program.WaitForError("RunStarted");
        lab.Run("schedule", "pause", "often").Expect();
        Assert.Equal(
            expected, lab.Run("results", lab.Run("schedule", "run", "often").Expect().Lines.Single(), "--wait").Expect().Output);
        JsonElement schedule = lab.Json("schedule", "list")[0];
        Assert.Equal(JsonValueKind.Null, schedule.GetProperty("next").ValueKind);
        Assert.Equal(
            lab.Json("status").EnumerateArray().Select(job => $"{job.GetProperty("id")} succeeded"),
            schedule.GetProperty("runs").EnumerateArray()
                .Select(run => $"{run.GetProperty("job")} {run.GetProperty("state")}").Order());
        Assert.Contains("+05:30", lab.Run("schedule", "list").Output);
        lab.Run("submit", "long.tsv", "--cluster", "lab").Expect();
        lab.Run("schedule", "remove", "often").Expect();
        Assert.Equal(0, lab.Json("schedule", "list").GetArrayLength());
    }
}
