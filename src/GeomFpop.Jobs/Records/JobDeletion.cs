using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Planning;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Records;

/// <summary>Removes a job, and every input and result that no other job or schedule uses.</summary>
internal sealed class JobDeletion(IStore store, CancellationToken token)
{
    private readonly JobStore jobs = new(store);

    /// <summary>Whether inputs were left for the next deletion to free, because an upload was under way.</summary>
    public bool HasLeftInputs { get; private set; }

    /// <returns>The blobs that were removed.</returns>
    /// <exception cref="UsageException">The job is still running.</exception>
    public async Task<IReadOnlyList<BlobEntry>> DeleteAsync(string id)
    {
        if ((await jobs.StatusAsync(id, token)).IsActive)
            throw new UsageException($"job {id} has not ended. Run 'geomfpop cancel {id}' first.");
        JobRecord? job = await LoadIfIntactAsync(id);
        List<BlobEntry> removed = await FreeAsync(job?.Inputs ?? [], job is null ? [] : [.. SourceKeys(job)], id);

        // The record goes last, so that a deletion which is cut short can be run again.
        foreach (string prefix in (string[])[StoreLayout.Run(id), InputIndex.PrefixOf(id), StoreLayout.Job(id)])
            removed.AddRange(await RemoveAsync(await store.ListAsync(prefix, token)));
        return removed;
    }

    /// <summary>Removes those of some inputs that no job or schedule uses.</summary>
    public Task FreeAsync(IReadOnlyList<JobInput> inputs) => FreeAsync(inputs, [], deletedJob: null);

    private static IEnumerable<string> SourceKeys(JobRecord job) =>
        Enumerable.Range(0, job.SourceCount).Select(index => job.SourceAt(index).Key);

    private static IEnumerable<string> InputBlobs(IEnumerable<JobInput> inputs) =>
        inputs.Select(input => input.Hash).OfType<string>().Select(StoreLayout.Input)
            .Concat(inputs.Select(input => input.Import).OfType<string>().Select(StoreLayout.Import));

    private Task<BlobEntry[]> RemoveAsync(IReadOnlyList<BlobEntry> blobs) => blobs.EachAsync(async blob =>
    {
        await store.DeleteAsync(blob.Name, token);
        return blob;
    });

    /// <summary>Removes what is unused of some inputs and sources, and of the inputs that earlier deletions left.</summary>
    private async Task<List<BlobEntry>> FreeAsync(IReadOnlyList<JobInput> inputs, HashSet<string> sources, string? deletedJob)
    {
        using StoreMark deleting = await StoreMark.BeginDeletionAsync(store, token);
        IReadOnlyList<BlobEntry> lists = await store.ListAsync(StoreLayout.Leftovers, token);
        JobInput[]?[] leftovers = await lists.EachAsync(list => store.LoadOrDiscardAsync<JobInput[]>(list.Name, token));
        inputs = [.. inputs, .. leftovers.SelectMany(list => list ?? [])];
        (List<BlobEntry> unused, List<BlobEntry> unusedInputs) = await FindUnusedAsync(inputs, sources, deletedJob);
        HasLeftInputs = deleting.MetUpload && unusedInputs.Count > 0;
        if (HasLeftInputs)
            await store.SaveAsync($"{StoreLayout.Leftovers}{Guid.NewGuid():N}", inputs.Distinct().ToArray(), token);
        else
            unused.AddRange(unusedInputs);
        await RemoveAsync(unused);
        await RemoveAsync(lists);
        return unused;
    }

    /// <summary>Lists the blobs of some sources and inputs that no schedule and no remaining job uses.</summary>
    private async Task<(List<BlobEntry> OfSources, List<BlobEntry> OfInputs)> FindUnusedAsync(
        IReadOnlyList<JobInput> inputs, HashSet<string> sources, string? deletedJob)
    {
        HashSet<string> unusedInputs = [.. InputBlobs(inputs)];
        HashSet<string> sharedSources = [];
        HashSet<string> usedResults = [];
        foreach (ScheduleRecord schedule in await new ScheduleStore(store).ListAsync(token))
            unusedInputs.ExceptWith(InputBlobs(schedule.Files()));
        IEnumerable<string> others = (await jobs.ListAsync(token)).Where(id => id != deletedJob);
        IEnumerable<string> hashes = inputs.Select(input => input.Hash).OfType<string>();
        foreach (string id in await InputIndex.FindPossibleUsersAsync(store, others, hashes, token))
        {
            if (await LoadIfIntactAsync(id) is not { } other)
                continue;
            unusedInputs.ExceptWith(InputBlobs(other.Inputs));
            List<string> shared = [.. SourceKeys(other).Where(sources.Contains)];
            sharedSources.UnionWith(shared);

            // A job that has not finished may yet come to use any result of its sources.
            if (shared.Count > 0 && await jobs.FindStatusAsync(id, token) is { IsComplete: true })
                usedResults.UnionWith(await ResultsOfAsync(other));
            else
                sources.ExceptWith(shared);
        }

        // A source that another job shares keeps its summary and its packs.
        IReadOnlyList<BlobEntry>[] blobsOfSources = await sources.ToList().EachAsync(source =>
            store.ListAsync(sharedSources.Contains(source) ? StoreLayout.Results(source) : StoreLayout.Source(source), token));
        BlobEntry[] allInputs =
            [.. await store.ListAsync(StoreLayout.Inputs, token), .. await store.ListAsync(StoreLayout.Imports, token)];
        return (
            [.. blobsOfSources.SelectMany(blobs => blobs).Where(blob => !usedResults.Contains(blob.Name))],
            [.. allInputs.Where(blob => unusedInputs.Contains(blob.Name))]);
    }

    private async Task<IEnumerable<string>> ResultsOfAsync(JobRecord job)
    {
        PartPlan?[] plans = await Enumerable.Range(0, job.Parts.Count).ToList()
            .EachAsync(part => store.LoadOrDiscardAsync<PartPlan>(StoreLayout.Plan(job.Id, part), token));
        return from plan in plans.OfType<PartPlan>()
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
