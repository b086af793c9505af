using System.CommandLine;
using GeomFpop.Cli.Commands.Studies;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Jobs;

/// <summary>The <c>results</c> command, which writes a stored job's results.</summary>
internal sealed class ResultsCommand : JobVerb
{
    private readonly StoreOptions storeOptions = new();
    private readonly OutputOptions output = new();
    private readonly NewChangesOption newChanges = new();
    private readonly Option<bool> wait = new("--wait") { Description = "Waits for the job's end first." };

    public ResultsCommand()
        : base("results", "Writes a job's results from the store, in any format. No cluster has to be running.",
            "geomfpop results latest --output cohort.seg",
            "geomfpop results 20260131-142501 --wait --summary",
            "geomfpop results nightly --new")
    {
        Job.Description = JobOrSchedule;
        newChanges.AddTo(this);
        Add(wait);
        output.AddTo(this);
        storeOptions.AddTo(this);
    }

    public override bool MayBlockOnPipes => true;

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        IStore store = storeOptions.Open(parsed);
        var jobs = new JobStore(store);
        JobRecord job = await LoadJobOrRunAsync(parsed, store, parsed.GetValue(wait), cancellation);
        if (job.IsStudy)
        {
            using var table = new ObservationOutput(output.Bind(parsed));
            return await table.WriteAsync(store, job, parsed.GetValue(wait), cancellation);
        }

        OutputSpec written = await newChanges.ApplyAsync(parsed, BindOutput(output, parsed, job), store, job, cancellation);
        using var standardOutput = new StandardOutput();
        using var sink = ResultSink.Open(job.ToAnalysis(), written, standardOutput);
        JobStatus status = await JobSession.StatusAsync(jobs, job.Id, parsed.GetValue(wait), cancellation);
        return await Blocking.OnOwnThread(() => JobSession.WriteResults(store, job, status, sink, cancellation));
    }
}
