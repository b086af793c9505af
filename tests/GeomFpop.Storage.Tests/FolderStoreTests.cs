using GeomFpop.Tests.Support;

namespace GeomFpop.Storage.Tests;

public sealed class FolderStoreTests : StoreContract, IDisposable
{
    private readonly ScratchFolder folder = new();

    private protected override IStore Store => new FolderStore(folder["store"]);

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Looking_at_a_store_does_not_make_its_folder()
    {
        await Store.ListAsync("jobs/", default);
        await Store.OpenAsync("jobs/a", default);

        Assert.False(Directory.Exists(folder["store"]));
    }

    [Fact]
    public async Task A_file_in_the_folders_place_is_a_clear_error()
    {
        await File.WriteAllTextAsync(folder["store"], "");

        StoreException error =
            await Assert.ThrowsAsync<StoreUnavailableException>(() => Store.ReplaceAsync("a", _ => { }, default));
        Assert.Contains(folder["store"], error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_folder_that_is_unreadable_or_unmounted_is_never_taken_for_an_empty_one(bool isUnreadable)
    {
        IStore store = Store;
        await store.ReplaceAsync("jobs/a", _ => { }, default);
        await store.ExistsAsync("jobs/a", default);
        Directory.Move(folder["store"], folder["away"]);

        // Root may read any folder, but nobody can follow a link that leads to itself.
        if (isUnreadable)
            File.CreateSymbolicLink(folder["store"], folder["store"]);
        Func<Task>[] requests =
        [
            () => store.ExistsAsync("jobs/a", default), () => store.OpenAsync("jobs/a", default),
            () => store.ListAsync("jobs/", default), () => store.DeleteAsync("jobs/a", default),
            () => store.CreateAsync("jobs/a", _ => { }, default),
        ];
        foreach (Func<Task> request in requests)
            await Assert.ThrowsAsync<StoreUnavailableException>(request);

        File.Delete(folder["store"]);
        Directory.Move(folder["away"], folder["store"]);
        Assert.True(await store.ExistsAsync("jobs/a", default));
    }

    [Fact]
    public async Task Old_drafts_of_killed_processes_are_cleared_and_fresh_ones_kept()
    {
        Directory.CreateDirectory(folder["store/.scratch"]);
        await File.WriteAllTextAsync(folder["store/.scratch/old"], "");
        await File.WriteAllTextAsync(folder["store/.scratch/fresh"], "");
        File.SetLastWriteTimeUtc(folder["store/.scratch/old"], DateTime.UtcNow.AddDays(-1));

        await Store.ReplaceAsync("a", _ => { }, default);

        Assert.Equal([folder["store/.scratch/fresh"]], Directory.GetFiles(folder["store/.scratch"]));
    }

    [Fact]
    public async Task A_listing_does_not_follow_links()
    {
        Directory.CreateDirectory(folder["store/incoming"]);
        await File.WriteAllTextAsync(folder["private.tsv"], "");
        File.CreateSymbolicLink(folder["store/incoming/link.tsv"], folder["private.tsv"]);

        Assert.Empty(await Store.Container("incoming").ListAsync("", default));
    }
}
