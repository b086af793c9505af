using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Tests.Jobs;

public sealed class PruneTests : IDisposable
{
    private readonly JobDriver driver = new();

    public void Dispose() => driver.Dispose();

    [Fact]
    public async Task Old_jobs_and_aborted_uploads_go_and_a_dry_run_says_so_first()
    {
        driver.Run(new() { Penalty = "5" }, TestData.Cohort(3));
        DateTimeOffset between = DateTimeOffset.UtcNow;
        JobRecord recent = driver.Run(new() { Penalty = "5" }, TestData.Cohort(2)).Job;
        JobRecord running = driver.Queue(new(), [TestData.File(7)], "lab");
        driver.Draft(new(), [new(TestData.File(8))]);
        await driver.Store.Container("inputs").ReplaceAsync("mine/a.tsv", _ => { }, default);
        (string[] files, CommandOutput results) = (driver.Files(), driver.Results(recent));

        IReadOnlyList<BlobEntry> planned = await PruneAsync(between, dryRun: true);
        Assert.Equal(files, driver.Files());
        IReadOnlyList<BlobEntry> removed = await PruneAsync(between);

        Assert.Equal(planned, removed);
        Assert.Equal(removed.Select(blob => Path.Combine(driver.Root, blob.Name)).Order(), files.Except(driver.Files()));
        Assert.Equal(4, driver.Files("inputs/").Length);
        Assert.Equal(results, driver.Results(recent));
        await PruneAsync(DateTimeOffset.MaxValue);
        Assert.Equal([running.Id], await driver.Jobs.ListAsync(default));
        Assert.True(driver.Work(running) > 0);
    }

    [Fact]
    public async Task An_upload_that_is_under_way_keeps_its_inputs_and_a_killed_one_does_not()
    {
        using (await StoreMark.BeginUploadAsync(driver.Store, default))
        {
            driver.Draft(new(), [new(TestData.File(1))]);
            Assert.Empty(await PruneAsync(DateTimeOffset.MaxValue));
        }

        await driver.Store.SaveAsync("marks/upload-0", JobOwner.Current with { Process = int.MaxValue }, default);
        await PruneAsync(DateTimeOffset.MaxValue);

        Assert.Empty(driver.Files());
    }

    [Fact]
    public async Task A_schedule_keeps_its_last_two_good_runs()
    {
        await new ScheduleStore(driver.Store).AddAsync(new("nightly", "lab", "0 0 * * *", "UTC", "{}", [], default), default);
        List<string> ids = [];
        foreach (int day in Enumerable.Range(1, 4))
        {
            ids.Add(JobId.Create(DateTimeOffset.UnixEpoch.AddDays(day), StoreLayout.Key("nightly")));
            JobRecord job = driver.Draft(new(), [new(day < 4 ? TestData.File(day) : TestData.Named("bad.tsv", "y\n?\n"))]);
            await driver.Jobs.AddAsync(job with { Id = ids[^1] }, JobStatus.Queued(ids[^1], "lab", default), default);
            driver.Work(job with { Id = ids[^1] });
        }

        await PruneAsync(DateTimeOffset.MaxValue);

        Assert.Equal(ids[1..3], await driver.Jobs.ListAsync(default));
    }

    [Fact]
    public async Task The_latest_job_is_found_without_listing_all_whatever_the_order_of_additions_and_deletions()
    {
        JobRecord draft = driver.Draft(new(), [new(TestData.File(1))]);
        JobRecord[] jobs = [.. ((int[])[3, 9, 5]).Select(day => driver.Queue(draft with { Submitted = OnDay(day) }))];
        driver.Store.Listed.Clear();

        Assert.Equal(jobs[1].Id, await driver.Jobs.ResolveAsync("latest", default));
        JobRecord newest = driver.Queue(draft with { Submitted = OnDay(10) });
        Assert.DoesNotContain(StoreLayout.Jobs, driver.Store.Listed);

        await new JobDeletion(driver.Store, default).DeleteAsync([newest.Id, jobs[1].Id]);
        Assert.Equal(jobs[2].Id, await driver.Jobs.ResolveAsync("latest", default));
        driver.Queue(draft with { Submitted = OnDay(1) });
        Assert.Equal(jobs[2].Id, await driver.Jobs.ResolveAsync("latest", default));

        static DateTimeOffset OnDay(int day) => DateTimeOffset.UnixEpoch.AddDays(day);
    }

    private async Task<IReadOnlyList<BlobEntry>> PruneAsync(DateTimeOffset before, bool dryRun = false) =>
        await new JobDeletion(driver.Store, default) { DryRun = dryRun }
            .PruneAsync(await new Retention(driver.Store, default).FindOlderAsync(before));
}
