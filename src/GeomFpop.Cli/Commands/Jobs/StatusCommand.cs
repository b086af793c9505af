using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;

namespace GeomFpop.Cli.Commands.Jobs;

internal sealed class StatusCommand : JobVerb
{
    private readonly StoreOptions where = new();
    private readonly ReportFormatOption format = new();

    public StatusCommand()
        : base("status", "Lists the jobs, or shows one with its progress on each silo and its failures.",
            "geomfpop status",
            "geomfpop status latest --format json")
    {
        Job.Arity = ArgumentArity.ZeroOrOne;
        format.AddTo(this);
        where.AddTo(this);
    }

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        bool asJson = format.IsJson(parsed);
        var jobs = new JobStore(where.Open(parsed));
        using var output = new StandardOutput();
        if (parsed.GetValue(Job) is not null)
        {
            JobRecord job = await jobs.LoadAsync(await ResolveAsync(parsed, jobs, cancellation), cancellation);
            JobStatus status = await jobs.StatusAsync(job.Id, cancellation);
            if (asJson)
                JsonOutput.Print(json => JobJson.Write(json, status, job));
            else
                JobReport.WriteText(output, job, status);
            return ExitCode.Done;
        }

        List<JobStatus> all = [.. (await (await jobs.ListAsync(cancellation))
            .EachAsync(id => jobs.FindStatusAsync(id, cancellation))).OfType<JobStatus>()];
        if (asJson)
        {
            JsonOutput.Print(json =>
            {
                json.WriteStartArray();
                all.ForEach(status => JobJson.Write(json, status, job: null));
                json.WriteEndArray();
            });
        }
        else if (all.Count > 0)
        {
            JobReport.WriteList(output, all);
        }
        else
        {
            StandardError.WriteLine($"note: the store at {where.Open(parsed).Description} holds no job.");
        }

        return ExitCode.Done;
    }
}
