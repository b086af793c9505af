using System.Text.Json;
using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Formats;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Running;
using GeomFpop.Pipeline;
using GeomFpop.Storage;
using GeomFpop.Tests.Support;

namespace GeomFpop.Cluster.Tests.Jobs;

/// <summary>
/// Each store in Fixtures has the format version in its name, and must never be written again: every later version has to open
/// it. Fixtures/README.md says what they hold.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private static readonly string Fixtures = Path.Combine(Azurite.Repository, "tests", "GeomFpop.Cluster.Tests", "Fixtures");

    private readonly Workspace space = new();
    private readonly JobDriver driver = new();

    public void Dispose()
    {
        space.Dispose();
        driver.Dispose();
    }

    [Fact]
    public void A_store_of_format_version_1_gives_its_jobs_results_and_schedules()
    {
        Copy("store-1", space.PathOf(".geomfpop"));
        JsonElement jobs = space.Run("status", "--format", "json").Expect().JsonLines[0];
        Assert.Equal(["succeeded", "partial"], jobs.EnumerateArray().Select(job => job.GetProperty("state").GetString()));
        Assert.Equal("yearly", jobs[0].GetProperty("schedule").GetString());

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
    public void A_job_of_format_version_1_can_still_be_drawn()
    {
        Copy("store-1", space.PathOf(".geomfpop"));
        space.Run("report", "latest", "--plot", "old.svg").Expect(ExitCode.Partial);
        Assert.Contains("<svg", File.ReadAllText(space.PathOf("old.svg")));
    }

    [Fact]
    public void The_results_of_an_earlier_reader_are_kept_and_not_reused()
    {
        const int Rows = 40;
        Copy("store-1", driver.Root);
        string[] before = [.. Directory.EnumerateFiles(driver.Root, "*", SearchOption.AllDirectories)];
        var input = InputSource.FromBytes("a.tsv", File.ReadAllBytes(driver.Files("inputs/8156").Single()));

        Assert.Equal(2 * Rows, driver.Run(new() { Penalty = "5,2bic" }, input).Points);
        Assert.All(before, file => Assert.True(File.Exists(file)));
    }

    [Fact]
    public void The_parsed_samples_of_format_version_1_open()
    {
        Copy("pack-1", driver.Root);
        IEnumerable<string> rows = Enumerable.Range(0, 40)
            .Select(i => $"{1 + (i / 20)}\t{i + 1}\t{(i / 10 % 2 * 50) + (i * 7 % 5)}\t{1 + (i % 2)}\n");
        InputSource input = TestData.Named(
            "padded.tsv", string.Concat(["chr\tpos\ty\tw\n", .. rows, .. Enumerable.Repeat("# padding\n", 110_000)]));
        var spec = new AnalysisSpec { Read = new() { Weights = "w" } };
        JobRecord job = driver.Queue(spec, [input]) with { ReadKey = """reader=1;{"weights":"w"}""" };

        // Without the input, the rows can only come from the stored samples.
        File.Delete(driver.Files("inputs/").Single());
        var source = new StoredSource(driver.Store, job, job.ToAnalysis(), 0, default);
        Sample stored = source.LoadPack(0, source.FindSummary()!.Packs[0]).Single();

        Assert.Equal(Numbers(SampleReader.Read(input, spec.Read).Single()), Numbers(stored));

        static IEnumerable<double[]?> Numbers(Sample sample) =>
            sample.Series.SelectMany(series =>
                (double[]?[])[series.Positions, series.Weights, .. series.Values.Select(column => column.ToArray())]);
    }

    [Fact]
    public void A_store_of_format_version_2_gives_its_parameters_and_intervals()
    {
        Copy("store-2", space.PathOf(".geomfpop"));

        ProgramRun results = space.Run("results", "latest", "--format", "jsonl").Expect();

        Assert.Equal(File.ReadAllText(Path.Combine(Fixtures, "store-2.jsonl")), results.Output);
    }

    [Fact]
    public void A_store_of_format_version_2_gives_its_covariates_and_trials()
    {
        Copy("store-2", driver.Root);
        JobRecord job = driver.Jobs.LoadAsync(Path.GetFileName(driver.Files("jobs/").Single()), default).Await();
        var source = new StoredSource(driver.Store, job, job.ToAnalysis(), 0, default);
        var table = InputSource.FromBytes("padded.csv", File.ReadAllBytes(Path.Combine(Fixtures, "store-2.csv")));
        SampleSeries expected = SampleReader.Read(table, job.ToAnalysis().Read).Single().Series[0];

        Sample stored = source.LoadPack(0, source.FindSummary()!.Packs[0]).Single();

        Assert.Equal(["x"], stored.CovariateNames);
        Assert.Equal(
            expected.Values.Select(column => column.ToArray()), stored.Series[0].Values.Select(column => column.ToArray()));
        Assert.Equal(expected.Covariates, stored.Series[0].Covariates);
        Assert.Equal(expected.Trials!, stored.Series[0].Trials);
    }

    [Fact]
    public void A_store_of_format_version_3_gives_its_choices_and_clocks()
    {
        Copy("store-3", space.PathOf(".geomfpop"));

        ProgramRun results = space.Run("results", "latest", "--format", "jsonl").Expect();
        ProgramRun drawn = space.Run("results", "latest", "--list-changes", "--format", "table").Expect();

        Assert.Equal(File.ReadAllText(Path.Combine(Fixtures, "store-3.jsonl")), results.Output);
        Assert.Contains("2025-04-01T00:00:00+02:00", drawn.Output);
        Assert.Contains("2023-11-15T18:13:20", drawn.Output);
    }

    [Fact]
    public void A_store_of_format_version_4_gives_its_calls_and_gaps()
    {
        Copy("store-4", space.PathOf(".geomfpop"));

        ProgramRun results = space.Run("results", "latest", "--format", "jsonl").Expect();

        Assert.Equal(File.ReadAllText(Path.Combine(Fixtures, "store-4.jsonl")), results.Output);
        Assert.Contains("\n1\t91\t", space.Run("results", "latest", "--gains-losses").Expect().Output);
    }

    [Fact]
    public void A_store_of_format_version_5_gives_its_results_and_its_silos()
    {
        Copy("store-5", space.PathOf(".geomfpop"));

        ProgramRun results = space.Run("results", "latest", "--format", "jsonl").Expect();

        Assert.Equal(File.ReadAllText(Path.Combine(Fixtures, "store-5.jsonl")), results.Output);
        Assert.DoesNotContain("computed again", results.Error);
        Assert.Contains("127.0.0.1:11111\tdead", space.Run("silos", "--all").Expect().Output);
    }

    [Fact]
    public void A_store_of_format_version_6_gives_its_processor_times_and_its_live_schedule()
    {
        Copy("store-6", space.PathOf(".geomfpop"));

        ProgramRun results = space.Run("results", "nightly", "--format", "jsonl").Expect();

        Assert.Equal(File.ReadAllText(Path.Combine(Fixtures, "store-6.jsonl")), results.Output);
        Assert.Matches("(?s)good  2026.*file  blob://out/\\{date}.tsv.*succeeded", space.Run("schedule", "list").Expect().Output);
    }

    [Fact]
    public void A_later_format_is_refused_by_name()
    {
        Copy("store-1", space.PathOf(".geomfpop"));
        using (FileStream record = File.Create(Directory.GetFiles(space.PathOf(".geomfpop/jobs")).Max()!))
            Envelope.Write(record, "any", content => content.Write("{}"u8), Envelope.Version + 1);
        Assert.Contains(
            $"has format version {Envelope.Version + 1}", space.Run("results", "latest").Expect(ExitCode.Failed).Error);
    }

    private static void Copy(string fixture, string target)
    {
        string store = Path.Combine(Fixtures, fixture);
        foreach (string file in Directory.EnumerateFiles(store, "*", SearchOption.AllDirectories))
        {
            string copy = Path.Combine(target, Path.GetRelativePath(store, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }
}
