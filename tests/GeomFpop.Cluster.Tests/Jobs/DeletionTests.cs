using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;

namespace GeomFpop.Cluster.Tests.Jobs;

public sealed class DeletionTests : IDisposable
{
    private readonly JobDriver driver = new();

    private JobDeletion Deletion => new(driver.Store, default);

    public void Dispose() => driver.Dispose();

    [Fact]
    public async Task Deleting_frees_what_no_other_job_uses_and_in_the_end_everything()
    {
        JobRecord first = driver.Run(new() { Penalty = "5" }, TestData.Cohort(3)).Job;
        JobRecord other = driver.Run(new() { Penalty = "9" }, TestData.Cohort(3)).Job;
        JobRecord wider = driver.Run(new() { Penalty = "5,7" }, TestData.Cohort(2)).Job;
        CommandOutput before = driver.Results(wider);

        await Deletion.DeleteAsync(first.Id);
        await Deletion.DeleteAsync(other.Id);
        Assert.Equal((2, 4), (driver.Files("inputs").Length, driver.Files("result-").Length));
        Assert.Equal(before, driver.Results(wider));

        await Deletion.DeleteAsync(wider.Id);
        Assert.Empty(driver.Files());
    }

    [Fact]
    public async Task A_running_job_is_not_deleted_and_keeps_all_that_it_might_use()
    {
        JobRecord done = driver.Run(new(), TestData.Cohort(2)).Job;
        JobRecord running = driver.Queue(new(), TestData.Cohort(2), "lab");
        await Assert.ThrowsAsync<UsageException>(() => Deletion.DeleteAsync(running.Id));
        await Deletion.DeleteAsync(done.Id);
        Assert.Equal(0, driver.Work(running));
    }

    [Fact]
    public async Task A_schedule_holds_its_files_until_it_is_removed()
    {
        JobRecord job = driver.Run(new(), TestData.File(1)).Job;
        var schedules = new ScheduleStore(driver.Store);
        await schedules.AddAsync(new("nightly", "lab", "0 0 * * *", "UTC", "{}", [new(job.Inputs[0], null)], default), default);
        await Deletion.DeleteAsync(job.Id);
        Assert.Single(driver.Files("inputs"));
        await Deletion.FreeAsync(await schedules.RemoveAsync("nightly", default));
        Assert.Empty(driver.Files());
    }

    [Fact]
    public async Task An_input_that_an_upload_may_need_stays_until_a_later_deletion()
    {
        JobRecord first = driver.Run(new(), TestData.Cohort(2)).Job;
        JobRecord second;
        using (await StoreMark.BeginUploadAsync(driver.Store, default))
        {
            JobRecord draft = driver.Draft(new() { Penalty = "9" }, [new(TestData.File(0))]);
            await Deletion.DeleteAsync(first.Id);
            second = driver.Queue(draft);
        }

        driver.Work(second);
        Assert.Equal(JobState.Succeeded, driver.Status(second).State);
        await Deletion.DeleteAsync(second.Id);
        Assert.Empty(driver.Files());
    }

    [Fact]
    public async Task An_upload_waits_for_a_deletion_but_not_for_one_that_was_killed()
    {
        using StoreMark deleting = await StoreMark.BeginDeletionAsync(driver.Store, default);
        Task<StoreMark> upload = StoreMark.BeginUploadAsync(driver.Store, default);
        Assert.False(upload.IsCompleted);

        File.SetLastWriteTimeUtc(driver.Files("marks/deletion").Single(), DateTime.UtcNow.AddHours(-1));

        using StoreMark uploading = await upload.WaitAsync(TimeSpan.FromMinutes(1));
        Assert.Empty(driver.Files("marks/deletion"));
    }

    [Fact]
    public async Task Deleting_reads_only_the_jobs_that_share_an_input_or_predate_the_index()
    {
        JobRecord[] jobs = [.. Enumerable.Range(0, 20).Select(seed => driver.Run(new(), TestData.File(seed)).Job)];
        JobRecord sharer = driver.Run(new(), TestData.File(0), TestData.File(99)).Job;
        File.Delete(driver.Files($"uses/{jobs[5].Id}").Single());
        driver.Store.Opened.Clear();

        await Deletion.DeleteAsync(jobs[0].Id);

        Assert.Equal(
            [$"jobs/{jobs[0].Id}", $"jobs/{jobs[5].Id}", $"jobs/{sharer.Id}"],
            driver.Store.Opened.Where(name => name.StartsWith("jobs/", StringComparison.Ordinal)));
        Assert.Equal(21, driver.Files("inputs/").Length);
    }

    [Fact]
    public async Task A_job_whose_record_is_damaged_can_be_deleted()
    {
        JobRecord job = driver.Run(new(), TestData.File(1)).Job;
        DamageTests.FlipABit(driver.Files("jobs").Single());
        await Deletion.DeleteAsync(job.Id);
        Assert.Empty(driver.Files(job.Id));
    }
}
