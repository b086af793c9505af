using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Jobs;

/// <summary>The <c>status</c> command, which shows one job or lists them all, once or until they have ended.</summary>
internal sealed class StatusCommand : JobVerb
{
    private static readonly TimeSpan WatchPeriod = TimeSpan.FromSeconds(1);

    private readonly StoreOptions storeOptions = new();
    private readonly ReportFormatOption format = new();
    private readonly Option<bool> watch = new("--watch")
    {
        Description = "Shows it again at each change, until the job has ended. Without a job, until all have.",
    };

    public StatusCommand()
        : base("status", "Lists the jobs, or shows one with its progress on each silo and its failures.",
            "geomfpop status",
            "geomfpop status latest --watch",
            "geomfpop status latest --format json")
    {
        Job.Arity = ArgumentArity.ZeroOrOne;
        Add(watch);
        format.AddTo(this);
        storeOptions.AddTo(this);
    }

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        bool asJson = format.IsJson(parsed);
        IStore store = storeOptions.Open(parsed);
        var jobs = new JobStore(store);
        JobRecord? job = parsed.GetValue(Job) is null ? null : await LoadAsync(parsed, jobs, cancellation);
        List<JobStatus> shown = await ReadAsync(jobs, job, known: [], cancellation);
        if (shown.Count == 0 && !asJson)
            StandardError.WriteLine($"note: the store at {store.Description} holds no job.");
        else
            Show(job, shown, asJson);

        var outages = new OutageNotice();
        while (parsed.GetValue(watch) && shown.Exists(status => status.IsActive))
        {
            await Task.Delay(WatchPeriod, cancellation);
            try
            {
                List<JobStatus> current = await ReadAsync(jobs, job, shown, cancellation);
                outages.End();
                if (!current.Select(ProgressOf).SequenceEqual(shown.Select(ProgressOf)))
                    ShowAgain(job, current, asJson);
                shown = current;
            }
            catch (StoreUnavailableException error)
            {
                outages.Report(error);
            }
        }

        return ExitCode.Done;
    }

    /// <summary>Reads the status of one job or of all. Jobs that are known to have ended are not read again.</summary>
    private static async Task<List<JobStatus>> ReadAsync(
        JobStore jobs, JobRecord? job, List<JobStatus> known, CancellationToken token)
    {
        if (job is not null)
            return [await jobs.StatusAsync(job.Id, token)];
        Dictionary<string, JobStatus> ended = known.Where(status => !status.IsActive).ToDictionary(status => status.Id);
        IReadOnlyList<string> ids = await jobs.ListAsync(token);
        JobStatus?[] found =
            await ids.EachAsync(async id => ended.GetValueOrDefault(id) ?? await jobs.FindStatusAsync(id, token));

        // A job that was deleted since the listing has no status.
        return [.. found.OfType<JobStatus>()];
    }

    /// <summary>All that a watcher wants to hear of. The time alone is no news.</summary>
    private static (string, JobState, UnitCounts, string, bool) ProgressOf(JobStatus status) =>
        (status.Id, status.State, status.Units, string.Concat(status.Silos), status.IsStale(DateTimeOffset.UtcNow));

    private static void ShowAgain(JobRecord? job, List<JobStatus> statuses, bool asJson)
    {
        if (!asJson)
        {
            // A terminal is cleared, and elsewhere an empty line parts the reports.
            using var output = new StandardOutput();
            output.Write(StandardOutput.IsTerminal ? "\e[H\e[2J"u8 : "\n"u8);
        }

        Show(job, statuses, asJson);
    }

    private static void Show(JobRecord? job, List<JobStatus> statuses, bool asJson)
    {
        if (asJson)
        {
            JsonOutput.Print(json =>
            {
                if (job is null)
                    json.WriteStartArray();
                statuses.ForEach(status => JobJson.Write(json, status, job));
                if (job is null)
                    json.WriteEndArray();
            });
            return;
        }

        using var output = new StandardOutput();
        if (job is null)
            JobReport.WriteList(output, statuses);
        else
            JobReport.WriteText(output, job, statuses[0]);
    }
}
