using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;

namespace GeomFpop.Cli.Commands.Jobs;

internal sealed class CancelCommand : JobVerb
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly StoreOptions where = new();

    public CancelCommand()
        : base("cancel", "Stops a job. Its finished units stay, and resume goes on from them.", "geomfpop cancel latest") =>
            where.AddTo(this);

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var jobs = new JobStore(where.Open(parsed));
        JobStatus status = await jobs.CancelAsync(await ResolveAsync(parsed, jobs, cancellation), Patience, cancellation);
        StandardError.WriteLine(status.State == JobState.Cancelled
            ? $"job {status.Id}: cancelled, {JobReport.Units(status)}"
            : $"note: job {status.Id} had ended already, as {status.StateName}.");
        return ExitCode.Done;
    }
}
