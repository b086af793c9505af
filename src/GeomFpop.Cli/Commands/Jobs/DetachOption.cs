using System.CommandLine;
using GeomFpop.Cli.Terminal;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Reports;

namespace GeomFpop.Cli.Commands.Jobs;

/// <summary>Leaves a job to its cluster.</summary>
internal sealed class DetachOption
{
    private readonly Option<bool> option = new("--detach")
    {
        Description = "Prints the job's id, and does not wait. Needs --cluster.",
    };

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

    public bool Bind(ParseResult parsed, JobSession session) => parsed.GetValue(option) && (session.Cluster is not null
        ? true
        : throw new UsageException(
            "--detach needs --cluster, since a silo in this process ends with it. 'geomfpop silo' starts a cluster."));
}
