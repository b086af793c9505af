using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;

namespace GeomFpop.Cli.Commands.Jobs;

/// <summary>The <c>cancel</c> command, which ends a job through the store and so needs no silo.</summary>
internal sealed class CancelCommand : JobVerb
{
    /// <summary>How long the coordinator is given to confirm that the job has stopped.</summary>
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(2);

    private readonly StoreOptions storeOptions = new();

    public CancelCommand()
        : base("cancel", "Stops a job. Its finished units stay, and resume goes on from them.", "geomfpop cancel latest")
    {
        storeOptions.AddTo(this);
    }

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var jobs = new JobStore(storeOptions.Open(parsed));
        string job = await ResolveAsync(parsed, jobs, cancellation);
        JobStatus status = await jobs.CancelAsync(job, StopTimeout, cancellation);
        StandardError.WriteLine(status.State == JobState.Cancelled
            ? $"job {status.Id}: cancelled, {JobReport.Units(status)}"
            : $"note: job {status.Id} had ended already, as {status.StateName}.");
        return ExitCode.Done;
    }
}
