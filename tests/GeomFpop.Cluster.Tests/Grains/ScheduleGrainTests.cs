using GeomFpop.Cluster.Grains;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Tests.Grains;

public sealed class ScheduleGrainTests : IDisposable
{
    private const string EverySecond = "* * * * * *";

    private readonly JobDriver driver = new();

    private ScheduleStore Schedules => new(driver.Store);

    private IReadOnlyList<ScheduleRun> Runs => Schedules.LoadRunsAsync("nightly", default).Await().Recent;

    private IReadOnlyList<string> JobIds => driver.Jobs.ListAsync(default).Await();

    public void Dispose() => driver.Dispose();

    [Fact]
    public async Task Runs_do_not_overlap_and_each_has_one_job()
    {
        using var gate = new ManualResetEventSlim();
        await Add(EverySecond, DateTimeOffset.UtcNow);
        using var silos = new TestSilos(driver, before: start => start.HoldUntil(gate));
        Eventually.True(() => JobIds.Count > 0);
        await Task.Delay(ScheduleGrain.RetryPeriod + TimeSpan.FromSeconds(1));
        Assert.Single(JobIds);

        gate.Set();
        Eventually.True(() => Runs.Count(run => run.Launched) >= 2);
        await Schedules.SetPausedAsync("nightly", paused: true, DateTimeOffset.UtcNow, default);

        // Whoever answers this has seen the pause, so it is the last run.
        string asked = await Schedules.RequestAsync("nightly", DateTimeOffset.UtcNow, default);
        Eventually.True(() => Runs[^1] is { Launched: true } last && last.Job == asked);

        Assert.Equal(Runs.Select(run => run.Job).Order(StringComparer.Ordinal), JobIds);
        JobStatus[] ends = await Runs.EachAsync(run => driver.Jobs.StatusAsync(run.Job, default));
        Assert.All(ends.Zip(ends[1..]), pair => Assert.True(pair.First.Updated <= pair.Second.Started));
    }

    [Fact]
    public async Task Downtime_is_caught_up_once_and_a_later_run_computes_only_new_blobs()
    {
        await Add("0 0 1 1 *", DateTimeOffset.UtcNow.AddYears(-5));
        using var silos = new TestSilos(driver);
        Eventually.True(() => Runs is [{ Launched: true }]);
        Assert.Equal(JobState.Succeeded, silos.Finish(await driver.Jobs.LoadAsync(Runs[0].Job, default)).State);

        File.WriteAllText(Path.Combine(driver.Root, "arrays", "b.tsv"), TestData.Text(2));
        driver.Store.Written.Clear();
        string asked = await Schedules.RequestAsync("nightly", DateTimeOffset.UtcNow, default);
        Eventually.True(() => Runs is [_, { Launched: true }]);
        JobRecord second = await driver.Jobs.LoadAsync(asked, default);
        Assert.Equal((4, "nightly"), (silos.Finish(second).Tally.Results, second.Schedule));
        Assert.Single(driver.Store.Written, name => name.Contains("result-"));
        Assert.Equal(2, JobIds.Count);
    }

    [Fact]
    public async Task A_run_whose_silo_died_while_starting_it_gets_that_same_job()
    {
        ScheduleRecord schedule = await Add("0 0 1 1 *", DateTimeOffset.UtcNow.AddYears(-2));
        ScheduleRun run = schedule.RunAt(DateTimeOffset.UtcNow, ScheduleRuns.None, null)!;
        await Schedules.SaveRunsAsync("nightly", ScheduleRuns.None.Add(run), default);
        JobRecord job = new RunLaunch(driver.Store, schedule, AllowedFolders.None, default).Queue(run, earlierJob: null);
        using var silos = new TestSilos(driver);
        Assert.Equal(JobState.Succeeded, silos.Finish(job).State);
        Eventually.True(() => Runs is [{ Launched: true }]);
        Assert.Equal([run.Job], JobIds);
    }

    [Fact]
    public async Task A_schedule_that_names_a_file_of_the_silo_starts_no_job()
    {
        await Add(EverySecond, DateTimeOffset.UtcNow, prefix: Path.Combine(driver.Root, "arrays", "a.tsv"));
        using var silos = new TestSilos(driver, silos: 1);
        Eventually.True(() => Runs is [{ Problem: not null }, ..]);
        Assert.Empty(JobIds);
    }

    private async Task<ScheduleRecord> Add(string cron, DateTimeOffset since, string prefix = "blob://arrays/")
    {
        File.WriteAllText(Path.Combine(Directory.CreateDirectory(Path.Combine(driver.Root, "arrays")).FullName, "a.tsv"),
            TestData.Text(1));
        var schedule = new ScheduleRecord("nightly", TestSilos.Name, cron, "UTC", "{}", [new(null, prefix)], since);
        await Schedules.AddAsync(schedule, default);
        return schedule;
    }
}
