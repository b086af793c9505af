using GeomFpop.Jobs.Blobs;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Records;

/// <summary>
/// Finds the latest job without listing all. Each new job leaves an empty blob of its id, and removes those of earlier ids. So
/// whatever the order of the writers, the greatest name that is left is the latest job's.
/// </summary>
internal static class NewestJob
{
    public static async Task NoteAsync(IStore store, string id, CancellationToken token)
    {
        // Without a note there may be a later job, from an earlier format or from before a deletion.
        List<string> ids = [id, .. await ListAsync(store, token)];
        string latest = (ids.Count > 1 ? ids : [id, .. await new JobStore(store).ListAsync(token)]).Max(StringComparer.Ordinal)!;
        await store.CreateAsync(StoreLayout.Newest + latest, _ => { }, token);
        foreach (string earlier in ids.Skip(1).Where(other => other != latest))
            await store.DeleteAsync(StoreLayout.Newest + earlier, token);
    }

    /// <returns>Null if no existing job is noted, which does not mean that there is none.</returns>
    public static async Task<string?> FindAsync(IStore store, CancellationToken token) =>
        await ListAsync(store, token) is [.., string id] && await store.ExistsAsync(StoreLayout.Job(id), token) ? id : null;

    private static async Task<List<string>> ListAsync(IStore store, CancellationToken token) =>
        [.. (await store.ListAsync(StoreLayout.Newest, token)).Select(blob => blob.Name[StoreLayout.Newest.Length..])
            .Where(JobId.IsValid)];
}
