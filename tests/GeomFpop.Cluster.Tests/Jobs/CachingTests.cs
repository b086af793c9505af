using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Formats.Inputs;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Inputs;
using GeomFpop.Jobs.Planning;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Tests.Support;

namespace GeomFpop.Cluster.Tests.Jobs;

public sealed class CachingTests : IDisposable
{
    /// <summary>The rows in one of <see cref="TestData.Cohort"/>'s files.</summary>
    private const int Rows = 120;

    private readonly JobDriver driver = new();

    public void Dispose() => driver.Dispose();

    [Fact]
    public void A_second_run_has_every_unit_cached_and_writes_no_data()
    {
        driver.Run(new(), TestData.Cohort(100));
        driver.Store.Written.Clear();
        (JobRecord again, long points) = driver.Run(new(), TestData.Cohort(100));
        UnitCounts units = driver.Status(again).Units;
        Assert.Equal((0, units.Total), (points, units.Cached));
        Assert.All(driver.Store.Written, name => Assert.Contains(again.Id, name));
    }

    [Fact]
    public void Only_new_and_changed_files_are_computed_however_the_batches_shift()
    {
        InputSource[] files = TestData.Cohort(100);
        driver.Run(new(), files);
        InputSource changed = TestData.Named("0.tsv", TestData.Text(600));
        InputSource[] shifted = [TestData.File(500), .. files[1..].Reverse(), changed, TestData.File(501)];
        Assert.Equal(3 * Rows, driver.Run(new(), shifted).Points);
    }

    [Fact]
    public void Widening_a_sweep_computes_only_the_new_settings()
    {
        driver.Run(new() { Penalty = "5,10,20" }, TestData.Cohort(5));
        Assert.Equal(2 * 5 * Rows, driver.Run(new() { Penalty = "40,20,10,5,2" }, TestData.Cohort(5)).Points);
        Assert.Equal(0, driver.Run(new() { Penalty = "2,20" }, TestData.Cohort(5)).Points);
    }

    [Fact]
    public void Widening_a_range_computes_only_its_new_pieces()
    {
        driver.Run(new() { Penalty = "2..16" }, TestData.Cohort(2));
        Assert.Equal(2 * 2 * Rows, driver.Run(new() { Penalty = "1..32" }, TestData.Cohort(2)).Points);
    }

    [Fact]
    public void Sweeps_that_were_cut_differently_serve_each_other()
    {
        InputSource file = TestData.File(1, rows: 8000, chromosomes: 3);
        driver.Run(new() { Penalty = "1,2", Method = "pelt" }, file);
        driver.Run(new() { Penalty = "2,3,4,5,6,7,8,9,10,11,12,13,14,15,16", Method = "pelt" }, file);
        Assert.True(driver.Files("result-").Length > 3);
        Assert.Equal(24_000, driver.Run(new() { Penalty = "16,1,99,3", Method = "pelt" }, file).Points);
    }

    [Fact]
    public void Every_option_that_changes_a_result_misses_the_cache()
    {
        driver.Run(new(), TestData.File(1));
        AnalysisSpec[] others =
        [
            new() { Sigma = "2" }, new() { Noise = "hall" }, new() { MinLength = "40" }, new() { Outliers = "clip" },
            new() { Seed = "9" }, new() { Method = "op" }, new() { Changes = "2" },
            new() { Read = new() { Chromosome = "none", Values = "value" } },
        ];
        Assert.All(others, spec => Assert.Equal(Rows, driver.Run(spec, TestData.File(1)).Points));
    }

    [Fact]
    public void Joined_files_are_one_source()
    {
        var spec = new AnalysisSpec { Read = new() { Join = true } };
        Assert.Equal(1, driver.Run(spec, TestData.Cohort(3)).Job.SourceCount);
        Assert.Equal(0, driver.Run(spec, TestData.Cohort(3)).Points);
        Assert.NotEqual(0, driver.Run(spec, TestData.Cohort(2)).Points);
    }

