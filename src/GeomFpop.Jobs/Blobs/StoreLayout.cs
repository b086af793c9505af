using System.Security.Cryptography;
using System.Text;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Blobs;

/// <summary>The name of everything in a store. Only hashes, numbers and checked names go into one, never a user's text.</summary>
internal static class StoreLayout
{
    public const string Jobs = "jobs/";
    public const string Inputs = "inputs/";
    public const string Imports = "imports/";
    public const string Schedules = "schedules/";

    public static string Job(string id) => Jobs + JobId.Check(id);

    /// <summary>Holds all that belongs to one job alone, its record aside.</summary>
    public static string Run(string id) => $"runs/{JobId.Check(id)}/";

    /// <summary>The status with which the job was first queued. A run's time names the three blobs below.</summary>
    public static string FirstRun(string id) => Run(id) + "queued";

    /// <summary>The status with which the job was queued again.</summary>
    public static string RunAfter(JobStatus run) => $"{Run(run.Id)}after-{run.Started.UtcTicks}";

    public static string Progress(JobStatus run) => $"{Run(run.Id)}progress-{run.Started.UtcTicks}";

    public static string End(JobStatus run) => $"{Run(run.Id)}end-{run.Started.UtcTicks}";

    public static string Ledger(string id) => Run(id) + "ledger";

    public static string Plan(string id, int part) => $"{Run(id)}plan-{part}";

    public static string Trial(string id, int index) => $"{Run(id)}trial-{index}";

    public static string Input(string hash) => Inputs + CheckHash(hash);

    /// <summary>Remembers the content hash of one version of a user's blob.</summary>
    public static string Import(string key) => Imports + CheckHash(key);

    /// <summary>Holds all that has been computed from one input under one set of reading options.</summary>
    public static string Source(string source) => $"sources/{CheckHash(source)}/";

    public static string Catalogue(string source) => Source(source) + "catalogue";

    public static string Pack(string source, int pack) => $"{Source(source)}pack-{pack}";

    public static string Results(string source) => Source(source) + "result-";

    public static string Results(string source, string model) => $"{Results(source)}{CheckHash(model)}-";

    public static string Result(string source, string model, string block) => Results(source, model) + CheckHash(block);

    public static string Queue(string cluster) => $"clusters/{CheckName(cluster, "cluster")}/queue/";

    /// <summary>Where the one silo of a folder store leaves its address.</summary>
    public static string Gateway(string cluster) => $"clusters/{CheckName(cluster, "cluster")}/gateway";

    /// <summary>Holds all that belongs to one schedule.</summary>
    public static string ScheduleFolder(string name) => $"{Schedules}{CheckName(name, "schedule")}/";

    public static string Schedule(string name) => ScheduleFolder(name) + "definition";

    public static string ScheduleRuns(string name) => ScheduleFolder(name) + "runs";

    /// <summary>The request for a run out of turn that follows the last one to be answered.</summary>
    public static string ScheduleRequest(string name, string? answered) =>
        ScheduleFolder(name) + (answered is null ? "request" : $"request-after-{JobId.Check(answered)}");

    /// <summary>128 bits of the SHA-256 of some texts, each preceded by its length.</summary>
    public static string Key(params IEnumerable<string> parts)
    {
        var text = new StringBuilder();
        foreach (string part in parts)
            text.Append(part.Length).Append(':').Append(part);
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())).AsSpan(0, 16));
    }

    public static bool IsHash(string? text) => text?.Length is 32 or 64 && text.All(char.IsAsciiHexDigitLower);

    public static string CheckName(string name, string kind) =>
        BlobName.IsSimple(name.Replace('_', '-'), 40)
            ? name
            : throw new UsageException(
                $"'{name}' cannot name a {kind}. Use up to 40 lower-case letters and digits, with '-' or '_' between words.");

    private static string CheckHash(string text) =>
        IsHash(text) ? text : throw new StoreException("a record names a blob by what is not a hash.");
}
