using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Planning;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Records;

/// <summary>Removes jobs, and every input and result that no other job or schedule uses.</summary>
internal sealed class JobDeletion(IStore store, CancellationToken token)
{
    private readonly JobStore jobs = new(store);

    /// <summary>Whether to find what would be removed, and remove nothing.</summary>
    public bool DryRun { get; init; }

    /// <summary>Whether inputs were left for the next deletion to free, because an upload was under way.</summary>
    public bool HasLeftInputs { get; private set; }

    /// <returns>The blobs that were removed.</returns>
    /// <exception cref="UsageException">The job is still running.</exception>
    public async Task<IReadOnlyList<BlobEntry>> DeleteAsync(string id)
    {
        if ((await jobs.StatusAsync(id, token)).IsActive)
            throw new UsageException($"job {id} has not ended. Run 'geomfpop cancel {id}' first.");
        return await DeleteAsync([id]);
    }

    /// <summary>Removes jobs that have ended.</summary>
    public Task<IReadOnlyList<BlobEntry>> DeleteAsync(IReadOnlyList<string> ids) => RemoveAsync(ids, [], sweeps: false);

    /// <summary>Removes jobs that have ended, and whatever else belongs to no job, as an aborted upload's inputs do.</summary>
    public Task<IReadOnlyList<BlobEntry>> PruneAsync(IReadOnlyList<string> ids) => RemoveAsync(ids, [], sweeps: true);

    /// <summary>Removes those of some inputs that no job or schedule uses.</summary>
    public Task FreeAsync(IReadOnlyList<JobInput> inputs) => RemoveAsync([], inputs, sweeps: false);

    private static IEnumerable<string> SourceKeys(JobRecord job) =>
        Enumerable.Range(0, job.SourceCount).Select(index => job.SourceAt(index).Key);

    private static IEnumerable<string> InputBlobs(IEnumerable<JobInput> inputs) =>
        inputs.Select(input => input.Hash).OfType<string>().Select(StoreLayout.Input)
            .Concat(inputs.Select(input => input.Import).OfType<string>().Select(StoreLayout.Import));

    /// <summary>The hash, key or id that follows the folder in a blob's name.</summary>
    private static string OwnerOf(BlobEntry blob) => blob.Name.Split('/', '_')[1];

    private async Task<IReadOnlyList<BlobEntry>> RemoveAsync(
        IReadOnlyList<string> ids, IReadOnlyList<JobInput> given, bool sweeps)
    {
        using StoreMark deleting = await StoreMark.BeginDeletionAsync(store, token);
        HashSet<JobInput> inputs = [.. given];
        HashSet<string> sources = [];
        foreach (string id in ids)
        {
            if (await LoadIfIntactAsync(id) is not { } job)
                continue;
            inputs.UnionWith(job.Inputs);
            sources.UnionWith(SourceKeys(job));
        }

        List<BlobEntry> leftovers = await ListAsync(StoreLayout.Leftovers);
        foreach (BlobEntry list in leftovers)
            inputs.UnionWith(await store.LoadOrDiscardAsync<JobInput[]>(list.Name, token) ?? []);

        HashSet<string> others = [.. (await jobs.ListAsync(token)).Except(ids)];

        // Users may keep files of their own in these folders, so a sweep takes only what is named as the program names things.
        List<BlobEntry> inputBlobs = (await ListAsync(StoreLayout.Inputs, StoreLayout.Imports))
            .FindAll(blob => StoreLayout.IsHash(blob.Name.Split('/', 2)[1]));
        if (sweeps)
            sources.UnionWith((await ListAsync(StoreLayout.Sources)).Select(OwnerOf).Where(StoreLayout.IsHash));
        HashSet<string> unusedInputs = sweeps ? [.. inputBlobs.Select(blob => blob.Name)] : [.. InputBlobs(inputs)];
        IEnumerable<string> hashes = inputs.Select(input => input.Hash).OfType<string>();
        List<BlobEntry> unused = await FindUnusedAsync(
            unusedInputs, sources, sweeps ? others : await InputIndex.FindPossibleUsersAsync(store, others, hashes, token));

        HasLeftInputs = deleting.MetUpload && unusedInputs.Count > 0;
        if (!HasLeftInputs)
            unused.AddRange(inputBlobs.Where(blob => unusedInputs.Contains(blob.Name)));
        else if (!DryRun && inputs.Count > 0)
            await store.SaveAsync($"{StoreLayout.Leftovers}{Guid.NewGuid():N}", inputs.ToArray(), token);

        // A job that is being added has blobs before it has a record, and its upload's mark stands meanwhile.
        IEnumerable<string> prefixes = sweeps && !deleting.MetUpload
            ? [StoreLayout.Runs, StoreLayout.Uses]
            : ids.SelectMany(id => (string[])[StoreLayout.Run(id), InputIndex.PrefixOf(id)]);
        unused.AddRange((await ListAsync([.. prefixes]))
            .Where(blob => JobId.IsValid(OwnerOf(blob)) && !others.Contains(OwnerOf(blob))));
        unused.AddRange((await ListAsync(StoreLayout.Newest)).Where(blob => ids.Contains(OwnerOf(blob))));

        // The records go last, so that a deletion which is cut short can be run again.
        List<BlobEntry> records = [.. leftovers, .. await ListAsync([.. ids.Select(StoreLayout.Job)])];
        await DeleteBlobsAsync(unused);
        await DeleteBlobsAsync(records);
        return [.. unused, .. records];
    }

