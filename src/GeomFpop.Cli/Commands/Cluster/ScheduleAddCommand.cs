using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Cluster;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Inputs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Jobs.Studies;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Cluster;

/// <summary>The <c>schedule add</c> command, which stores a schedule and uploads its job's files.</summary>
internal sealed class ScheduleAddCommand : Verb
{
    private readonly Argument<string> name = new("name")
    {
        Description = "Lower-case letters and digits, with '-' or '_' between words.",
    };
    private readonly Argument<string> jobFile = new("job.yaml")
    {
        Description = "The job. Its files are uploaded now; its blob prefixes are listed at each run.",
    };
    private readonly Option<string> cron = TextOption.Create(
        "--cron", "EXPR", "Minute, hour, day, month and weekday; or six fields, seconds first.");
    private readonly Option<string> timeZone = TextOption.Create(
        "--timezone", "ZONE", "The zone of --cron, such as Europe/Paris (default UTC).");
    private readonly StoreOptions storeOptions = new();

    public ScheduleAddCommand()
        : base(
            "add", "Adds a recurring job.", "geomfpop schedule add nightly job.yaml --cron '30 2 * * *' --timezone Europe/Paris")
    {
        cron.Required = true;
        Add(name);
        Add(jobFile);
        Add(cron);
        Add(timeZone);
        storeOptions.AddTo(this, $"The cluster that runs it (default '{SiloSettings.DefaultCluster}').");
    }

    public override bool MayBlockOnPipes => true;

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(jobFile);

        // The file describes either a study or an analysis, so exactly one of these is set.
        string? studySpec = StudyOptions.Load(path)?.Spec.ToJson();
        JobRequest? request = studySpec is null ? JobOptions.Load(path) : null;
        var schedule = new ScheduleRecord(
            StoreLayout.CheckName(parsed.GetRequiredValue(name), "schedule"),
            storeOptions.Cluster(parsed) ?? SiloSettings.DefaultCluster,
            parsed.GetRequiredValue(cron),
            parsed.GetValue(timeZone) ?? "UTC",
            studySpec ?? request!.Analysis.Spec.ToJson(),
            Inputs: [],
            DateTimeOffset.UtcNow);
        if (schedule.NextDue(ScheduleRuns.None) is null)
            throw OptionText.Bad(cron.Name, schedule.Cron, "that date never comes.");

        IStore store = storeOptions.Open(parsed);
        var schedules = new ScheduleStore(store);
        await schedules.CheckIsFreeAsync(schedule.Name, cancellation);
        using StoreMark uploading = await StoreMark.BeginUploadAsync(store, cancellation);
        schedule = request is null
            ? schedule with { Kind = StudyJob.Kind }
            : schedule with { Inputs = Upload(new InputUpload(store, cancellation), request) };
        await schedules.AddAsync(schedule, cancellation);
        if (request?.Pictures is not null)
            StandardError.WriteLine("note: a scheduled job draws nothing. 'geomfpop report JOB' draws a run's pictures.");
        if (request?.Output.Path is not null)
            StandardError.WriteLine(
                "note: a scheduled job writes no file, so 'output' is not used. 'geomfpop results JOB' writes a run's results.");
        StandardError.WriteLine(
            $"schedule {schedule.Name}: first run at {schedule.Local(schedule.NextDue(ScheduleRuns.None))}, " +
            $"if a silo of cluster '{schedule.Cluster}' is running");
        return ExitCode.Done;
    }

    /// <summary>Uploads the files. One that cannot be read would fail in every run, so it is refused now.</summary>
    private static List<ScheduleInput> Upload(InputUpload upload, JobRequest request)
    {
        List<ScheduleInput> inputs = [];
        foreach (string argument in request.Inputs)
        {
            if (BlobPrefix.IsMeantBy(argument))
            {
                inputs.Add(new(File: null, BlobPrefix.Parse(argument).ToString()));
                continue;
            }

            foreach (JobInput file in upload.Upload(upload.Find([argument], Console.OpenStandardInput, request.BaseFolder)))
            {
                if (file.Problem is not null)
                    throw new UsageException(file.Problem);
                inputs.Add(new(file, Prefix: null));
            }
        }

        return inputs;
    }
}
