using System.Text.Json;
using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Pipeline;
using GeomFpop.Tests.Support;

namespace GeomFpop.Cluster.Tests.Jobs;

/// <summary>
/// Fixtures/store-1 was written by version 0.1.0, and must never be written again: every later version has to open it.
/// Fixtures/README.md says what it holds.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private static readonly string Fixtures = Path.Combine(Azurite.Repository, "tests", "GeomFpop.Cluster.Tests", "Fixtures");

    private readonly Workspace space = new();

    public StoredFormatTests()
    {
        string store = Path.Combine(Fixtures, "store-1");
        foreach (string file in Directory.EnumerateFiles(store, "*", SearchOption.AllDirectories))
        {
            string copy = space.PathOf(Path.Combine(".geomfpop", Path.GetRelativePath(store, file)));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    public void Dispose() => space.Dispose();

    [Fact]
    public void A_store_of_format_version_1_gives_its_jobs_results_and_schedules()
    {
        JsonElement jobs = space.Run("status", "--format", "json").Expect().JsonLines[0];
        Assert.Equal(["succeeded", "partial"], jobs.EnumerateArray().Select(job => job.GetProperty("state").GetString()));

        ProgramRun results = space.Run("results", "latest", "--format", "jsonl").Expect(ExitCode.Partial);
        Assert.Contains("bad.tsv, line 4", results.Error);
        Assert.DoesNotContain("computed again", results.Error);
        string[] fields = ["sample", "chromosome", "penalty", "changepoints", "cost"];
        Assert.Equal(
            File.ReadLines(Path.Combine(Fixtures, "store-1.jsonl"))
            .Select(line => Fields(JsonSerializer.Deserialize<JsonElement>(line))),
            results.JsonLines.Select(Fields));
        Assert.Matches("(?s)yearly: '0 0 1 1 \\*' Europe/Paris.*succeeded", space.Run("schedule", "list").Expect().Output);

        string Fields(JsonElement result) => string.Join(' ', fields.Select(name => result.GetProperty(name).GetRawText()));
    }

    [Fact]
    public void A_later_format_is_refused_by_name()
    {
        using (FileStream record = File.Create(Directory.GetFiles(space.PathOf(".geomfpop/jobs")).Max()!))
            Envelope.Write(record, content => content.Write("{}"u8), Envelope.Version + 1);
        Assert.Contains(
            $"has format version {Envelope.Version + 1}", space.Run("results", "latest").Expect(ExitCode.Failed).Error);
    }
}
