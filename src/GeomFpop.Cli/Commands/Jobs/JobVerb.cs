using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Formats.Inputs;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline.Aggregation;

namespace GeomFpop.Cli.Commands.Jobs;

/// <summary>A command about one stored job.</summary>
internal abstract class JobVerb : Verb
{
    protected JobVerb(string name, string description, params string[] examples)
        : base(name, description, examples) => Add(Job);

    protected Argument<string> Job { get; } = new("job") { Description = "A job's id, the start of one, or 'latest'." };

    /// <summary>
    /// The output that the options ask for, checked against the job as it would have been when it was submitted.
    /// </summary>
    protected static OutputSpec BindOutput(OutputOptions options, ParseResult parsed, JobRecord job)
    {
        OutputSpec output = options.Bind(parsed);
        output.Check(job.ToAnalysis());
        output.CheckIsNoInput(job.Inputs.Select(input => new InputSource(input.Name, input.Length, () => Stream.Null)));
        return output;
    }

    protected Task<string> ResolveAsync(ParseResult parsed, JobStore jobs, CancellationToken token) =>
        jobs.ResolveAsync(parsed.GetRequiredValue(Job), token);
}
