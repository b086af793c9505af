using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Tests.Store;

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
        AtEveryRequest((lab, interrupt) =>
        {
            string? earlier = wasCutShort ? Cancelled(lab).Id : null;
            JobRecord? second = null;
            JobRecord first = Submit(interrupt(() => second = Submit(lab.Store, other)), one);
            if (second is null)
                return;

            Assert.Equal((JobState.Queued, one), (lab.Status(first).State, lab.Status(first).Cluster));
            Assert.Equal((JobState.Queued, other), (lab.Status(second).State, lab.Status(second).Cluster));
            Assert.True(first.Id != second.Id || (one is not null && one == other), "Only a cluster's job is shared.");
            Assert.True(earlier is null || earlier == first.Id || earlier == second.Id, "One goes on with the earlier job.");

            JobRecord Submit(IStore store, string? cluster) =>
                new JobStore(store).SubmitAsync(Draft(lab), cluster, default).Await().Job;
        });

    [Theory]
    [InlineData(null, null, 1)]
    [InlineData(null, "lab", 1)]
    [InlineData("lab", "other", 1)]
    [InlineData("lab", "lab", 0)]
    public void Of_two_resumptions_one_is_refused_unless_they_share_a_cluster(string? one, string? other, int refusals) =>
        AtEveryRequest((lab, interrupt) =>
        {
            JobRecord job = Cancelled(lab);
            List<(string? Cluster, JobStatus? Refusal)> tries = [];
            Resume(interrupt(() => Resume(lab.Store, other)), one);
            if (tries.Count == 1)
                return;

            Assert.Equal(refusals, tries.Count(each => each.Refusal is not null));
            Assert.Equal(tries.Find(each => each.Refusal is null).Cluster, lab.Status(job).Cluster);
            Assert.Single(lab.Files("after-"));

            void Resume(IStore store, string? cluster)
            {
                JobStatus? refusal = new JobStore(store).ResumeAsync(job.Id, cluster, default).Await();
                tries.Add((cluster, refusal));
            }
        });

    [Fact]
    public void A_job_that_is_being_submitted_is_never_seen_as_failed() => AtEveryRequest((lab, interrupt) =>
        new JobStore(interrupt(() => Assert.All(
                lab.Jobs.ListAsync(default).Await(), id => Assert.True(lab.Jobs.StatusAsync(id, default).Await().IsActive))))
            .SubmitAsync(Draft(lab), cluster: null, default).Await());

    [Fact]
    public void A_process_that_finishes_its_job_and_ends_is_not_taken_for_killed() => AtEveryRequest((lab, interrupt) =>
    {
        // No process has this id, so the job has failed unless its end is found.
        JobRecord job = lab.Queue(Draft(lab));
        JobStatus run = lab.Status(job) with { Owner = JobOwner.Current with { Process = int.MaxValue } };
        lab.Jobs.ReportAsync(run, default).Await();
        bool ended = false;
        IStore store = interrupt(
            () => ended = lab.Store.CreateAsync(StoreLayout.End(run), run.EndedAs(JobState.Succeeded), default).Await());
        JobStatus seen = new JobStore(store).StatusAsync(job.Id, default).Await();

        Assert.Equal(ended ? JobState.Succeeded : JobState.Failed, seen.State);
    });

    [Fact]
    public void Two_requests_for_a_scheduled_run_are_promised_the_job_that_will_start() => AtEveryRequest((lab, interrupt) =>
    {
        var schedules = new ScheduleStore(lab.Store);
        DateTimeOffset now = DateTimeOffset.UtcNow;
        string answered = Request(lab.Store, now.AddHours(1));
        ScheduleRuns runs = ScheduleRuns.None.Add(new(answered, now, Due: null));
        schedules.SaveRunsAsync("nightly", runs, default).Await();

        string? second = null;
        string first = Request(interrupt(() => second = Request(lab.Store, now.AddHours(2))), now.AddHours(1));

        Assert.NotEqual(answered, first);
        Assert.Equal((first, first), (second ?? first, schedules.FindRequestAsync("nightly", runs, default).Await()));

        static string Request(IStore store, DateTimeOffset time) =>
            new ScheduleStore(store).RequestAsync("nightly", time, default).Await();
    });

    [Fact]
    public void A_run_follows_one_that_a_clock_ahead_of_ours_began()
    {
        using var lab = new Lab();
        JobRecord job = Draft(lab) with { Id = JobId.Create(DateTimeOffset.UtcNow, StoreLayout.Key("ahead")) };
        var ahead = JobStatus.Queued(job.Id, "lab", DateTimeOffset.UtcNow.AddHours(1));
        lab.Jobs.AddAsync(job, ahead, default).Await();
        lab.Jobs.CancelAsync(job.Id, TimeSpan.Zero, default).Await();
        lab.Resume(job);

        Assert.True(lab.Status(job) is { State: JobState.Queued } run && run.Started > ahead.Started);
    }

    private static JobRecord Draft(Lab lab) => lab.Draft(new(), [new(Tables.File(1))]);

    private static JobRecord Cancelled(Lab lab)
    {
        JobRecord job = lab.Queue(Draft(lab));
        lab.Jobs.CancelAsync(job.Id, TimeSpan.Zero, default).Await();
        return job;
    }

    /// <summary>Repeats a test on new stores, interrupting it one request later each time, until that is too late.</summary>
    private static void AtEveryRequest(Action<Lab, Func<Action, IStore>> test)
    {
        for (int requests = 0; ; requests++)
        {
            using var lab = new Lab();
            InterruptedStore? store = null;
            test(lab, interruption => store = new(lab.Store, requests, interruption));
            if (!store!.WasInterrupted)
            {
                Assert.True(requests > 1);
                return;
            }
        }
    }
}
