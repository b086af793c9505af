using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Cluster;

/// <summary>The commands for recurring jobs. They change records in the store, so they work with no silo running.</summary>
internal sealed class ScheduleCommand : Command
{
    /// <summary>A silo looks at the schedules every few seconds.</summary>
    private static readonly TimeSpan StartPatience = TimeSpan.FromSeconds(10);

    public ScheduleCommand()
        : base("schedule", "Adds and manages recurring jobs, which the silos of a cluster run.")
    {
        Add(new ScheduleAddCommand());
        Add(new ScheduleListCommand());
        Add(new Change("pause", "Passes over a schedule's due times until it is resumed.", Pause));
        Add(new Change("resume", "Ends a pause. The due times that were passed over are not caught up.", Resume));
        Add(new Change("run", "Starts a run now, or after the one that is going, and prints its job's id.", Run));
        Add(new Change("remove", "Removes a schedule. Its jobs stay.", Remove));
    }

    private static async Task Pause(IStore store, string name, CancellationToken token)
    {
        await new ScheduleStore(store).SetPausedAsync(name, paused: true, DateTimeOffset.UtcNow, token);
        StandardError.WriteLine($"schedule {name}: paused");
    }

    private static async Task Resume(IStore store, string name, CancellationToken token)
    {
        var schedules = new ScheduleStore(store);
        ScheduleRecord schedule = await schedules.SetPausedAsync(name, paused: false, DateTimeOffset.UtcNow, token);
        StandardError.WriteLine(
            $"schedule {name}: next run at {schedule.Local(schedule.NextDue(await schedules.LoadRunsAsync(name, token)))}");
    }

    private static async Task Remove(IStore store, string name, CancellationToken token)
    {
        await new JobDeletion(store, token).FreeAsync(await new ScheduleStore(store).RemoveAsync(name, token));
        StandardError.WriteLine($"schedule {name}: removed");
    }

    private static async Task Run(IStore store, string name, CancellationToken token)
    {
        var schedules = new ScheduleStore(store);
        ScheduleRecord schedule = await schedules.LoadAsync(name, token);
        string job = await schedules.RequestAsync(name, DateTimeOffset.UtcNow, token);

        // A script's next command will ask about the job, which should exist by then.
        bool started = false;
        for (DateTimeOffset end = DateTimeOffset.UtcNow + StartPatience; !started && DateTimeOffset.UtcNow < end;)
        {
            await Task.Delay(100, token);
            started = await store.ExistsAsync(StoreLayout.Job(job), token);
        }

        if (!started)
            StandardError.WriteLine(
                $"note: the run starts when a silo of cluster '{schedule.Cluster}' is up and the run before has ended.");
        using StreamWriter text = StandardOutput.OpenText();
        await text.WriteLineAsync(job);
    }

    private sealed class Change : Verb
    {
        private readonly Argument<string> schedule = new("name") { Description = "The schedule." };
        private readonly StoreOptions where = new();
        private readonly Func<IStore, string, CancellationToken, Task> change;

        public Change(string name, string description, Func<IStore, string, CancellationToken, Task> change)
            : base(name, description, $"geomfpop schedule {name} nightly")
        {
            this.change = change;
            Add(schedule);
            where.AddTo(this);
        }

        public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
        {
            await change(where.Open(parsed), parsed.GetRequiredValue(schedule), cancellation);
            return ExitCode.Done;
        }
    }
}
