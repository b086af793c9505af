using System.CommandLine;
using GeomFpop.Cli.Terminal;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Reports;

namespace GeomFpop.Cli.Commands.Jobs;

/// <summary>The <c>--detach</c> option, with which a command leaves its job to the cluster and does not wait.</summary>
internal sealed class DetachOption
{
    private readonly Option<bool> option = new("--detach")
    {
        Description = "Prints the job's id, and does not wait. Needs --cluster.",
    };

    /// <summary>Prints the job's id, and says how to get the files that the command would have written.</summary>
    /// <returns>An <see cref="ExitCode"/>.</returns>
    public static int Leave(JobRecord job, OutputSpec output, PictureSpec? pictures = null)
    {
        if (pictures is not null)
            StandardError.WriteLine(
                $"note: a detached job draws nothing. Run 'geomfpop report {job.Id} --wait' for its pictures.");
        if (output.Path is not null)
            StandardError.WriteLine(
                $"note: a detached job writes no file. Run 'geomfpop results {job.Id} --wait --output {output.Path}'.");
        using StreamWriter text = StandardOutput.OpenText();
        text.WriteLine(job.Id);
        return ExitCode.Done;
    }

    public void AddTo(Command command) => command.Add(option);

    public bool Bind(ParseResult parsed, JobSession session)
    {
        bool detached = parsed.GetValue(option);
        if (detached && session.Cluster is null)
        {
            throw new UsageException(
                "--detach needs --cluster, since a silo in this process ends with it. 'geomfpop silo' starts a cluster.");
        }

        return detached;
    }
}