    [Fact]
    public void Bad_files_and_series_fail_alone_with_the_messages_of_segment()
    {
        InputSource[] inputs =
        [
            TestData.Named("empty.tsv", ""), TestData.File(1), InputSource.FromFile(Path.Combine(driver.Root, "absent.tsv"), 0),
            TestData.Named("typo.tsv", TestData.Text(2, samples: 3) + "s2-1\t2\t99\toops\n"),
        ];
        JobStatus status = driver.Status(driver.Run(new(), inputs).Job);
        Assert.Equal((JobState.Partial, 3, 7), (status.State, status.Tally.Failed, status.Tally.Results));
        Assert.Contains(status.Tally.Messages, message => message.Contains("typo.tsv, line 362"));
        Assert.Equal(JobState.Partial, driver.Status(driver.Run(new(), inputs).Job).State);
        Assert.Equal(JobState.Failed, driver.Status(driver.Run(new() { Changes = "100" }, TestData.File(1)).Job).State);
    }

    [Fact]
    public void One_file_of_100_000_series_is_spread_over_units_with_few_writes()
    {
        (JobRecord job, _) = driver.Run(new(), TestData.File(1, rows: 6, samples: 5000, chromosomes: 20));
        JobStatus status = driver.Status(job);
        Assert.Equal(100_000, status.Tally.Results);
        Assert.InRange(status.Units.Total, 4, 30);
        Assert.InRange(driver.Store.Written.Count, 10, 60);
    }

    [Fact]
    public void A_preview_counts_what_is_stored_and_writes_nothing()
    {
        driver.Run(new() { Penalty = "5,10" }, TestData.Cohort(3));
        driver.Store.Written.Clear();
        FoundInput[] inputs = [.. TestData.Cohort(4).Select(file => new FoundInput(file))];
        var draft = JobRecord.Draft(
            new(new() { Penalty = "5,10,20" }), new InputUpload(driver.Store, default) { DryRun = true }.Upload(inputs), default);
        var preview = JobPreview.Of(driver.Store, draft, inputs, threads: 2, default);
        Assert.Equal((3, 8, 4 * Rows, 12), (preview.StoredInputs, preview.Series, preview.Rows, preview.StoredOutcomes));
        Assert.Empty(driver.Store.Written);
    }

    [Fact]
    public void A_blob_prefix_is_listed_anew_and_only_changed_blobs_are_read()
    {
        string folder = Directory.CreateDirectory(Path.Combine(driver.Root, "arrays", "2026")).FullName;
        foreach (string name in (string[])["a.tsv", "b.tsv", "README.md", "../other.tsv"])
            File.WriteAllText(Path.Combine(folder, name), TestData.Text(name[0]));
        Assert.Equal(2 * Rows, driver.Work(Queue()));
        File.WriteAllText(Path.Combine(folder, "b.tsv"), TestData.Text(7, rows: 10));
        driver.Store.Written.Clear();
        JobRecord second = Queue();
        Assert.Single(driver.Store.Written, name => name.StartsWith(StoreLayout.Imports, StringComparison.Ordinal));
        Assert.Equal(20, driver.Work(second));
        Assert.Equal(["blob://arrays/2026/a.tsv", "blob://arrays/2026/b.tsv"], second.Inputs.Select(input => input.Name));

        JobRecord Queue() => driver.Queue(
            driver.Draft(new(), new InputUpload(driver.Store, default).Find(BlobPrefix.Parse("blob://arrays/2026/"))));
    }

    [Fact]
    public async Task A_blob_prefix_follows_no_link_out_of_a_folder_store()
    {
        using var outside = new ScratchFolder();
        File.WriteAllText(outside["private.tsv"], TestData.Text(1));
        Directory.CreateSymbolicLink(Path.Combine(driver.Root, "linked"), outside.Root);
        Directory.CreateDirectory(Path.Combine(driver.Root, "arrays"));
        Directory.CreateSymbolicLink(Path.Combine(driver.Root, "arrays", "out"), outside.Root);
        Assert.Empty(await driver.Store.Container("linked").ListAsync("", default));
        Assert.Empty(await driver.Store.Container("arrays").ListAsync("out/", default));
        Assert.Empty(await driver.Store.Container("arrays").ListAsync("", default));
    }

    [Theory]
    [InlineData("blob://../x")]
    [InlineData("blob://arrays/../../x")]
    [InlineData("blob:///x")]
    [InlineData("blob://arrays//x")]
    [InlineData("blob://arrays/a\\..\\x")]
    [InlineData("x.tsv")]
    public void A_blob_prefix_cannot_lead_out_of_the_store(string text) =>
        Assert.Throws<UsageException>(() => BlobPrefix.Parse(text));
}