    private async Task<List<BlobEntry>> ListAsync(params string[] prefixes) =>
        [.. (await prefixes.EachAsync(prefix => store.ListAsync(prefix, token))).SelectMany(blobs => blobs)];

    private Task<BlobEntry[]> DeleteBlobsAsync(List<BlobEntry> blobs) => blobs.EachAsync(async blob =>
    {
        if (!DryRun)
            await store.DeleteAsync(blob.Name, token);
        return blob;
    });

    /// <summary>
    /// Takes whatever a schedule or one of some other jobs uses out of a set of inputs' blobs, and lists the unused blobs of some
    /// sources.
    /// </summary>
    private async Task<List<BlobEntry>> FindUnusedAsync(
        HashSet<string> inputs, HashSet<string> sources, IEnumerable<string> others)
    {
        HashSet<string> sharedSources = [];
        HashSet<string> usedResults = [];
        foreach (ScheduleRecord schedule in await new ScheduleStore(store).ListAsync(token))
            inputs.ExceptWith(InputBlobs(schedule.Files()));
        foreach (string id in others)
        {
            if (await LoadIfIntactAsync(id) is not { } other)
                continue;
            inputs.ExceptWith(InputBlobs(other.Inputs));
            List<string> shared = [.. SourceKeys(other).Where(sources.Contains)];
            sharedSources.UnionWith(shared);

            // A job that has not finished may yet come to use any result of its sources.
            bool isComplete = shared.Count > 0 && await jobs.FindStatusAsync(id, token) is { IsComplete: true };
            if (isComplete && await ResultsOfAsync(other) is { } used)
                usedResults.UnionWith(used);
            else
                sources.ExceptWith(shared);
        }

        // A source that another job shares keeps its summary and its packs.
        string[] prefixes =
            [.. sources.Select(key => sharedSources.Contains(key) ? StoreLayout.Results(key) : StoreLayout.Source(key))];
        return (await ListAsync(prefixes)).FindAll(blob => !usedResults.Contains(blob.Name));
    }

    /// <returns>Null if that cannot be told, because a plan is damaged or gone.</returns>
    private async Task<IEnumerable<string>?> ResultsOfAsync(JobRecord job)
    {
        PartPlan?[] plans = await Enumerable.Range(0, job.Parts.Count).ToList()
            .EachAsync(part => store.LoadOrDiscardAsync<PartPlan>(StoreLayout.Plan(job.Id, part), token));
        return plans.Contains(null)
            ? null
            : from plan in plans
              from block in plan.Blocks()
              from name in block.NamesToTry()
              select StoreLayout.Result(job.SourceAt(block.Source).Key, job.SolveKeyHash, name);
    }

    /// <summary>A job whose record is damaged can never run again, so nothing needs to be kept for it.</summary>
    private async Task<JobRecord?> LoadIfIntactAsync(string id)
    {
        try
        {
            return await store.LoadAsync<JobRecord>(StoreLayout.Job(id), token);
        }
        catch (DamagedBlobException)
        {
            return null;
        }
    }
}
