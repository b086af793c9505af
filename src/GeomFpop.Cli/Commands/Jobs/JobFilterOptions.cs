using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline.Options;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Jobs;

/// <summary>The options that choose which jobs <c>status</c> lists.</summary>
internal sealed class JobFilterOptions
{
    private static readonly string[] States = ["queued", "running", "succeeded", "partial", "failed", "cancelled"];

    private readonly Option<string> schedule = TextOption.Create("--schedule", "NAME", "Lists only the runs of a schedule.");
    private readonly Option<string> state = TextOption.Create("--state", "A,B", "Lists only jobs in these states.", States);
    private readonly Option<string> last = TextOption.Create("--last", "N", "Lists only the latest N of those jobs.");

    public void AddTo(Command command) => Array.ForEach([schedule, state, last], command.Add);

    public bool AreGiven(ParseResult parsed) =>
        (parsed.GetValue(schedule) ?? parsed.GetValue(state) ?? parsed.GetValue(last)) is not null;

    /// <summary>Reads the chosen jobs' statuses, oldest first. Jobs that are known to have ended are not read again.</summary>
    public async Task<List<JobStatus>> ReadAsync(
        ParseResult parsed, IStore store, IReadOnlyList<JobStatus> known, CancellationToken token)
    {
        string[] states = parsed.GetValue(state) is { } text
            ? OptionText.List(state.Name, text, item => OptionText.OneOf(state.Name, item, States))
            : States;
        int most = parsed.GetValue(last) is { } count ? OptionText.Whole(last.Name, count, 1) : int.MaxValue;
        var jobs = new JobStore(store);
        IEnumerable<string> latestFirst = parsed.GetValue(schedule) is { } name
            ? await new ScheduleStore(store).ListJobsAsync(name, token)
            : (await jobs.ListAsync(token)).Reverse();
        Dictionary<string, JobStatus> ended = known.Where(status => !status.IsActive).ToDictionary(status => status.Id);
        List<JobStatus> chosen = [];
        foreach (string[] ids in latestFirst.Chunk(Math.Min(most, 256)).TakeWhile(_ => chosen.Count < most))
        {
            // A job that was deleted since the listing has no status.
            JobStatus?[] found =
                await ids.EachAsync(async id => ended.GetValueOrDefault(id) ?? await ReadAsync(store, id, token));
            chosen.AddRange(found.OfType<JobStatus>().Where(status => states.Contains(status.StateName)));
        }

        return [.. chosen.Take(most).Reverse()];
    }

    private static async Task<JobStatus?> ReadAsync(IStore store, string id, CancellationToken token)
    {
        JobStatus? status = await new JobStore(store).FindStatusAsync(id, token);
        try
        {
            return status is { Summary: null } && await store.LoadAsync<JobRecord>(StoreLayout.Job(id), token) is { } job
                ? status with { Summary = JobSummary.Of(job) }
                : status;
        }
        catch (DamagedBlobException)
        {
            return status;
        }
    }
}
