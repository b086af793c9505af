using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Jobs;

/// <summary>The <c>status</c> command, which shows one job or lists them all.</summary>
internal sealed class StatusCommand : JobVerb
{
    private readonly StoreOptions storeOptions = new();
    private readonly ReportFormatOption format = new();

    public StatusCommand()
        : base("status", "Lists the jobs, or shows one with its progress on each silo and its failures.",
            "geomfpop status",
            "geomfpop status latest --format json")
    {
        Job.Arity = ArgumentArity.ZeroOrOne;
        format.AddTo(this);
        storeOptions.AddTo(this);
    }

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        bool asJson = format.IsJson(parsed);
        IStore store = storeOptions.Open(parsed);
        if (parsed.GetValue(Job) is null)
            await ListJobsAsync(store, asJson, cancellation);
        else
            await ShowJobAsync(parsed, new JobStore(store), asJson, cancellation);
        return ExitCode.Done;
    }

    private static async Task ListJobsAsync(IStore store, bool asJson, CancellationToken token)
    {
        var jobs = new JobStore(store);
        IReadOnlyList<string> ids = await jobs.ListAsync(token);
        JobStatus?[] found = await ids.EachAsync(id => jobs.FindStatusAsync(id, token));

        // A job that was deleted since the listing has no status.
        List<JobStatus> statuses = [.. found.OfType<JobStatus>()];
        if (asJson)
        {
            JsonOutput.Print(json =>
            {
                json.WriteStartArray();
                statuses.ForEach(status => JobJson.Write(json, status, job: null));
                json.WriteEndArray();
            });
        }
        else if (statuses.Count > 0)
        {
            using var output = new StandardOutput();
            JobReport.WriteList(output, statuses);
        }
        else
        {
            StandardError.WriteLine($"note: the store at {store.Description} holds no job.");
        }
    }

    private async Task ShowJobAsync(ParseResult parsed, JobStore jobs, bool asJson, CancellationToken token)
    {
        JobRecord job = await LoadAsync(parsed, jobs, token);
        JobStatus status = await jobs.StatusAsync(job.Id, token);
        if (asJson)
        {
            JsonOutput.Print(json => JobJson.Write(json, status, job));
        }
        else
        {
            using var output = new StandardOutput();
            JobReport.WriteText(output, job, status);
        }
    }
}
