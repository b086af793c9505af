using GeomFpop.Cluster;
using GeomFpop.Cluster.Security;
using GeomFpop.Formats;
using GeomFpop.Formats.Output;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Inputs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Running;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Storage;

namespace GeomFpop.Client;

/// <summary>Submits jobs to a cluster of <c>geomfpop silo</c> processes, and fetches their results. It is thread-safe.</summary>
/// <remarks>
/// Only <see cref="SubmitAsync"/> needs a silo; the rest needs just the store. A cancellation token ends the call and leaves
/// the job running. Where a method takes a job, that is an id, the start of one, or <c>latest</c>. Every method throws
/// <see cref="JobException"/> for a wrong request, and for a store or a cluster that fails.
/// </remarks>
public sealed class JobClient
{
    private static readonly TimeSpan StoreRetryTimeout = TimeSpan.FromMinutes(1);

    /// <summary>How long a coordinator is given to confirm that a cancelled job has stopped.</summary>
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(2);

    private readonly IStore store;
    private readonly JobStore jobs;
    private readonly string cluster;
    private readonly MutualTls? tls;

    /// <summary>Names a cluster. Nothing is contacted yet, and no GEOMFPOP_ variable stands in for an argument.</summary>
    /// <param name="store">The silos' <c>--store</c>: a folder, s3://BUCKET/PREFIX, or an Azure Storage account.</param>
    /// <param name="cluster">The silos' <c>--cluster</c>.</param>
    /// <param name="certificate">For mutual TLS: a PEM file with a certificate and its key, or a PKCS #12 file.</param>
    /// <param name="authority">For mutual TLS: the PEM file of the authority that issued the silos' certificates.</param>
    /// <param name="key">The certificate's PEM key, if it has a file of its own.</param>
    public JobClient(string store, string cluster, string? certificate = null, string? authority = null, string? key = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(store);
        ArgumentNullException.ThrowIfNull(cluster);
        try
        {
            this.cluster = StoreLayout.CheckName(cluster, "cluster");
            tls = (certificate, authority, key) switch
            {
                (null, null, null) => null,
                (not null, not null, _) => MutualTls.Load(certificate, key, authority),
                _ => throw new JobException("mutual TLS needs both a certificate and an authority."),
            };
            this.store = StoreAddress.Open(store, StoreRetryTimeout, StoreLayout.Flushed);
            jobs = new JobStore(this.store);
        }
        catch (Exception error) when (HasMessageForUsers(error))
        {
            throw new JobException(error.Message);
        }
    }

    /// <summary>Uploads what the store lacks and starts a job, or goes on with the same one if that has not finished.</summary>
    /// <param name="inputs">Files, folders, globs and <c>blob://container/prefix</c>.</param>
    /// <param name="options">Those of <c>geomfpop submit</c> that read and solve, as in <c>["--penalty", "2bic"]</c>.</param>
    /// <param name="cancellationToken">Ends the call.</param>
    /// <returns>The job's id.</returns>
    public Task<string> SubmitAsync(
        IEnumerable<string> inputs, IEnumerable<string>? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        string[] names = [.. inputs];
        string[] arguments = [.. options ?? []];
        return Run(async () =>
        {
            if (names.Length == 0 || Array.Exists(names, name => string.IsNullOrEmpty(name) || name == "-"))
                throw new JobException("give at least one input, each a file, a folder, a glob or a blob prefix.");
            Analysis analysis = JobArguments.Parse(arguments);

            // Each call connects anew, to find silos that have moved. Nothing is stored until the cluster has been reached.
            await using var silos = new ClusterClient(store, cluster, tls);
            await silos.Ready.WaitAsync(cancellationToken);
            using StoreMark uploading = await StoreMark.BeginUploadAsync(store, cancellationToken);
            JobRecord draft = await Blocking.OnOwnThread(() => UploadAndDraft(names, analysis, cancellationToken));
            (JobRecord job, _) = await jobs.SubmitAsync(draft, cluster, cancellationToken);
            await silos.StartAsync(job, cancellationToken);
            return job.Id;
        });
    }

