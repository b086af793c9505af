using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;

namespace GeomFpop.Cluster.Tests.Store;

public sealed class DeletionTests : IDisposable
{
    private readonly Lab lab = new();

    private JobDeletion Deletion => new(lab.Store, default);

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task Deleting_frees_what_no_other_job_uses_and_in_the_end_everything()
    {
        JobRecord first = lab.Run(new() { Penalty = "5" }, Tables.Cohort(3)).Job;
        JobRecord other = lab.Run(new() { Penalty = "9" }, Tables.Cohort(3)).Job;
        JobRecord wider = lab.Run(new() { Penalty = "5,7" }, Tables.Cohort(2)).Job;
        Written before = lab.Results(wider);

        await Deletion.DeleteAsync(first.Id);
        await Deletion.DeleteAsync(other.Id);
        Assert.Equal((2, 4), (lab.Files("inputs").Length, lab.Files("result-").Length));
        Assert.Equal(before, lab.Results(wider));

        await Deletion.DeleteAsync(wider.Id);
        Assert.Empty(lab.Files());
    }

    [Fact]
    public async Task A_running_job_is_not_deleted_and_keeps_all_that_it_might_use()
    {
        JobRecord done = lab.Run(new(), Tables.Cohort(2)).Job, running = lab.Queue(new(), Tables.Cohort(2), "lab");
        await Assert.ThrowsAsync<UsageException>(() => Deletion.DeleteAsync(running.Id));
        await Deletion.DeleteAsync(done.Id);
        Assert.Equal(0, lab.Work(running));
    }

    [Fact]
    public async Task A_schedule_holds_its_files_until_it_is_removed()
    {
        JobRecord job = lab.Run(new(), Tables.File(1)).Job;
        var schedules = new ScheduleStore(lab.Store);
        await schedules.AddAsync(new("nightly", "lab", "0 0 * * *", "UTC", "{}", [new(job.Inputs[0], null)], default), default);
        await Deletion.DeleteAsync(job.Id);
        Assert.Single(lab.Files("inputs"));
        await Deletion.FreeAsync(await schedules.RemoveAsync("nightly", default));
        Assert.Empty(lab.Files());
    }

    [Fact]
    public async Task A_job_whose_record_is_damaged_can_be_deleted()
    {
        JobRecord job = lab.Run(new(), Tables.File(1)).Job;
        DamageTests.FlipABit(lab.Files("jobs").Single());
        await Deletion.DeleteAsync(job.Id);
        Assert.Empty(lab.Files(job.Id));
    }
}
