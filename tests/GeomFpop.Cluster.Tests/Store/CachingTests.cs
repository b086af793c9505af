using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Formats.Inputs;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Inputs;
using GeomFpop.Jobs.Planning;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Tests.Support;

namespace GeomFpop.Cluster.Tests.Store;

public sealed class CachingTests : IDisposable
{
    /// <summary>The rows in one of <see cref="Tables.Cohort"/>'s files.</summary>
    private const int Rows = 120;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void A_second_run_has_every_unit_cached_and_writes_no_data()
    {
        lab.Run(new(), Tables.Cohort(100));
        lab.Store.Written.Clear();
        (JobRecord again, long points) = lab.Run(new(), Tables.Cohort(100));
        UnitCounts units = lab.Status(again).Units;
        Assert.Equal((0, units.Total), (points, units.Cached));
        Assert.All(lab.Store.Written, name => Assert.Contains(again.Id, name));
    }

    [Fact]
    public void Only_new_and_changed_files_are_computed_however_the_batches_shift()
    {
        InputSource[] files = Tables.Cohort(100);
        lab.Run(new(), files);
        Assert.Equal(3 * Rows, lab.Run(new(),
            [Tables.File(500), .. files[1..].Reverse(), Tables.Named("0.tsv", Tables.Text(600)), Tables.File(501)]).Points);
    }

    [Fact]
    public void Widening_a_sweep_computes_only_the_new_settings()
    {
        lab.Run(new() { Penalty = "5,10,20" }, Tables.Cohort(5));
        Assert.Equal(2 * 5 * Rows, lab.Run(new() { Penalty = "40,20,10,5,2" }, Tables.Cohort(5)).Points);
        Assert.Equal(0, lab.Run(new() { Penalty = "2,20" }, Tables.Cohort(5)).Points);
    }

    [Fact]
    public void Widening_a_range_computes_only_its_new_pieces()
    {
        lab.Run(new() { Penalty = "2..16" }, Tables.Cohort(2));
        Assert.Equal(2 * 2 * Rows, lab.Run(new() { Penalty = "1..32" }, Tables.Cohort(2)).Points);
    }

    [Fact]
    public void Sweeps_that_were_cut_differently_serve_each_other()
    {
        InputSource file = Tables.File(1, rows: 8000, chromosomes: 3);
        lab.Run(new() { Penalty = "1,2", Method = "pelt" }, file);
        lab.Run(new() { Penalty = "2,3,4,5,6,7,8,9,10,11,12,13,14,15,16", Method = "pelt" }, file);
        Assert.True(lab.Files("result-").Length > 3);
        Assert.Equal(24_000, lab.Run(new() { Penalty = "16,1,99,3", Method = "pelt" }, file).Points);
    }

    [Fact]
    public void Every_option_that_changes_a_result_misses_the_cache()
    {
        lab.Run(new(), Tables.File(1));
        AnalysisSpec[] others =
        [
            new() { Sigma = "2" }, new() { Noise = "hall" }, new() { MinLength = "40" }, new() { Outliers = "clip" },
                new() { Seed = "9" },
            new() { Method = "op" }, new() { Changes = "2" }, new() { Read = new() { Chromosome = "none", Values = "value" } },
        ];
        Assert.All(others, spec => Assert.Equal(Rows, lab.Run(spec, Tables.File(1)).Points));
    }

    [Fact]
    public void Joined_files_are_one_source()
    {
        var spec = new AnalysisSpec { Read = new() { Join = true } };
        Assert.Equal(1, lab.Run(spec, Tables.Cohort(3)).Job.SourceCount);
        Assert.Equal(0, lab.Run(spec, Tables.Cohort(3)).Points);
        Assert.NotEqual(0, lab.Run(spec, Tables.Cohort(2)).Points);
    }

