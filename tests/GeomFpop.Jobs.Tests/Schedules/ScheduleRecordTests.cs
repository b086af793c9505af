using System.Globalization;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;

namespace GeomFpop.Jobs.Tests.Schedules;

public class ScheduleRecordTests
{
    private static readonly ScheduleRecord Nightly = new(
        "nightly", "lab", "30 2 * * *", "Europe/Paris", "{}", [], At("2026-01-01T12:00Z"));

    [Theory]
    [InlineData("2026-01-10T12:00Z", "2026-01-11T01:30Z")]
    [InlineData("2026-07-10T12:00Z", "2026-07-11T00:30Z")]
    [InlineData("2026-03-28T12:00Z", "2026-03-29T01:00Z")] // 02:30 is skipped that night.
    [InlineData("2026-10-24T12:00Z", "2026-10-25T00:30Z")] // 02:30 comes twice that night,
    [InlineData("2026-10-25T00:30Z", "2026-10-26T01:30Z")] // and is due once.
    public void Due_times_follow_the_zone_through_daylight_saving(string after, string next) =>
        Assert.Equal(At(next), (Nightly with { Since = At(after) }).NextDue(ScheduleRuns.None));

    [Fact]
    public void Nothing_runs_before_its_time() => Assert.Null(Nightly.RunAt(At("2026-01-02T01:29:59Z"), ScheduleRuns.None, null));

    [Fact]
    public void A_week_of_downtime_is_caught_up_by_one_run()
    {
        DateTimeOffset back = At("2026-01-09T12:00Z");
        ScheduleRuns runs = ScheduleRuns.None.Add(Nightly.RunAt(back, ScheduleRuns.None, null)!);
        Assert.Null(Nightly.RunAt(back.AddSeconds(1), runs, null));
        Assert.Equal(At("2026-01-10T01:30Z"), Nightly.NextDue(runs));
    }

    [Fact]
    public void Whoever_serves_a_due_time_starts_the_same_job() => Assert.Equal(
        Nightly.RunAt(At("2026-01-02T01:30:01Z"), ScheduleRuns.None, null)!.Job,
        Nightly.RunAt(At("2026-01-02T01:30:09Z"), ScheduleRuns.None, null)!.Job);

    [Fact]
    public void A_run_on_request_ignores_a_pause_and_serves_no_due_time()
    {
        ScheduleRecord paused = Nightly with { Paused = true };
        Assert.Null(paused.RunAt(At("2026-02-01T00:00Z"), ScheduleRuns.None, null));
        ScheduleRuns runs = ScheduleRuns.None.Add(paused.RunAt(At("2026-02-01T00:00Z"), ScheduleRuns.None, "asked")!);
        Assert.Equal(("asked", At("2026-01-02T01:30Z")), (runs.Answered, Nightly.NextDue(runs)));
    }

    [Theory]
    [InlineData("61 * * * *", "UTC", "--cron")]
    [InlineData("daily", "UTC", "--cron")]
    [InlineData("", "UTC", "--cron")]
    [InlineData("H * * * *", "UTC", "--cron")]
    [InlineData("* * * * *", "Mars/Olympus", "--timezone")]
    public void A_wrong_expression_or_zone_is_named(string cron, string zone, string option) =>
        Assert.StartsWith(option, Assert.Throws<UsageException>(() => ScheduleRecord.Next(cron, zone, Nightly.Since)).Message);

    private static DateTimeOffset At(string time) => DateTimeOffset.Parse(time, CultureInfo.InvariantCulture);
}
