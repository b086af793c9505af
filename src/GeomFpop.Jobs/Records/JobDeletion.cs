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

    /// <returns>The blobs that were removed.</returns>
    /// <exception cref="UsageException">The job is still running.</exception>
    public async Task<IReadOnlyList<BlobEntry>> DeleteAsync(string id)
    {
        if ((await jobs.StatusAsync(id, token)).IsActive)
            throw new UsageException($"job {id} has not ended. Run 'geomfpop cancel {id}' first.");
        List<BlobEntry> unused = await LoadIfSoundAsync(id) is { } job
            ? await FindUnusedAsync(job.Inputs, [.. SourceKeys(job)], id)
            : [];
        unused.AddRange(await store.ListAsync(StoreLayout.Run(id), token));
        await RemoveAsync(unused);

        // Last, so that a deletion which is cut short can be run again.
        unused.AddRange(await store.ListAsync(StoreLayout.Job(id), token));
        await store.DeleteAsync(StoreLayout.Job(id), token);
        return unused;
    }

    /// <summary>Removes those of some inputs that no job or schedule uses.</summary>
    public async Task FreeAsync(IReadOnlyList<JobInput> inputs) =>
        await RemoveAsync(await FindUnusedAsync(inputs, [], leaving: null));

    private static IEnumerable<string> SourceKeys(JobRecord job) =>
        Enumerable.Range(0, job.SourceCount).Select(index => job.SourceAt(index).Key);

    private static IEnumerable<string> InputBlobs(IEnumerable<JobInput> inputs) =>
        inputs.Select(input => input.Hash).OfType<string>().Select(StoreLayout.Input)
            .Concat(inputs.Select(input => input.Import).OfType<string>().Select(StoreLayout.Import));

    private async Task RemoveAsync(List<BlobEntry> blobs) => await blobs.EachAsync(async blob =>
    {
        await store.DeleteAsync(blob.Name, token);
        return blob;
    });

    private async Task<List<BlobEntry>> FindUnusedAsync(IReadOnlyList<JobInput> files, HashSet<string> sources, string? leaving)
    {
        HashSet<string> inputs = [.. InputBlobs(files)], sharedSources = [], keptResults = [];
        foreach (ScheduleRecord schedule in await new ScheduleStore(store).ListAsync(token))
            inputs.ExceptWith(InputBlobs(schedule.Files()));
        foreach (string id in (await jobs.ListAsync(token)).Where(id => id != leaving))
        {
            if (await LoadIfSoundAsync(id) is not { } other)
                continue;
            inputs.ExceptWith(InputBlobs(other.Inputs));
            List<string> shared = [.. SourceKeys(other).Where(sources.Contains)];
            sharedSources.UnionWith(shared);

            // A job that has not finished may yet come to use any result of its sources.
            if (shared.Count > 0 && await jobs.FindStatusAsync(id, token) is { IsComplete: true })
                keptResults.UnionWith(await ResultsOfAsync(other));
            else
                sources.ExceptWith(shared);
        }

        IReadOnlyList<BlobEntry>[] computed = await sources.ToList().EachAsync(source =>
            store.ListAsync(sharedSources.Contains(source) ? StoreLayout.Results(source) : StoreLayout.Source(source), token));
        BlobEntry[] stored = [.. await store.ListAsync(StoreLayout.Inputs, token),
            .. await store.ListAsync(StoreLayout.Imports, token)];
        return [.. computed.SelectMany(blobs => blobs).Where(blob => !keptResults.Contains(blob.Name)),
            .. stored.Where(blob => inputs.Contains(blob.Name))];
    }

    private async Task<IEnumerable<string>> ResultsOfAsync(JobRecord job)
    {
        PartPlan?[] plans = await Enumerable.Range(0, job.Parts.Count).ToList()
            .EachAsync(part => store.LoadOrDiscardAsync<PartPlan>(StoreLayout.Plan(job.Id, part), token));
        return from plan in plans.OfType<PartPlan>()
               from slice in plan.Units.SelectMany(unit => unit.Slices)
               from block in slice.Blocks()
               select StoreLayout.Result(job.SourceAt(slice.Source).Key, job.Model, block);
    }

    /// <summary>A job whose record is damaged can never run again, so it holds on to nothing.</summary>
    private async Task<JobRecord?> LoadIfSoundAsync(string id)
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
