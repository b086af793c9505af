using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Formats.Inputs;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Jobs;

/// <summary>A command about one stored job.</summary>
internal abstract class JobVerb : Verb
{
    protected const string JobOrSchedule = "A job's id, the start of one, 'latest', or a schedule for its last good run.";

    protected JobVerb(string name, string description, params string[] examples)
        : base(name, description, examples) => Add(Job);

    protected Argument<string> Job { get; } = new("job") { Description = "A job's id, the start of one, or 'latest'." };

    /// <summary>Gives the output that the options ask for, with the checks that <c>submit</c> would have made.</summary>
    protected static OutputSpec BindOutput(OutputOptions options, ParseResult parsed, JobRecord job)
    {
        OutputSpec output = options.Bind(parsed);
        output.Check(job.ToAnalysis());
        output.CheckIsNoInput(job.Inputs.Select(input => new InputSource(input.Name, input.Length, () => Stream.Null)));
        return output;
    }

    /// <summary>Gives the whole id of the job that the argument means.</summary>
    protected Task<string> ResolveAsync(ParseResult parsed, JobStore jobs, CancellationToken token) =>
        jobs.ResolveAsync(parsed.GetRequiredValue(Job), token);

    /// <summary>Loads the job that the argument means, which may be a schedule's name.</summary>
    protected async Task<JobRecord> LoadJobOrRunAsync(ParseResult parsed, IStore store, bool waits, CancellationToken token) =>
        await new JobStore(store).LoadAsync(
            await ScheduleRunLookup.ResolveAsync(store, parsed.GetRequiredValue(Job), waits, token), token);

    /// <summary>Loads the job that the argument means.</summary>
    protected async Task<JobRecord> LoadAsync(ParseResult parsed, JobStore jobs, CancellationToken token) =>
        await jobs.LoadAsync(await ResolveAsync(parsed, jobs, token), token);
}
