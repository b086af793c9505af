using GeomFpop.Jobs.Blobs;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Records;

/// <summary>
/// A blob that says that an upload or a deletion is under way. An upload relies on inputs that no record names yet, and a
/// deletion would take those for unused. Each places its mark first and then looks for the other's, so one always sees the other.
/// </summary>
internal sealed class StoreMark : IDisposable
{
    private const string Upload = "upload-";
    private const string Deletion = "deletion-";

    private static readonly TimeSpan RenewPeriod = TimeSpan.FromSeconds(10);

    /// <summary>A mark that has not been renewed for this long was left by a killed process.</summary>
    private static readonly TimeSpan AbandonedAge = TimeSpan.FromSeconds(90);

    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan RemoveTimeout = TimeSpan.FromSeconds(2);

    private readonly IStore store;
    private readonly string name;
    private readonly CancellationTokenSource ended = new();
    private Task renewing = Task.CompletedTask;

    private StoreMark(IStore store, string kind)
    {
        this.store = store;
        name = $"{StoreLayout.Marks}{kind}{Guid.NewGuid():N}";
    }

    /// <summary>Whether this marks a deletion that met an upload, and so must leave every input in place.</summary>
    public bool MetUpload { get; private set; }

    /// <summary>Marks an upload, and waits for any deletion that began before it.</summary>
    public static Task<StoreMark> BeginUploadAsync(IStore store, CancellationToken token) =>
        new StoreMark(store, Upload).PlaceAsync(async mark =>
        {
            while (await mark.FindsAsync(Deletion, token))
                await Task.Delay(PollPeriod, token);
        }, token);

    public static Task<StoreMark> BeginDeletionAsync(IStore store, CancellationToken token) =>
        new StoreMark(store, Deletion).PlaceAsync(async mark => mark.MetUpload = await mark.FindsAsync(Upload, token), token);

    /// <summary>Removes the mark. One that cannot be removed soon is left to grow old.</summary>
    public void Dispose()
    {
        ended.Cancel();
        Task.WaitAny([Task.Run(RemoveAsync)], RemoveTimeout);
        ended.Dispose();

        async Task RemoveAsync()
        {
            await renewing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await store.DeleteAsync(name, CancellationToken.None);
        }
    }

    private async Task<StoreMark> PlaceAsync(Func<StoreMark, Task> look, CancellationToken token)
    {
        await WriteAsync(token);
        renewing = RenewAsync(ended.Token);
        try
        {
            await look(this);
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private async Task WriteAsync(CancellationToken token)
    {
        try
        {
            await store.SaveAsync(name, JobOwner.Current, token);
        }
        catch (StoreUnavailableException) when (name.StartsWith(StoreLayout.Marks + Deletion, StringComparison.Ordinal))
        {
            // Users delete jobs because the disk is full, and a full disk still takes an empty file.
            await store.ReplaceAsync(name, _ => { }, token);
        }
    }

    private async Task RenewAsync(CancellationToken token)
    {
        while (true)
        {
            await Task.Delay(RenewPeriod, token).ConfigureAwait(false);
            await WriteAsync(token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Looks for a live mark of one kind, and removes abandoned marks. Ages are by the store's own clock.</summary>
    private async Task<bool> FindsAsync(string kind, CancellationToken token)
    {
        IReadOnlyList<BlobEntry> marks = await store.ListAsync(StoreLayout.Marks, token);
        DateTimeOffset now = marks.FirstOrDefault(mark => mark.Name == name)?.Written ?? default;
        bool isFound = false;
        foreach (BlobEntry mark in marks.Where(mark => mark.Name != name))
        {
            bool isOfKind = mark.Name.StartsWith(StoreLayout.Marks + kind, StringComparison.Ordinal);
            if (now - mark.Written > AbandonedAge || (isOfKind && await HasDeadOwnerAsync(mark, token)))
                await store.DeleteAsync(mark.Name, token);
            else
                isFound |= isOfKind;
        }

        return isFound;
    }

    private async Task<bool> HasDeadOwnerAsync(BlobEntry mark, CancellationToken token) => mark.Length > 0
        && (await store.LoadOrDiscardAsync<JobOwner>(mark.Name, token) is not { } owner || owner.IsAlive() == false);
}
