using System.Text.Json;
using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Tests.Commands.Studies;

public sealed class StudyCommandTests : IDisposable
{
    private readonly Workspace here = new();

    public void Dispose() => here.Dispose();

    [Fact]
    public void A_study_writes_its_tables_and_report_and_is_a_job_like_any_other()
    {
        here.Write("study.yaml", "study: full\ncolumns: [2, 100]\ntime-limit: 60\n");
        ProgramRun run = here.Run("study", "study.yaml", "--size", "tiny").Expect();
        Assert.Contains("agrees   PELT and GeomFPOP give identical outputs.", run.Output);
        string[] files = [.. Directory.GetFiles(here.PathOf("study")).Select(path => Path.GetFileName(path)).Order()];
        Assert.Equal(
        [
            "agreement.tsv", "candidates.tsv", "claims.tsv", "observations.tsv", "random.tsv", "report.html", "segments.tsv",
            "slope.tsv", "squares.tsv", "strategies-candidates.tsv", "strategies-time.tsv", "subset.tsv", "time.tsv", "zones.tsv",
        ], files);
        Assert.All(files, name => Assert.True(here.Read($"study/{name}").Count('\n') > 5, name));
        Assert.Contains("\npelt\t2\t100\t1\t100\t100\n", here.Read("study/candidates.tsv"));

        JsonElement status = here.Run("status", "latest", "--format", "json").Expect().JsonLines[0];
        Assert.Equal(("succeeded", "study"), (status.GetProperty("state").GetString(), status.GetProperty("kind").GetString()));
        Assert.Equal(here.Read("study/observations.tsv"), here.Run("results", "latest").Expect().Output);
        here.Run("report", "latest", "--output", "again.html").Expect();
        Assert.Equal(here.Read("study/report.html"), here.Read("again.html"));
        Assert.DoesNotContain("(cached)", here.Read("again.html"));

        ProgramRun resumed = here.Run("resume", "latest", "--format", "jsonl").Expect();
        Assert.All(resumed.JsonLines, row => Assert.True(row.GetProperty("cached").GetBoolean()));
        Assert.Contains("timed trials come from the store", resumed.Error);
        Assert.Contains("cached timings", here.Run("study", "--job", "latest", "--output", "later").Expect().Output);
        Assert.Contains("(cached)", here.Read("later/report.html"));
        Assert.EndsWith("\t1\n", here.Read("later/time.tsv"));
    }

    [Fact]
    public void A_job_file_with_a_size_can_be_scheduled()
    {
        here.Write("study.yaml", "study: tiny\n");
        here.Run("schedule", "add", "weekly", "study.yaml", "--cron", "0 3 * * SUN").Expect();
        var schedules = new ScheduleStore(new FolderStore(here.PathOf(".geomfpop")));
        ScheduleRecord stored = schedules.LoadAsync("weekly", default).Await();
        Assert.Equal(("study", """{"size":"tiny"}"""), (stored.Kind, stored.Spec));
    }

    [Theory]
    [InlineData("study --full --size tiny", "--full is short for --size full")]
    [InlineData("study --output page.html", "Give a folder")]
    [InlineData("study --job latest --full", "as it was submitted")]
    [InlineData("study bad.yaml", "bad.yaml, line 2: --data-sets 'many'")]
    [InlineData("submit bad.yaml", "line 1: this file describes a study")]
    public void Bad_usage_is_refused_before_any_work(string line, string message)
    {
        here.Write("bad.yaml", "study: tiny\ndata-sets: many\n");
        Assert.Contains(message, here.Run(line.Split(' ')).Expect(2).Error);
        Assert.False(Directory.Exists(here.PathOf(".geomfpop/jobs")));
    }
}