    [Fact]
    public void Bad_files_and_series_fail_alone_with_the_messages_of_segment()
    {
        InputSource[] inputs =
        [
            Tables.Named("empty.tsv", ""), Tables.File(1), InputSource.FromFile(Path.Combine(lab.Root, "absent.tsv"), 0),
            Tables.Named("typo.tsv", Tables.Text(2, samples: 3) + "s2-1\t2\t99\toops\n"),
        ];
        JobStatus status = lab.Status(lab.Run(new(), inputs).Job);
        Assert.Equal((JobState.Partial, 3, 7), (status.State, status.Tally.Failed, status.Tally.Results));
        Assert.Contains(status.Tally.Messages, message => message.Contains("typo.tsv, line 362"));
        Assert.Equal(JobState.Partial, lab.Status(lab.Run(new(), inputs).Job).State);
        Assert.Equal(JobState.Failed, lab.Status(lab.Run(new() { Changes = "100" }, Tables.File(1)).Job).State);
    }

    [Fact]
    public void One_file_of_100_000_series_is_spread_over_units_with_few_writes()
    {
        (JobRecord job, _) = lab.Run(new(), Tables.File(1, rows: 6, samples: 5000, chromosomes: 20));
        JobStatus status = lab.Status(job);
        Assert.Equal(100_000, status.Tally.Results);
        Assert.InRange(status.Units.Total, 4, 30);
        Assert.InRange(lab.Store.Written.Count, 10, 60);
    }

    [Fact]
    public void A_preview_counts_what_is_stored_and_writes_nothing()
    {
        lab.Run(new() { Penalty = "5,10" }, Tables.Cohort(3));
        lab.Store.Written.Clear();
        FoundInput[] inputs = [.. Tables.Cohort(4).Select(file => new FoundInput(file))];
        var draft = JobRecord.Draft(
            new(new() { Penalty = "5,10,20" }), new InputUpload(lab.Store, default) { DryRun = true }.Upload(inputs), default);
        var preview = JobPreview.Of(lab.Store, draft, inputs, threads: 2, default);
        Assert.Equal((3, 8, 4 * Rows, 12), (preview.StoredInputs, preview.Series, preview.Rows, preview.StoredOutcomes));
        Assert.Empty(lab.Store.Written);
    }

    [Fact]
    public void A_blob_prefix_is_listed_anew_and_only_changed_blobs_are_read()
    {
        string folder = Directory.CreateDirectory(Path.Combine(lab.Root, "arrays", "2026")).FullName;
        foreach (string name in (string[])["a.tsv", "b.tsv", "README.md", "../other.tsv"])
            File.WriteAllText(Path.Combine(folder, name), Tables.Text(name[0]));
        Assert.Equal(2 * Rows, lab.Work(Queue()));
        File.WriteAllText(Path.Combine(folder, "b.tsv"), Tables.Text(7, rows: 10));
        lab.Store.Written.Clear();
        JobRecord second = Queue();
        Assert.Single(lab.Store.Written, name => name.StartsWith(StoreLayout.Imports, StringComparison.Ordinal));
        Assert.Equal(20, lab.Work(second));
        Assert.Equal(["blob://arrays/2026/a.tsv", "blob://arrays/2026/b.tsv"], second.Inputs.Select(input => input.Name));

        JobRecord Queue() =>
            lab.Queue(lab.Draft(new(), new InputUpload(lab.Store, default).Find(BlobPrefix.Parse("blob://arrays/2026/"))));
    }

    [Fact]
    public async Task A_blob_prefix_follows_no_link_out_of_a_folder_store()
    {
        using var outside = new ScratchFolder();
        File.WriteAllText(outside["private.tsv"], Tables.Text(1));
        Directory.CreateSymbolicLink(Path.Combine(lab.Root, "linked"), outside.Root);
        Directory.CreateDirectory(Path.Combine(lab.Root, "arrays"));
        Directory.CreateSymbolicLink(Path.Combine(lab.Root, "arrays", "out"), outside.Root);
        Assert.Empty(await lab.Store.Container("linked").ListAsync("", default));
        Assert.Empty(await lab.Store.Container("arrays").ListAsync("out/", default));
        Assert.Empty(await lab.Store.Container("arrays").ListAsync("", default));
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
