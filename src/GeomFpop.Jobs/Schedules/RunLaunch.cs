using GeomFpop.Formats;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Inputs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Studies;
using GeomFpop.Pipeline;
using GeomFpop.Storage;
using GeomFpop.Study;

namespace GeomFpop.Jobs.Schedules;

/// <summary>Makes the job of one run, and queues it. It blocks. Doing so again after a crash changes nothing.</summary>
internal sealed class RunLaunch(IStore store, ScheduleRecord schedule, AllowedFolders allowed, CancellationToken token)
{
    private readonly InputUpload upload = new(store, token);
    private readonly LiveFiles live = new(schedule, allowed, token);
    private readonly Predicate<string> isOutput = OutputName.MatcherOf(schedule.Outputs);

    /// <summary>Names the files that were left for the next run, if any were.</summary>
    public string? Note => live.Unfinished.Count == 0
        ? null
        : $"still being written, and left for the next run: {UserText.Printable(live.Unfinished.Min(StringComparer.Ordinal)!)}"
            + (live.Unfinished.Count > 1 ? $" and {live.Unfinished.Count - 1:N0} more" : "");

    /// <param name="run">The run.</param>
    /// <param name="earlierJob">The job of a run before. A file that is being rewritten is taken as that job had it.</param>
    /// <exception cref="UsageException">The schedule describes no valid job, or names a place that is not allowed.</exception>
    public JobRecord Queue(ScheduleRun run, string? earlierJob)
    {
        if (store.LoadAsync<JobRecord>(StoreLayout.Job(run.Job), token).Await() is { } existing)
            return existing;
        new RunDelivery(store, schedule, run, allowed, token).CheckDestinations();
        List<FoundInput>[] found = [.. schedule.Inputs.Select(Find)];
        using StoreMark uploading = StoreMark.BeginUploadAsync(store, token).Await();
        JobRecord draft = schedule.Kind == StudyJob.Kind
            ? StudyJob.Draft(new(StudySpec.FromJson(schedule.Spec)), DateTimeOffset.UtcNow)
            : JobRecord.Draft(new(AnalysisSpec.FromJson(schedule.Spec)), Upload(found, earlierJob), DateTimeOffset.UtcNow);
        JobRecord job = draft with { Id = run.Job, Schedule = schedule.Name };
        job.CheckIsRunnable();
        new JobStore(store).AddAsync(job, JobStatus.Queued(job.Id, schedule.Cluster, job.Submitted), token).Await();
        return job;
    }

    private List<FoundInput> Find(ScheduleInput input) => input switch
    {
        { File: not null } => [],
        { LivePath: { } path } => live.Find(Path.GetFullPath(path)),
        { Prefix: { } name } when isOutput(name) => throw OutputName.AlsoAnInput(name),
        _ => [.. upload.Find(BlobPrefix.Parse(input.Prefix ?? "")).Where(blob => IsUsersBlob(blob.Source.Name))],
    };

    /// <summary>The program's own blobs have no extension, so a user's file beside them is still read.</summary>
    private bool IsUsersBlob(string name) => !isOutput(name)
        && (Path.HasExtension(name) || !OutputName.IsInOwnFolder(store, BlobPrefix.Parse(name)));

    private List<JobInput> Upload(List<FoundInput>[] found, string? earlierJob)
    {
        List<FoundInput> whole = [.. found.SelectMany(files => files).Where(file => !live.Unfinished.Contains(file.Source.Name))];
        IEnumerable<JobInput> earlier = live.Unfinished.Count > 0 && earlierJob is not null
            ? store.LoadAsync<JobRecord>(StoreLayout.Job(earlierJob), token).Await()?.Inputs ?? []
            : [];
        ILookup<string, JobInput> stored = upload.Upload(whole)
            .Concat(earlier.Where(input => live.Unfinished.Contains(input.Name)))
            .ToLookup(input => input.Name);
        List<JobInput> inputs = [.. schedule.Inputs
            .SelectMany((input, i) => input.File is { } file ? [file] : found[i].SelectMany(one => stored[one.Source.Name]))
            .DistinctBy(input => input.Name)];
        return inputs.Count > 0
            ? inputs
            : throw new UsageException("there is nothing to read. Every file is an output, the store's own, or unfinished.");
    }
}
