using System.CommandLine;
using System.Text.Json;
using GeomFpop.Cli.Commands.Jobs;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Formats;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Cluster;

/// <summary>The <c>schedule list</c> command, which shows each schedule with its recent runs.</summary>
internal sealed class ScheduleListCommand : Verb
{
    private const int MaxRunsInText = 5;

    private readonly StoreOptions storeOptions = new();
    private readonly ReportFormatOption format = new();

    public ScheduleListCommand()
        : base("list", "Shows each schedule's next time and its last outcomes.", "geomfpop schedule list --format json")
    {
        format.AddTo(this);
        storeOptions.AddTo(this);
    }

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        bool asJson = format.IsJson(parsed);
        IStore store = storeOptions.Open(parsed);
        IReadOnlyList<ScheduleRecord> schedules = await new ScheduleStore(store).ListAsync(cancellation);
        ListedSchedule[] listed = await schedules.EachAsync(schedule => LoadRunsAsync(store, schedule, cancellation));
        if (asJson)
            JsonOutput.Print(json => WriteJson(json, listed));
        else if (listed.Length == 0)
            StandardError.WriteLine($"note: the store at {store.Description} holds no schedule.");
        else
            WriteText(listed);
        return ExitCode.Done;
    }

    private static async Task<ListedSchedule> LoadRunsAsync(IStore store, ScheduleRecord schedule, CancellationToken token)
    {
        ScheduleRuns runs = await new ScheduleStore(store).LoadRunsAsync(schedule.Name, token);
        List<ScheduleRun> newestFirst = [.. runs.Recent.Reverse()];
        ListedRun[] listed =
            await newestFirst.EachAsync(async run => new ListedRun(run, await ScheduleRunState.OfAsync(store, run, token)));
        return new(schedule, schedule.NextDue(runs), runs.LastSuccess, listed);
    }

    private static void WriteText(ListedSchedule[] listed)
    {
        using StreamWriter text = StandardOutput.OpenText();
        foreach ((ScheduleRecord schedule, DateTimeOffset? next, DateTimeOffset? lastSuccess, ListedRun[] runs) in listed)
        {
            string nextTime = schedule.Paused ? "paused" : schedule.Local(next);
            string overdue = next < DateTimeOffset.UtcNow ? " (due: it waits for a silo, or for the run before)" : "";
            text.WriteLine($"{schedule.Name}: '{schedule.Cron}' {schedule.TimeZone}, in cluster '{schedule.Cluster}'");
            text.WriteLine($"  next  {nextTime}{overdue}");
            text.WriteLine($"  good  {schedule.Local(lastSuccess)}");
            foreach (string file in schedule.Outputs?.Files.Values ?? [])
                text.WriteLine($"  file  {UserText.Printable(file)}");
            foreach ((ScheduleRun run, ScheduleRunState state) in runs.Take(MaxRunsInText))
            {
                string note = run.Note is null ? "" : $" ({run.Note})";
                string outcome = JobReport.WithoutControlCharacters($"{state}{note}");
                text.WriteLine($"  run   {schedule.Local(run.Started)}  {run.Job}  {outcome}");
            }
        }
    }

    private static void WriteJson(Utf8JsonWriter json, ListedSchedule[] listed)
    {
        json.WriteStartArray();
        foreach ((ScheduleRecord schedule, DateTimeOffset? next, DateTimeOffset? lastSuccess, ListedRun[] runs) in listed)
        {
            json.WriteStartObject();
            json.WriteString("name", schedule.Name);
            json.WriteString("cluster", schedule.Cluster);
            json.WriteString("cron", schedule.Cron);
            json.WriteString("timezone", schedule.TimeZone);
            json.WriteBoolean("paused", schedule.Paused);
            WriteTime("next", next);
            WriteTime("last_success", lastSuccess);
            json.WriteObjects("runs", runs, entry =>
            {
                json.WriteString("job", entry.Run.Job);
                json.WriteString("state", entry.State.Name);
                WriteTime("due", entry.Run.Due);
                WriteTime("started", entry.Run.Started);
                json.WriteString("problem", entry.State.Problem);
                json.WriteString("note", entry.Run.Note);
                json.WriteBoolean("finished", entry.Run.IsOver || entry != runs[0]);
            });
            json.WriteEndObject();
        }

        json.WriteEndArray();

        void WriteTime(string name, DateTimeOffset? time)
        {
            if (time is null)
                json.WriteNull(name);
            else
                json.WriteString(name, time.Value.UtcDateTime);
        }
    }

    /// <summary>A schedule with its runs, newest first.</summary>
    private sealed record ListedSchedule(
        ScheduleRecord Schedule, DateTimeOffset? Next, DateTimeOffset? LastSuccess, ListedRun[] Runs);

    /// <summary>A run with the state of its job.</summary>
    private sealed record ListedRun(ScheduleRun Run, ScheduleRunState State);
}
