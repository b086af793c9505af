using System.CommandLine;
using GeomFpop.Cli.Terminal;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Running;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Changes;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Jobs;

/// <summary>The <c>--new</c> option, which lists the changes of a schedule's run that the run before lacked.</summary>
internal sealed class NewChangesOption
{
    private const int MostRunsCompared = 10;

    private readonly Option<bool> option = new("--new")
    {
        Description = "For a schedule's run: lists only the changes that the good run before it lacked.",
    };

    /// <summary>Makes a list of changes leave out those of the last good run before a job.</summary>
    public static async Task<OutputSpec> LeaveOutKnownAsync(
        OutputSpec list, IStore store, JobRecord job, Action<string> print, CancellationToken token)
    {
        var known = new KnownChanges();
        List<string> compared = [];
        await foreach (JobStatus before in new ScheduleStore(store).FindGoodRunsAsync(job.Schedule!, job.Id, token))
        {
            JobRecord earlier = await new JobStore(store).LoadAsync(before.Id, token);
            using ResultSink run = known.OpenRun(earlier.ToAnalysis());
            await Blocking.OnOwnThread(() => new JobResults(store, earlier, before, print: _ => { }, token).WriteTo(run));
            compared.Add(before.Id);

            // A series that failed in a partial run is looked for in the runs before it.
            if (before.State == JobState.Succeeded || compared.Count == MostRunsCompared)
                break;
        }

        print(compared is [string latest, ..]
            ? $"note: job {job.Id} is compared with job {latest}."
            : $"note: no good run of schedule {job.Schedule} is stored before job {job.Id}, so every change is new.");
        return list with { Known = known };
    }

    public void AddTo(Command command) => command.Add(option);

    /// <summary>Gives the output as it is or, with <c>--new</c>, as a list of the new changes.</summary>
    public async Task<OutputSpec> ApplyAsync(
        ParseResult parsed, OutputSpec output, IStore store, JobRecord job, CancellationToken token)
    {
        if (!parsed.GetValue(option))
            return output;
        if (job.Schedule is null || job.IsStudy)
            throw new UsageException($"--new compares the changes of a schedule's runs, and job {job.Id} is no such run.");
        if (output.View is not (View.Segments or View.Changes))
            throw new UsageException("--new lists changes, and another option asks for another table. Give one of them.");
        return await LeaveOutKnownAsync(output with { View = View.Changes }, store, job, StandardError.WriteLine, token);
    }
}
