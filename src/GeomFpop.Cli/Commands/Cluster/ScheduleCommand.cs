using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Cluster;

/// <summary>The commands for recurring jobs. They change records in the store, so they work with no silo running.</summary>
internal sealed class ScheduleCommand : Command
{
    public ScheduleCommand()
        : base("schedule", "Adds and manages recurring jobs, which the silos of a cluster run.")
    {
        Add(new ScheduleAddCommand());
        Add(new ScheduleListCommand());
        Add(new ScheduleVerb("pause", "Passes over a schedule's due times until it is resumed.", Pause));
        Add(new ScheduleVerb("resume", "Ends a pause. The due times that were passed over are not caught up.", Resume));
        Add(new ScheduleRunCommand());
        Add(new ScheduleVerb("remove", "Removes a schedule. Its jobs stay.", Remove));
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
        ScheduleRuns runs = await schedules.LoadRunsAsync(name, token);
        StandardError.WriteLine($"schedule {name}: next run at {schedule.Local(schedule.NextDue(runs))}");
    }

    private static async Task Remove(IStore store, string name, CancellationToken token)
    {
        IReadOnlyList<JobInput> files = await new ScheduleStore(store).RemoveAsync(name, token);
        await new JobDeletion(store, token).FreeAsync(files);
        StandardError.WriteLine($"schedule {name}: removed");
    }

    /// <summary>A subcommand that does one thing to the schedule that its argument names.</summary>
    private sealed class ScheduleVerb : Verb
    {
        private readonly Argument<string> schedule = new("name") { Description = "The schedule." };
        private readonly StoreOptions storeOptions = new();
        private readonly Func<IStore, string, CancellationToken, Task> action;

        public ScheduleVerb(string name, string description, Func<IStore, string, CancellationToken, Task> action)
            : base(name, description, $"geomfpop schedule {name} nightly")
        {
            this.action = action;
            Add(schedule);
            storeOptions.AddTo(this);
        }

        public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
        {
            await action(storeOptions.Open(parsed), parsed.GetRequiredValue(schedule), cancellation);
            return ExitCode.Done;
        }
    }
}
