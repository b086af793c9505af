using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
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
    private readonly JobFilterOptions filter = new();
    private readonly Option<bool> watch = new("--watch")
    {
        Description = "Shows it again at each change, until the job has ended. Without a job, until all have.",
    };

    public StatusCommand()
        : base("status", "Lists the jobs, or shows one with its progress on each silo and its failures.",
            "geomfpop status",
            "geomfpop status --schedule nightly --state failed,partial --last 10",
            "geomfpop status latest --watch",
            "geomfpop status latest --format json")
    {
        Job.Arity = ArgumentArity.ZeroOrOne;
        Add(watch);
        filter.AddTo(this);
        format.AddTo(this);
        storeOptions.AddTo(this);
    }

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        bool asJson = format.IsJson(parsed);
        IStore store = storeOptions.Open(parsed);
        var jobs = new JobStore(store);
        JobRecord? job = parsed.GetValue(Job) is null ? null : await LoadAsync(parsed, jobs, cancellation);
        if (job is not null && filter.AreGiven(parsed))
            throw new UsageException("--schedule, --state and --last choose from the list of jobs. Leave out the job.");
        List<JobStatus> shown = await ReadAsync(known: []);
        string such = filter.AreGiven(parsed) ? "such " : "";
        if (shown.Count == 0 && !asJson)
            StandardError.WriteLine($"note: the store at {store.Description} holds no {such}job.");
        else
            Show(job, shown, asJson);

        var outages = new OutageNotice();
        while (parsed.GetValue(watch) && shown.Exists(status => status.IsActive))
        {
            await Task.Delay(WatchPeriod, cancellation);
            try
            {
                List<JobStatus> current = await ReadAsync(shown);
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

        async Task<List<JobStatus>> ReadAsync(List<JobStatus> known) => job is null
            ? await filter.ReadAsync(parsed, store, known, cancellation)
            : [await jobs.StatusAsync(job.Id, cancellation)];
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
