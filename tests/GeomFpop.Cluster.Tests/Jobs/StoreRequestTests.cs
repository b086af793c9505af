using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Formats.Inputs;
using GeomFpop.Jobs.Inputs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Running;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Storage;
using GeomFpop.Tests.Support;

namespace GeomFpop.Cluster.Tests.Jobs;

/// <summary>How many requests a job makes of its store, and what it does when one goes wrong.</summary>
public sealed class StoreRequestTests(SharedServers servers) : IClassFixture<SharedServers>, IDisposable
{
    /// <summary>Units are sized for a series without changes, so this makes several, which take almost no time.</summary>
    private static readonly AnalysisSpec Sweep = new() { Method = "pelt", Penalty = "1..100:4" };

    private readonly JobDriver driver = new();

    public void Dispose() => driver.Dispose();

    [Fact]
    public void A_worker_that_visits_40_parts_in_turn_fetches_each_plan_and_each_input_once()
    {
        const int Parts = 40;
        InputSource[] inputs = [.. Enumerable.Range(0, Parts).Select(LongSeries)];
        JobRecord draft = driver.Draft(Sweep, [.. inputs.Select(input => new FoundInput(input))]);
        JobRecord job = driver.Queue(draft with { Parts = [.. Enumerable.Range(0, Parts)] });
        var reader = new UnitRunner(driver.Store, job.Id);
        UnitId[] units = [.. job.Readings()
            .SelectMany(reading => reader.Run(reading.Id, default).Planned.Where(unit => unit.Stored is null).Index())
            .OrderBy(unit => unit.Index).Select(unit => unit.Item.Id)];
        Assert.True(units.Length > 2 * Parts);
        driver.Store.Opened.Clear();

        var worker = new UnitRunner(driver.Store, job.Id);
        Assert.All(units, unit => Assert.Equal(UnitEnd.Finished, worker.Run(unit, default).End));

        Assert.Equal((Parts, Parts), (CountOpened("/plan-"), CountOpened("inputs/")));
    }

    [Fact]
    public void A_coordinator_that_takes_over_keeps_the_progress_and_asks_only_for_results_that_exist()
    {
        JobRecord job = driver.Queue(Sweep with { Penalty = "1..100:20" }, [LongSeries(1)], "lab");
        var runner = new UnitRunner(driver.Store, job.Id);
        UnitReport reading = runner.Run(new(0), default);
        var first = new UnitBoard(job.Readings(), Ledger.Empty);
        first.Answer(new("a", [], [reading, .. reading.Planned.Take(3).Select(unit => runner.Run(unit.Id, default))], null));
        JobStatus before = driver.Status(job).With(first, default);
        driver.Store.Opened.Clear();

        var second = new UnitBoard(job.Readings(), first.Ledger);
        JobStatus meanwhile = before.With(second, default);
        second.Answer(new("a", [], [new UnitRunner(driver.Store, job.Id).Run(new(0), default)], null));

        Assert.InRange(before.Units.Done, 4, before.Units.Total - 10);
        Assert.Equal((before.Units, before.Units), (meanwhile.Units, second.Counts));
        Assert.Equal(driver.Files("result-").Length, CountOpened("result-"));
    }

    [Fact]
    public async Task Lost_answers_make_no_twin_of_a_job_and_no_refusal_of_a_schedule()
    {
        driver.Store.LosesAnswers = true;
        var schedule = new ScheduleRecord("nightly", "lab", "0 0 * * *", "UTC", "{}", [], DateTimeOffset.UtcNow);
        JobRecord draft = driver.Draft(new(), [new(TestData.File(1))]);
        using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(30));

        JobRecord job = await driver.Jobs.AddAsync(draft, "lab", limit.Token);
        await new ScheduleStore(driver.Store).AddAsync(schedule, default);

        Assert.Equal([job.Id], await driver.Jobs.ListAsync(default));
        await Assert.ThrowsAsync<UsageException>(
            () => new ScheduleStore(driver.Store).AddAsync(schedule with { Cron = "0 1 * * *" }, default));
    }

    [Fact]
    public void An_archived_blob_fails_alone_and_an_outage_fails_the_upload_and_both_are_named()
    {
        using var relay = new Relay(servers.All.Azurite.BlobPort);
        string account = servers.All.NewAddress(StoreKind.Azure);
        IStore store = servers.All.Open(relay.Reroute(account));
        foreach (string name in (string[])["old.tsv", "recent.tsv"])
            store.Container("arrays").ReplaceAsync(name, blob => blob.Write("y\n1\n2\n"u8), default).Await();
        new BlobClient(account, "arrays", "old.tsv").SetAccessTier(AccessTier.Archive);
        var upload = new InputUpload(store, default);
        IReadOnlyList<FoundInput> found = upload.Find(BlobPrefix.Parse("blob://arrays/"));

        IReadOnlyList<JobInput> inputs = upload.Upload(found);
        relay.Status = 403;

        Assert.StartsWith("blob://arrays/old.tsv: the blob is archived", inputs[0].Problem);
        Assert.NotNull(inputs[1].Hash);
        Assert.Contains("recent.tsv", Assert.Throws<StoreUnavailableException>(() => upload.Upload([found[1]])).Message);
    }

    [Fact]
    public void A_result_that_is_copied_over_another_counts_as_damaged()
    {
        JobRecord job = driver.Run(new(), TestData.Cohort(2)).Job;
        string expected = driver.Results(job).Output;
        string[] results = driver.Files("result-");

        File.Copy(results[0], results[1], overwrite: true);

        Assert.Equal(expected, driver.Results(job).Output);
        Assert.NotEqual(File.ReadAllBytes(results[0]), File.ReadAllBytes(results[1]));
    }

    private static InputSource LongSeries(int seed) =>
        TestData.Named($"{seed}.tsv", TestData.Text(seed, rows: 18_000, chromosomes: 1, segments: 900));

    private int CountOpened(string part) => driver.Store.Opened.Count(name => name.Contains(part));
}