    /// <summary>Tells where a job stands.</summary>
    public Task<JobInfo> GetAsync(string job, CancellationToken cancellationToken = default) =>
        RunOnJob(job, async id => new JobInfo(await jobs.StatusAsync(id, cancellationToken)), cancellationToken);

    /// <summary>Waits for a job's end, whatever that is.</summary>
    public Task<JobInfo> WaitAsync(string job, CancellationToken cancellationToken = default) => RunOnJob(
        job, async id => new JobInfo(await jobs.WaitAsync(id, _ => { }, outage: null, cancellationToken)), cancellationToken);

    /// <summary>Stops a job, unless it has ended. Its finished units stay.</summary>
    public Task<JobInfo> CancelAsync(string job, CancellationToken cancellationToken = default) =>
        RunOnJob(job, async id => new JobInfo(await jobs.CancelAsync(id, StopTimeout, cancellationToken)), cancellationToken);

    /// <summary>Writes the segments of a job that succeeded, wholly or in part, as <c>geomfpop results</c> does.</summary>
    /// <param name="job">The job.</param>
    /// <param name="path">A .tsv, .csv, .jsonl, .seg, .bed or .parquet file, which appears whole or not at all.</param>
    /// <param name="cancellationToken">Ends the call.</param>
    /// <returns>The notes, warnings and errors that the command would print.</returns>
    public Task<IReadOnlyList<string>> SaveResultsAsync(string job, string path, CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        return RunOnJob<IReadOnlyList<string>>(job, async id =>
        {
            JobRecord record = await jobs.LoadAsync(id, cancellationToken);
            JobStatus status = await jobs.StatusAsync(id, cancellationToken);
            if (!status.IsComplete)
                throw new JobException($"job {id} has no results: its state is {status.StateName}. {status.Problem}".TrimEnd());
            return await Blocking.OnOwnThread(() => Save(record, status, path, cancellationToken));
        }, cancellationToken);
    }

    private static bool HasMessageForUsers(Exception error) =>
        error is UsageException or StoreException or ClusterException or InputException or OutputException;

    /// <summary>
    /// Does the work on the thread pool, so that no await returns to the caller's synchronisation context, and turns its errors
    /// into <see cref="JobException"/>.
    /// </summary>
    private static Task<T> Run<T>(Func<Task<T>> work) => Task.Run(async () =>
    {
        try
        {
            return await work();
        }
        catch (Exception error) when (HasMessageForUsers(error))
        {
            throw new JobException(error.Message);
        }
    });

    /// <summary>Finds the whole id of the job that the caller means, and does the work with that.</summary>
    private Task<T> RunOnJob<T>(string job, Func<string, Task<T>> work, CancellationToken token)
    {
        ArgumentNullException.ThrowIfNull(job);
        return Run(async () => await work(await jobs.ResolveAsync(job, token)));
    }

    private JobRecord UploadAndDraft(string[] inputs, Analysis analysis, CancellationToken token)
    {
        var upload = new InputUpload(store, token);
        IReadOnlyList<FoundInput> found = upload.Find(inputs, () => Stream.Null, baseFolder: null);
        return JobRecord.Draft(analysis, upload.Upload(found), DateTimeOffset.UtcNow);
    }

    private List<string> Save(JobRecord job, JobStatus status, string path, CancellationToken token)
    {
        OutputFormat format = OutputFormats.OfFile(path) ?? throw new JobException(
            $"{UserText.Quote(path)} names no format. Name a .tsv, .csv, .jsonl, .seg, .bed or .parquet file.");
        OutputSpec.CheckIsNoInput("the file", path, job.Inputs.Select(input => input.Name));
        using var sink = ResultSink.Open(job.ToAnalysis(), new OutputSpec(path, format, View.Segments), Stream.Null);
        List<string> messages = [];
        int exitCode = new JobResults(store, job, status, messages.Add, token).WriteTo(sink);
        if (exitCode is not (ExitCode.Done or ExitCode.Partial))
            throw new JobException($"job {job.Id} has no results. {string.Join('\n', messages)}");
        return messages;
    }
}
