using System.Collections.Concurrent;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Running;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Jobs.Studies;
using GeomFpop.Storage;
using GeomFpop.Study;
using GeomFpop.Study.Experiments;

namespace GeomFpop.Cluster.Tests.Grains;

public sealed class StudyJobTests : IDisposable
{
    /// <summary>Three timed trials and three counts, for each of two data sets.</summary>
    private static readonly StudyPlan Small =
        new(new() { Size = "tiny", Experiments = "candidates,random", Columns = "2", DataSets = "2", TimeLimit = "60" });

    private readonly JobDriver driver = new();

    public void Dispose() => driver.Dispose();

    [Fact]
    public async Task A_schedule_runs_it_on_two_silos_and_finds_what_one_process_finds()
    {
        var schedule = new ScheduleRecord(
            "yearly", TestSilos.Name, "0 0 1 1 *", "UTC", Small.Spec.ToJson(), [], DateTimeOffset.UtcNow.AddYears(-2));
        var schedules = new ScheduleStore(driver.Store);
        await schedules.AddAsync(schedule with { Kind = StudyJob.Kind }, default);

        // The first unit of each silo waits for the other's.
        using var both = new CountdownEvent(2);
        ConcurrentDictionary<string, bool> seen = [];
        using var silos = new TestSilos(driver, before: start =>
        {
            if (seen.TryAdd(start.Silo, true) && !both.Signal())
                both.Wait(TimeSpan.FromSeconds(30));
            return null;
        });
        ScheduleRuns runs =
            Eventually.Get(() => schedules.LoadRunsAsync("yearly", default).Await(), now => now.Last is { Launched: true });
        JobRecord job = await driver.Jobs.LoadAsync(runs.Last!.Job, default);
        JobStatus status = silos.Finish(job);
        Assert.Equal((JobState.Succeeded, new UnitCounts(12, 12, 0, 0), 2), (status.State, status.Units, status.Silos.Count));
        Assert.Equal(Untimed(Run()), Untimed(job));
    }

    [Fact]
    public void The_same_study_again_is_measured_anew()
    {
        Run();
        JobRecord again = Run();
        Assert.Equal(0, driver.Status(again).Units.Cached);
        Assert.Null(Load(again).Found.CacheNotice);
    }

    [Fact]
    public void A_damaged_trial_is_reported_and_resuming_marks_all_the_others_as_cached()
    {
        JobRecord job = Run();
        File.WriteAllText(Path.Join(driver.Root, StoreLayout.Trial(job.Id, 3)), "damaged");
        Assert.StartsWith("1 of the stored trials are damaged", Assert.Single(Load(job).Failures));

        driver.Resume(job);
        driver.Work(job);
        (_, _, Measurements found, IReadOnlyList<string> failures) = Load(job);
        Assert.Empty(failures);
        Assert.Equal(11, driver.Status(job).Units.Cached);
        Assert.Equal(Enumerable.Range(0, 12).Select(index => index != 3), found.Trials.Select(found.IsCached));
        Assert.StartsWith("5 of 6 timed trials", found.CacheNotice);
    }

    [Fact]
    public async Task Deleting_it_leaves_nothing()
    {
        await new JobDeletion(driver.Store, default).DeleteAsync(Run().Id);
        Assert.Empty(driver.Files());
    }

    [Fact]
    public void A_worker_refuses_the_study_of_a_version_with_other_trials()
    {
        JobRecord job = driver.Queue(StudyJob.Draft(Small, DateTimeOffset.UtcNow) with { SolveKey = "engine=1;study=0" });
        Assert.Contains("Use one version", new UnitRunner(driver.Store, job.Id).Run(new(0), default).Problem);
    }

    private JobRecord Run()
    {
        JobRecord job = driver.Queue(StudyJob.Draft(Small, DateTimeOffset.UtcNow));
        driver.Work(job);
        return job;
    }

    private StudyRun Load(JobRecord job) => StudyJob.LoadAsync(driver.Store, job, driver.Status(job), default).Await();

    private List<(Trial, Observation)> Untimed(JobRecord job) =>
        [.. Load(job).Found.Trials
            .SelectMany(trial => trial.Observations, (trial, one) => (trial.Trial, one with { Seconds = null }))];
}
