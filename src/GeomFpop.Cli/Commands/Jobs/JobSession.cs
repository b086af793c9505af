using GeomFpop.Cli.Terminal;
using GeomFpop.Cluster;
using GeomFpop.Cluster.Security;
using GeomFpop.Jobs.Inputs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Running;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Reports;
using GeomFpop.Reports.Runs;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Jobs;

/// <summary>
/// One command's dealings with a store and the silos that work on it: uploading, starting, waiting and writing.
/// </summary>
internal sealed class JobSession(IStore store, LocalLimits limits, string? cluster, MutualTls? tls) : IAsyncDisposable
{
    private readonly JobStore jobs = new(store);
    private JobHost? host;

    public IStore Store => store;

    public LocalLimits Limits => limits;

    /// <summary>Null if jobs run in this process.</summary>
    public string? Cluster => cluster;

    /// <summary>
    /// Starting a silo or reaching one takes a second, so it begins at the first use and goes on beside the upload.
    /// </summary>
    private JobHost Host => host ??= cluster is null
        ? new EmbeddedSilo(store, new(limits.Threads, limits.MemoryBytes))
        : new ClusterClient(store, cluster, tls);

    /// <summary>A job's status as it is now or, after waiting, at its end.</summary>
    public static async Task<JobStatus> StatusAsync(JobStore jobs, string job, bool wait, CancellationToken token)
    {
        JobStatus status = await jobs.StatusAsync(job, token);
        if (!status.IsActive || !wait)
            return status;
        using var progress = new JobProgress();
        return await jobs.WaitAsync(job, progress.Report, token);
    }

    /// <summary>Writes the results of a job that has ended, or says why there are none. Any pictures show either.</summary>
    /// <returns>An <see cref="ExitCode"/>.</returns>
    public static int Write(IStore store, JobRecord job, JobStatus status, ResultSink sink, CancellationToken token)
    {
        int code = status.IsComplete
            ? new JobResults(store, job, status, StandardError.WriteLine, token).WriteTo(sink)
            : SayWhyNot(job, status);
        (sink as PictureSink)?.Draw(RunFacts.Of(job, status), StandardError.WriteLine, token);
        return code;
    }

    /// <summary>Says why a job has no results.</summary>
    /// <returns>An <see cref="ExitCode"/>.</returns>
    public static int SayWhyNot(JobRecord job, JobStatus status)
    {
        StandardError.WriteLine("error: " + (status.IsActive
            ? $"job {job.Id} is {status.StateName}, with {JobReport.Units(status)}. Add --wait to wait for it."
            : $"job {job.Id} {(status.Problem is null ? "was cancelled." : $"failed: {status.Problem}")} " +
                $"What it finished is stored, and 'geomfpop resume {job.Id}' goes on from there."));
        return ExitCode.Failed;
    }

    public IReadOnlyList<FoundInput> Find(IReadOnlyList<string> inputs, string? baseFolder, CancellationToken token) =>
        new InputUpload(store, token).Find(inputs, Console.OpenStandardInput, baseFolder);

    /// <summary>Submits a job, waits for it, and gives its results to a sink.</summary>
    /// <returns>An <see cref="ExitCode"/>.</returns>
    public async Task<int> RunAsync(IReadOnlyList<string> inputs, string? baseFolder, Analysis analysis, ResultSink sink,
        CancellationToken token) =>
        await FinishAsync(await SubmitAsync(Find(inputs, baseFolder, token), analysis, token), sink, token);

    /// <summary>Starts the job, or goes on with the same one if that was cut short.</summary>
    public async Task<JobRecord> SubmitAsync(IReadOnlyList<FoundInput> inputs, Analysis analysis, CancellationToken token) =>
        await SubmitAsync(JobRecord.Draft(analysis, Upload(inputs, Host.Ready, token), DateTimeOffset.UtcNow), token);

    /// <summary>The same, for a job whose inputs are stored, or that has none.</summary>
    public async Task<JobRecord> SubmitAsync(JobRecord draft, CancellationToken token)
    {
        await ReachAsync(token);
        (JobRecord job, bool isNew) = await jobs.SubmitAsync(draft, cluster, token);
        if (!isNew)
            StandardError.WriteLine($"note: job {job.Id} is the same and has not finished, so it goes on.");
        await Host.StartAsync(job, token);
        return job;
    }

    /// <summary>Starts a stored job again, unless this cluster is running it already.</summary>
    /// <exception cref="UsageException">It is running somewhere else.</exception>
    public async Task ResumeAsync(JobRecord job, CancellationToken token)
    {
        await ReachAsync(token);
        if (await jobs.ResumeAsync(job.Id, cluster, token) is { } elsewhere)
        {
            throw new UsageException($"job {job.Id} is {elsewhere.StateName} {JobReport.Place(elsewhere)}. " +
                $"Run 'geomfpop results {job.Id} --wait', or cancel it first.");
        }

        await Host.StartAsync(job, token);
    }

    /// <summary>Waits for a job that has been started, and gives its results to a sink.</summary>
    /// <returns>An <see cref="ExitCode"/>.</returns>
    public async Task<int> FinishAsync(JobRecord job, ResultSink sink, CancellationToken token)
    {
        JobStatus status = await WaitAsync(job, token);
        return await Blocking.OnOwnThread(() => Write(store, job, status, sink, token));
    }

    /// <summary>Waits for a job that has been started, and shows its progress.</summary>
    public async Task<JobStatus> WaitAsync(JobRecord job, CancellationToken token)
    {
        JobStatus status;
        try
        {
            using var progress = new JobProgress();
            status = await Host.WaitAsync(job.Id, progress.Report, token);
        }
        catch (Exception error) when (error is OperationCanceledException or StoreException)
        {
            StandardError.WriteLine(cluster is null
                ? $"note: what job {job.Id} finished is stored. " +
                $"The same command, or 'geomfpop resume {job.Id}', goes on from there."
                : $"note: job {job.Id} goes on in cluster '{cluster}'. " +
                $"Fetch it with 'geomfpop results {job.Id} --wait', or cancel it.");
            throw;
        }

        if (status.IsComplete)
            StandardError.WriteLine($"job {job.Id}: {status.StateName}, {JobReport.Units(status)}");
        return status;
    }

    public ValueTask DisposeAsync() => host?.DisposeAsync() ?? ValueTask.CompletedTask;

    /// <summary>A cluster that cannot be reached must leave no job behind. A silo in this process is sure to come.</summary>
    private Task ReachAsync(CancellationToken token) => cluster is null ? Task.CompletedTask : Host.Ready.WaitAsync(token);

    private IReadOnlyList<JobInput> Upload(IReadOnlyList<FoundInput> inputs, Task ready, CancellationToken token)
    {
        using var progress = new ProgressDisplay("inputs stored");
        return new InputUpload(store, token)
        {
            Threads = store is FolderStore ? Math.Clamp(limits.Threads - 1, 1, 8) : 16,
            Progress = (done, total) =>
            {
                // There is no point in uploading for a cluster that has refused.
                if (ready.IsFaulted)
                    ready.Await();
                progress.Report(done, total);
            },
        }.Upload(inputs);
    }
}
