using System.CommandLine;
using System.Diagnostics;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Cluster;

/// <summary>The <c>schedule run</c> command, which asks for a run out of turn.</summary>
internal sealed class ScheduleRunCommand : Verb
{
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(100);

    /// <summary>A silo that is up has noticed a request by then.</summary>
    private static readonly TimeSpan NoticeTimeout = TimeSpan.FromSeconds(8);

    /// <summary>How long a silo that has noticed it is given to read the inputs.</summary>
    private static readonly TimeSpan LaunchTimeout = TimeSpan.FromMinutes(1);

    private readonly Argument<string> name = new("name") { Description = "The schedule." };
    private readonly Option<bool> wait = new("--wait") { Description = "Waits until the run has written its outputs." };
    private readonly StoreOptions storeOptions = new();

    public ScheduleRunCommand()
        : base("run", "Starts a run now, or after the one that is going, and prints its job's id.",
            "geomfpop schedule run nightly --wait")
    {
        Add(name);
        Add(wait);
        storeOptions.AddTo(this);
    }

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        IStore store = storeOptions.Open(parsed);
        var schedules = new ScheduleStore(store);
        ScheduleRecord schedule = await schedules.LoadAsync(parsed.GetRequiredValue(name), cancellation);
        string job = await schedules.RequestAsync(schedule.Name, DateTimeOffset.UtcNow, cancellation);

        // A script's next command will ask about the job, which should exist by then.
        ScheduleRun? run = await WaitForLaunchAsync(schedules, schedule.Name, job, cancellation);
        if (run is null)
            StandardError.WriteLine(
                $"note: the run starts when a silo of cluster '{schedule.Cluster}' is up and the run before has ended.");
        using (StreamWriter text = StandardOutput.OpenText())
            await text.WriteLineAsync(job);
        if (!parsed.GetValue(wait))
        {
            if (run?.Problem is not null)
                StandardError.WriteLine($"warning: the run could not start: {run.Problem}");
            return ExitCode.Done;
        }

        run = await ScheduleRunState.WaitAsync(store, schedule.Name, job, cancellation);
        ScheduleRunState state = await ScheduleRunState.OfAsync(store, run, cancellation);
        if (run.Note is not null)
            StandardError.WriteLine($"note: {run.Note}");
        StandardError.WriteLine($"schedule {schedule.Name}: {state}");
        return state.Name switch { "succeeded" => ExitCode.Done, "partial" => ExitCode.Partial, _ => ExitCode.Failed };
    }

    /// <returns>Null if no silo has taken the run up in time.</returns>
    private static async Task<ScheduleRun?> WaitForLaunchAsync(
        ScheduleStore schedules, string schedule, string job, CancellationToken token)
    {
        ScheduleRun? run = null;
        var clock = Stopwatch.StartNew();
        while (run is not { Launched: true } && clock.Elapsed < (run is null ? NoticeTimeout : LaunchTimeout))
        {
            await Task.Delay(PollPeriod, token);
            run = (await schedules.LoadRunsAsync(schedule, token)).Recent.FirstOrDefault(each => each.Job == job);
        }

        return run;
    }
}
