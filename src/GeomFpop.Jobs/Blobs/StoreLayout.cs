using System.Security.Cryptography;
using System.Text;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Blobs;

/// <summary>Names every blob in a store. A name holds only hashes, numbers and checked names, never a user's text.</summary>
internal static class StoreLayout
{
    public const string Jobs = "jobs/";
    public const string Inputs = "inputs/";
    public const string Imports = "imports/";
    public const string Schedules = "schedules/";

    /// <summary>The folder of every <see cref="StoreMark"/>.</summary>
    public const string Marks = "marks/";

    /// <summary>The folder of the <see cref="InputIndex"/>.</summary>
    public const string Uses = "uses/";

    /// <summary>The folder of the lists of inputs that a deletion could not free, because an upload was under way.</summary>
    public const string Leftovers = "leftovers/";

    /// <summary>The folder of one empty blob, named after the latest job.</summary>
    public const string Newest = "newest/";

    public const string Runs = "runs/";
    public const string Sources = "sources/";

    private const string Clusters = "clusters/";
    private const int KeyBytes = 16;
    private const int MaxNameLength = 40;

    /// <summary>The blobs that a folder flushes to disk, since they cannot be computed again.</summary>
    public static IReadOnlyList<string> Flushed { get; } = [Jobs, Schedules];

    /// <summary>The folders that the program keeps for itself. Users may keep files in any other.</summary>
    public static IReadOnlyList<string> OwnFolders { get; } =
        [Jobs, Inputs, Imports, Schedules, Marks, Uses, Leftovers, Newest, Runs, Sources, Clusters, ".scratch/"];

    public static string Job(string id) => Jobs + JobId.Check(id);

    /// <summary>The folder of all that belongs to one job alone, apart from its record.</summary>
    public static string Run(string id) => $"{Runs}{JobId.Check(id)}/";

    /// <summary>The status with which the job was first queued.</summary>
    public static string FirstRun(string id) => Run(id) + "queued";

    /// <summary>The status with which the job was queued again after a run. A run is named by its start time.</summary>
    public static string RunAfter(JobStatus run) => $"{Run(run.Id)}after-{run.Started.UtcTicks}";

    public static string Progress(JobStatus run) => $"{Run(run.Id)}progress-{run.Started.UtcTicks}";

    public static string End(JobStatus run) => $"{Run(run.Id)}end-{run.Started.UtcTicks}";

    /// <summary>Says why a scheduled job's outputs were not written.</summary>
    public static string Undelivered(string id) => Run(id) + "undelivered";

    public static string Ledgers(string id) => Run(id) + "ledgers/";

    public static string Plan(string id, int part) => $"{Run(id)}plan-{part}";

    /// <summary>A block that no other job may use, because a piece of a range was passed over in it.</summary>
    public static string PrivateResult(string id, int source, string block) =>
        $"{PrivateResults(id)}{source}-{CheckHash(block)}";

    public static string PrivateResults(string id) => Run(id) + "result-";

    public static string Trial(string id, int index) => $"{Run(id)}trial-{index}";

    public static string Input(string hash) => Inputs + CheckHash(hash);

    /// <summary>Remembers the content hash of one version of a user's blob.</summary>
    public static string Import(string key) => Imports + CheckHash(key);

    /// <summary>The folder of all that has been computed from one source.</summary>
    public static string Source(string source) => $"{Sources}{CheckHash(source)}/";

    public static string SourceSummary(string source) => Source(source) + "catalogue";

    public static string Pack(string source, int pack) => $"{Source(source)}pack-{pack}";

    public static string Results(string source) => Source(source) + "result-";

    public static string Results(string source, string solveKeyHash) => $"{Results(source)}{CheckHash(solveKeyHash)}-";

    public static string Result(string source, string solveKeyHash, string block) =>
        Results(source, solveKeyHash) + CheckHash(block);

    public static string Queue(string cluster) => ClusterFolder(cluster) + "queue/";

    public static string QueuedJob(string cluster, string id) => Queue(cluster) + JobId.Check(id);

    /// <summary>The folder of a cluster's membership and heartbeats.</summary>
    public static string Members(string cluster) => ClusterFolder(cluster) + "members/";

    /// <summary>A new name for the blob with which a silo finds out whether it can use the store.</summary>
    public static string NewProbe(string cluster) => $"{ClusterFolder(cluster)}probe-{Guid.NewGuid():N}";

    /// <summary>The folder of all that belongs to one schedule.</summary>
    public static string ScheduleFolder(string name) => $"{Schedules}{CheckName(name, "schedule")}/";

    public static string Schedule(string name) => ScheduleFolder(name) + "definition";

    public static string ScheduleRuns(string name) => ScheduleFolder(name) + "runs";

    /// <summary>The next request for a run out of turn. It is named after the last request that was answered.</summary>
    public static string ScheduleRequest(string name, string? answered) =>
        ScheduleFolder(name) + (answered is null ? "request" : $"request-after-{JobId.Check(answered)}");

    /// <summary>Hashes some texts to 128 bits of SHA-256. Each is preceded by its length, so that none run together.</summary>
    public static string Key(params IEnumerable<string> fields)
    {
        var text = new StringBuilder();
        foreach (string field in fields)
            text.Append(field.Length).Append(':').Append(field);
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())).AsSpan(0, KeyBytes));
    }

    /// <summary>Whether a text is a <see cref="Key"/> or a whole SHA-256, in hexadecimal.</summary>
    public static bool IsHash(string? text) => text?.Length is 32 or 64 && text.All(char.IsAsciiHexDigitLower);

    /// <summary>Whether a text can name a cluster or a schedule.</summary>
    public static bool IsName(string text) => BlobName.IsSimple(text.Replace('_', '-'), MaxNameLength);

    public static string CheckName(string name, string kind) =>
        IsName(name)
            ? name
            : throw new UsageException(
                $"'{name}' cannot name a {kind}. "
                + $"Use up to {MaxNameLength} lower-case letters and digits, with '-' or '_' between words.");

    private static string ClusterFolder(string cluster) => $"{Clusters}{CheckName(cluster, "cluster")}/";

    private static string CheckHash(string text) =>
        IsHash(text) ? text : throw new StoreException("a record names a blob by what is not a hash.");
}
