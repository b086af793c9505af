using GeomFpop.Cli.Terminal;
using GeomFpop.Cluster;
using GeomFpop.Cluster.Backends;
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
/// Takes one command's jobs through their steps: uploading the inputs, starting, waiting, and writing the results.
/// </summary>
internal sealed class JobSession(IStore store, LocalLimits limits, string? cluster, MutualTls? tls) : IAsyncDisposable
{
    private readonly JobStore jobs = new(store);
    private JobHost? host;

    public IStore Store => store;

    public LocalLimits Limits => limits;

    /// <summary>The cluster's name, or null if jobs run in this process.</summary>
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
        return await jobs.WaitAsync(job, progress.Report, progress.ReportOutage, token);
    }

    /// <summary>Writes the results of a job that has ended, or says why there are none. Pictures are drawn either way.</summary>
    /// <returns>An <see cref="ExitCode"/>.</returns>
    public static int WriteResults(IStore store, JobRecord job, JobStatus status, ResultSink sink, CancellationToken token)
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
        if (status.IsActive)
        {
            StandardError.WriteLine(
                $"error: job {job.Id} is {status.StateName}, with {JobReport.Units(status)}. Add --wait to wait for it.");
        }
        else
        {
            string outcome = status.Problem is null ? "was cancelled." : $"failed: {status.Problem}";
            StandardError.WriteLine($"error: job {job.Id} {outcome} " +
                $"What it finished is stored, and 'geomfpop resume {job.Id}' goes on from there.");
        }

        return ExitCode.Failed;
    }

    public IReadOnlyList<FoundInput> FindInputs(IReadOnlyList<string> inputs, string? baseFolder, CancellationToken token) =>
        new InputUpload(store, token).Find(inputs, Console.OpenStandardInput, baseFolder);

    /// <summary>Submits a job, waits for it, and gives its results to a sink.</summary>
    /// <returns>An <see cref="ExitCode"/>.</returns>
    public async Task<int> RunAsync(IReadOnlyList<string> inputs, string? baseFolder, Analysis analysis, ResultSink sink,
        CancellationToken token)
    {
        JobRecord job = await SubmitAsync(FindInputs(inputs, baseFolder, token), analysis, token);
        return await FinishAsync(job, sink, token);
    }

    /// <summary>Uploads the inputs and starts the job, or goes on with the same one if that was cut short.</summary>
    public async Task<JobRecord> SubmitAsync(IReadOnlyList<FoundInput> inputs, Analysis analysis, CancellationToken token)
    {
        Task hostReady = Host.Ready;
        using StoreMark uploading = await StoreMark.BeginUploadAsync(store, token);
        IReadOnlyList<JobInput> stored = Upload(inputs, hostReady, token);
        return await StartAsync(JobRecord.Draft(analysis, stored, DateTimeOffset.UtcNow), token);
    }

    /// <summary>Starts a job whose inputs are stored already, or goes on with the same one if that was cut short.</summary>
    public async Task<JobRecord> SubmitAsync(JobRecord draft, CancellationToken token)
    {
        using StoreMark adding = await StoreMark.BeginUploadAsync(store, token);
        return await StartAsync(draft, token);
    }

    /// <summary>Starts a stored job again, unless this cluster is running it already.</summary>
    /// <exception cref="UsageException">It is running somewhere else.</exception>
    public async Task ResumeAsync(JobRecord job, CancellationToken token)
    {
        await RequireClusterAsync(token);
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
        return await Blocking.OnOwnThread(() => WriteResults(store, job, status, sink, token));
    }

    /// <summary>Waits for a job that has been started, and shows its progress.</summary>
    public async Task<JobStatus> WaitAsync(JobRecord job, CancellationToken token)
    {
        JobStatus status;
        try
        {
            using var progress = new JobProgress();
            status = await Host.WaitAsync(job.Id, progress.Report, progress.ReportOutage, token);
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

    /// <summary>
    /// Waits for the connection, so that no job is stored for a cluster that cannot be reached. An embedded silo is not waited
    /// for, since it is sure to start.
    /// </summary>
    private Task RequireClusterAsync(CancellationToken token) =>
        cluster is null ? Task.CompletedTask : Host.Ready.WaitAsync(token);

    private async Task<JobRecord> StartAsync(JobRecord draft, CancellationToken token)
    {
        await RequireClusterAsync(token);
        (JobRecord job, bool isNew) = await jobs.SubmitAsync(draft, cluster, token);
        if (!isNew)
            StandardError.WriteLine($"note: job {job.Id} is the same and has not finished, so it goes on.");
        await Host.StartAsync(job, token);
        return job;
    }

    private IReadOnlyList<JobInput> Upload(IReadOnlyList<FoundInput> inputs, Task hostReady, CancellationToken token)
    {
        using var progress = new ProgressDisplay("inputs stored");
        return new InputUpload(store, token)
        {
            Threads = ClusterBackend.For(store).UploadThreads(limits.Threads),
            Progress = (done, total) =>
            {
                // If connecting has failed, its exception is thrown here and ends the upload.
                if (hostReady.IsFaulted)
                    hostReady.Await();
                progress.Report(done, total);
            },
        }.Upload(inputs);
    }
}
