using System.CommandLine;
using System.Text.Json;
using GeomFpop.Cli.Commands.Jobs;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Cluster;

internal sealed class ScheduleListCommand : Verb
{
    private const int RunsInText = 5;

    private readonly StoreOptions where = new();
    private readonly ReportFormatOption format = new();

    public ScheduleListCommand()
        : base("list", "Shows each schedule's next time and its last outcomes.", "geomfpop schedule list --format json")
    {
        format.AddTo(this);
        where.AddTo(this);
    }

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        bool asJson = format.IsJson(parsed);
        IStore store = where.Open(parsed);
        (ScheduleStore schedules, JobStore jobs) = (new(store), new(store));
        Entry[] entries = await (await schedules.ListAsync(cancellation)).EachAsync(async schedule =>
        {
            ScheduleRuns runs = await schedules.LoadRunsAsync(schedule.Name, cancellation);
            return new Entry(schedule, schedule.NextDue(runs), await runs.Recent.Reverse().ToList().EachAsync(WithState));
        });
        if (asJson)
            JsonOutput.Print(json => WriteJson(json, entries));
        else if (entries.Length == 0)
            StandardError.WriteLine($"note: the store at {store.Description} holds no schedule.");
        else
            WriteText(entries);
        return ExitCode.Done;

        async Task<(ScheduleRun, string)> WithState(ScheduleRun run) => (run, run switch
        {
            { Problem: not null } => "failed",
            { Launched: false } => "queued",
            _ => (await jobs.FindStatusAsync(run.Job, cancellation))?.StateName ?? "deleted",
        });
    }

    private static void WriteText(Entry[] entries)
    {
        using StreamWriter text = StandardOutput.OpenText();
        foreach ((ScheduleRecord schedule, DateTimeOffset? next, (ScheduleRun, string)[] runs) in entries)
        {
            text.WriteLine($"{schedule.Name}: '{schedule.Cron}' {schedule.TimeZone}, in cluster '{schedule.Cluster}'");
            text.WriteLine($"  next  {(schedule.Paused ? "paused" : schedule.Local(next))}" +
                (next < DateTimeOffset.UtcNow ? " (due: it waits for a silo, or for the run before)" : ""));
            foreach ((ScheduleRun run, string state) in runs.Take(RunsInText))
                text.WriteLine($"  run   {schedule.Local(run.Started)}  {run.Job}  " +
                    $"{state}{(run.Problem is null ? "" : $": {run.Problem}")}");
        }
    }

    private static void WriteJson(Utf8JsonWriter json, Entry[] entries)
    {
        json.WriteStartArray();
        foreach ((ScheduleRecord schedule, DateTimeOffset? next, (ScheduleRun Run, string State)[] runs) in entries)
        {
            json.WriteStartObject();
            json.WriteString("name", schedule.Name);
            json.WriteString("cluster", schedule.Cluster);
            json.WriteString("cron", schedule.Cron);
            json.WriteString("timezone", schedule.TimeZone);
            json.WriteBoolean("paused", schedule.Paused);
            WriteTime("next", next);
            json.WriteObjects("runs", runs, entry =>
            {
                json.WriteString("job", entry.Run.Job);
                json.WriteString("state", entry.State);
                WriteTime("due", entry.Run.Due);
                WriteTime("started", entry.Run.Started);
                json.WriteString("problem", entry.Run.Problem);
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
    private sealed record Entry(ScheduleRecord Schedule, DateTimeOffset? Next, (ScheduleRun Run, string State)[] Runs);
}
