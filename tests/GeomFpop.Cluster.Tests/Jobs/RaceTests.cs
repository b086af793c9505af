using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Tests.Jobs;

/// <summary>Two commands on one job. The second runs whole between two requests of the first, at each such place.</summary>
public sealed class RaceTests
{
    public static TheoryData<string?, string?, bool> Pairs { get; } = new()
    {
        { null, null, false }, { null, null, true }, { "lab", "lab", false }, { "lab", "lab", true },
        { null, "lab", false }, { null, "lab", true }, { "lab", null, true }, { "lab", "other", true },
    };

    [Theory]
    [MemberData(nameof(Pairs))]
    public void Each_of_two_equal_submissions_gets_a_run_where_it_asked(string? one, string? other, bool wasCutShort) =>
        AtEveryRequest((driver, interrupt) =>
        {
            string? earlier = wasCutShort ? Cancelled(driver).Id : null;
            JobRecord? second = null;
            JobRecord first = Submit(interrupt(() => second = Submit(driver.Store, other)), one);
            if (second is null)
                return;

            Assert.Equal((JobState.Queued, one), (driver.Status(first).State, driver.Status(first).Cluster));
            Assert.Equal((JobState.Queued, other), (driver.Status(second).State, driver.Status(second).Cluster));
            Assert.True(first.Id != second.Id || (one is not null && one == other), "Only a cluster's job is shared.");
            Assert.True(earlier is null || earlier == first.Id || earlier == second.Id, "One goes on with the earlier job.");

            JobRecord Submit(IStore store, string? cluster) =>
                new JobStore(store).SubmitAsync(Draft(driver), cluster, default).Await().Job;
        });

    [Theory]
    [InlineData(null, null, 1)]
    [InlineData(null, "lab", 1)]
    [InlineData("lab", "other", 1)]
    [InlineData("lab", "lab", 0)]
    public void Of_two_resumptions_one_is_refused_unless_they_share_a_cluster(string? one, string? other, int refusals) =>
        AtEveryRequest((driver, interrupt) =>
        {
            JobRecord job = Cancelled(driver);
            List<(string? Cluster, JobStatus? Refusal)> tries = [];
            Resume(interrupt(() => Resume(driver.Store, other)), one);
            if (tries.Count == 1)
                return;

            Assert.Equal(refusals, tries.Count(each => each.Refusal is not null));
            Assert.Equal(tries.Find(each => each.Refusal is null).Cluster, driver.Status(job).Cluster);
            Assert.Single(driver.Files("after-"));

            void Resume(IStore store, string? cluster)
            {
                JobStatus? refusal = new JobStore(store).ResumeAsync(job.Id, cluster, default).Await();
                tries.Add((cluster, refusal));
            }
        });

    [Fact]
    public void A_job_that_is_being_submitted_is_never_seen_as_failed() => AtEveryRequest((driver, interrupt) =>
    {
        IStore store = interrupt(() => Assert.All(driver.Jobs.ListAsync(default).Await(), AssertIsActive));
        new JobStore(store).SubmitAsync(Draft(driver), cluster: null, default).Await();

        void AssertIsActive(string job) => Assert.True(driver.Jobs.StatusAsync(job, default).Await().IsActive);
    });

    [Fact]
    public void A_process_that_finishes_its_job_and_ends_is_not_taken_for_killed() => AtEveryRequest((driver, interrupt) =>
    {
        // No process has this id, so the job has failed unless its end is found.
        JobRecord job = driver.Queue(Draft(driver));
        JobStatus run = driver.Status(job) with { Owner = JobOwner.Current with { Process = int.MaxValue } };
        driver.Jobs.ReportAsync(run, default).Await();
        bool ended = false;
        IStore store = interrupt(
            () => ended = driver.Store.CreateAsync(StoreLayout.End(run), run.EndedAs(JobState.Succeeded), default).Await());
        JobStatus seen = new JobStore(store).StatusAsync(job.Id, default).Await();

        Assert.Equal(ended ? JobState.Succeeded : JobState.Failed, seen.State);
    });

    [Fact]
    public void Two_requests_for_a_scheduled_run_are_promised_the_job_that_will_start() => AtEveryRequest((driver, interrupt) =>
    {
        var schedules = new ScheduleStore(driver.Store);
        DateTimeOffset now = DateTimeOffset.UtcNow;
        string answered = Request(driver.Store, now.AddHours(1));
        ScheduleRuns runs = ScheduleRuns.None.Add(new(answered, now, Due: null));
        schedules.SaveRunsAsync("nightly", runs, default).Await();

        string? second = null;
        string first = Request(interrupt(() => second = Request(driver.Store, now.AddHours(2))), now.AddHours(1));

        Assert.NotEqual(answered, first);
        Assert.Equal((first, first), (second ?? first, schedules.FindRequestAsync("nightly", runs, default).Await()));

        static string Request(IStore store, DateTimeOffset time) =>
            new ScheduleStore(store).RequestAsync("nightly", time, default).Await();
    });

    [Fact]
    public void A_run_follows_one_that_a_clock_ahead_of_ours_began()
    {
        using var driver = new JobDriver();
        JobRecord job = Draft(driver) with { Id = JobId.Create(DateTimeOffset.UtcNow, StoreLayout.Key("ahead")) };
        var ahead = JobStatus.Queued(job.Id, "lab", DateTimeOffset.UtcNow.AddHours(1));
        driver.Jobs.AddAsync(job, ahead, default).Await();
        driver.Jobs.CancelAsync(job.Id, TimeSpan.Zero, default).Await();
        driver.Resume(job);

        Assert.True(driver.Status(job) is { State: JobState.Queued } run && run.Started > ahead.Started);
    }

    private static JobRecord Draft(JobDriver driver) => driver.Draft(new(), [new(TestData.File(1))]);

    private static JobRecord Cancelled(JobDriver driver)
    {
        JobRecord job = driver.Queue(Draft(driver));
        driver.Jobs.CancelAsync(job.Id, TimeSpan.Zero, default).Await();
        return job;
    }

    /// <summary>Repeats a test on new stores, interrupting it one request later each time, until that is too late.</summary>
    private static void AtEveryRequest(Action<JobDriver, Func<Action, IStore>> test)
    {
        for (int requests = 0; ; requests++)
        {
            using var driver = new JobDriver();
            InterruptedStore? store = null;
            test(driver, interruption => store = new(driver.Store, requests, interruption));
            if (!store!.WasInterrupted)
            {
                Assert.True(requests > 1);
                return;
            }
        }
    }
}
