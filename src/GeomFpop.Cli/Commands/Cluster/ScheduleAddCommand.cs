using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Cluster;
using GeomFpop.Jobs.Blobs;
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
        Description = "The job. Its blob prefixes are listed at each run, and its blob:// outputs are written after it.",
    };
    private readonly Option<string> cron = TextOption.Create(
        "--cron", "EXPR", "Minute, hour, day, month and weekday; or six fields, seconds first.");
    private readonly Option<string> timeZone = TextOption.Create(
        "--timezone", "ZONE", "The zone of --cron, such as Europe/Paris (default UTC).");
    private readonly Option<bool> live = new("--live")
    {
        Description = "Reads the job's local inputs anew at each run, and writes its local outputs. Silos need --allow-folder.",
    };
    private readonly Option<string> settle = TextOption.Create("--settle", "SECONDS",
        $"With --live, how long a file must stand unchanged to be read (default {LiveFiles.DefaultSettleSeconds}).");
    private readonly Option<string> newChanges = TextOption.Create(
        ScheduledOutputs.NewChanges, "FILE", "Also writes what 'results --new' lists, after each run.");
    private readonly Option<string> keep = TextOption.Create("--keep", "N", "Deletes all but the last N runs (default: none).");
    private readonly StoreOptions storeOptions = new();

    public ScheduleAddCommand()
        : base(
            "add", "Adds a recurring job.", "geomfpop schedule add nightly job.yaml --cron '30 2 * * *' --timezone Europe/Paris",
            "geomfpop schedule add nightly job.yaml --cron '30 2 * * *' --live --keep 30")
    {
        cron.Required = true;
        Add(name);
        Add(jobFile);
        foreach (Option option in (Option[])[cron, timeZone, live, settle, newChanges, keep])
            Add(option);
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
            DateTimeOffset.UtcNow)
        {
            Keep = parsed.GetValue(keep) is { } count ? OptionText.Whole(keep.Name, count, 1) : null,
            SettleSeconds = parsed.GetValue(settle) is { } seconds ? OptionText.Whole(settle.Name, seconds, 0, 3600) : null,
        };
        bool isLive = parsed.GetValue(live);
        if (schedule.SettleSeconds is not null && !isLive)
            throw new UsageException("--settle is for the files of --live. Add that, or leave it out.");
        if (request is null && (isLive || parsed.GetValue(newChanges) is not null))
            throw new UsageException("a study reads no files and finds no changes. Leave out --live and --new-changes.");
        if (schedule.NextDue(ScheduleRuns.None) is null)
            throw OptionText.Bad(cron.Name, schedule.Cron, "that date never comes.");

        IStore store = storeOptions.Open(parsed);
        var schedules = new ScheduleStore(store);
        await schedules.CheckIsFreeAsync(schedule.Name, cancellation);
        using StoreMark uploading = await StoreMark.BeginUploadAsync(store, cancellation);
        var draft = request is null ? null : new ScheduleDraft(store, request, isLive, cancellation);
        schedule = draft is null
            ? schedule with { Kind = StudyJob.Kind }
            : schedule with { Outputs = draft.BindOutputs(parsed.GetValue(newChanges)), Inputs = draft.BindInputs() };
        await schedules.AddAsync(schedule, cancellation);
        if (await schedules.ListJobsAsync(schedule.Name, cancellation) is { Count: > 0 } earlier)
        {
            StandardError.WriteLine($"note: the store has {earlier.Count:N0} of this name's earlier runs. They count as this "
                + "schedule's own, for results, --new and --keep.");
        }

        draft?.Notes.ForEach(note => StandardError.WriteLine($"note: {note}"));
        StandardError.WriteLine(
            $"schedule {schedule.Name}: first run at {schedule.Local(schedule.NextDue(ScheduleRuns.None))}, " +
            $"if a silo of cluster '{schedule.Cluster}' is running");
        return ExitCode.Done;
    }
}
