using System.Text;
using GeomFpop.Storage.Remote;

namespace GeomFpop.Storage.Tests;

/// <summary>What every store must do. Each kind of store runs all of it.</summary>
public abstract class StoreContract
{
    private protected abstract IStore Store { get; }

    [Fact]
    public async Task An_unused_store_is_empty()
    {
        Assert.Null(await Store.OpenAsync("a/b", default));
        Assert.False(await Store.ExistsAsync("a/b", default));
        Assert.Empty(await Store.ListAsync("", default));
        await Store.DeleteAsync("a/b", default);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(RemoteStore.BlockSize)]
    [InlineData((2 * RemoteStore.BlockSize) + 17)]
    public async Task A_blob_reads_back_as_written(int length)
    {
        byte[] content = Noise(length, seed: 1);
        Assert.True(await Store.CreateAsync("a/b", blob => blob.Write(content), default));

        Assert.True(await Store.ExistsAsync("a/b", default));
        Assert.True(Enumerable.SequenceEqual(content, await Read("a/b")));
        Assert.Equal(length, Assert.Single(await Store.ListAsync("a/", default)).Length);
    }

    [Fact]
    public async Task A_large_blob_can_be_read_in_any_order()
    {
        byte[] content = Noise(RemoteStore.BlockSize + 1000, seed: 2);
        await Store.ReplaceAsync("big", blob => blob.Write(content), default);
        await using Stream stream = (await Store.OpenAsync("big", default))!;

        foreach (int offset in new[] { content.Length - 100, 5, RemoteStore.BlockSize - 50 })
        {
            byte[] piece = new byte[100];
            stream.Seek(offset - content.Length, SeekOrigin.End);
            stream.ReadExactly(piece);
            Assert.Equal(content[offset..(offset + 100)], piece);
        }
    }

    [Theory]
    [InlineData(10, 6)]
    [InlineData(RemoteStore.BlockSize + 10, 3)]
    public async Task Exactly_one_of_many_creators_wins(int length, int writers)
    {
        bool[] won = await Task.WhenAll(Enumerable.Range(0, writers).Select(writer =>
            Task.Run(() => Store.CreateAsync("a/race", blob => blob.Write(Noise(length, writer)), default))));

        Assert.Single(won, true);
        byte[] stored = await Read("a/race");
        Assert.True(Noise(length, Array.IndexOf(won, true)).AsSpan().SequenceEqual(stored));
    }

    [Fact]
    public async Task Replacing_changes_the_content_and_the_version()
    {
        await Put("a", "first");
        string before = (await Store.ListAsync("a", default))[0].Version;
        await Put("a", "second");

        Assert.Equal("second"u8.ToArray(), await Read("a"));
        Assert.NotEqual(before, (await Store.ListAsync("a", default))[0].Version);
    }

    [Fact]
    public async Task A_listing_says_when_a_blob_was_written()
    {
        DateTimeOffset before = DateTimeOffset.UtcNow.AddSeconds(-1);
        await Put("a", "text");

        Assert.InRange((await Store.ListAsync("a", default))[0].Written, before, DateTimeOffset.UtcNow.AddSeconds(1));
    }

    [Fact]
    public async Task A_write_that_fails_leaves_nothing()
    {
        await Assert.ThrowsAsync<InvalidOperationException>(() => Store.CreateAsync("a/b", blob =>
        {
            blob.Write(new byte[RemoteStore.BlockSize + 1]);
            throw new InvalidOperationException();
        }, default));

        Assert.False(await Store.ExistsAsync("a/b", default));
        Assert.Empty(await Store.ListAsync("", default));
    }

    [Fact]
    public async Task A_listing_holds_every_name_with_the_prefix_in_order()
    {
        string[] wanted = ["a/b/1", "a/b/10", "a/b/2", "a/b/Z", "a/b/deep/3", "a/b/x y#?%41é.tsv", "a/bc"];
        foreach (string name in wanted.Reverse().Concat(["a/a", "a/c/b", "b"]))
            await Put(name, name);

        Assert.Equal(wanted, (await Store.ListAsync("a/b", default)).Select(blob => blob.Name));
        Assert.Equal(wanted[..^1], (await Store.ListAsync("a/b/", default)).Select(blob => blob.Name));
        Assert.Equal(Encoding.UTF8.GetBytes(wanted[5]), await Read(wanted[5]));
    }

    [Fact]
    public async Task A_deleted_blob_is_gone_and_can_be_made_again()
    {
        await Put("a/b/c", "old");
        await Store.DeleteAsync("a/b/c", default);

        Assert.Empty(await Store.ListAsync("", default));
        Assert.True(await Store.CreateAsync("a/b/c", blob => blob.WriteByte(1), default));
    }

    [Fact]
    public async Task A_container_holds_its_own_blobs()
    {
        await Store.Container("incoming").ReplaceAsync("x.tsv", blob => blob.WriteByte(1), default);

        Assert.Equal("x.tsv", Assert.Single(await Store.Container("incoming").ListAsync("", default)).Name);
        Assert.False(await Store.ExistsAsync("x.tsv", default));
        Assert.Throws<StoreException>(() => Store.Container(".."));
    }

    [Theory]
    [InlineData("../outside")]
    [InlineData("a/../../outside")]
    [InlineData("/outside")]
    [InlineData("a\\..\\outside")]
    public async Task A_name_cannot_lead_out_of_the_store(string name)
    {
        await Assert.ThrowsAsync<StoreException>(() => Store.OpenAsync(name, default));
        await Assert.ThrowsAsync<StoreException>(() => Put(name, "x"));
        await Assert.ThrowsAsync<StoreException>(() => Store.DeleteAsync(name, default));
        await Assert.ThrowsAsync<StoreException>(() => Store.ListAsync(name, default));
    }

    private static byte[] Noise(int length, int seed)
    {
        byte[] bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    private Task Put(string name, string text) =>
        Store.ReplaceAsync(name, blob => blob.Write(Encoding.UTF8.GetBytes(text)), default);

    private async Task<byte[]> Read(string name)
    {
        await using Stream stream = (await Store.OpenAsync(name, default))!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        Assert.Equal(-1, stream.ReadByte());
        return bytes;
    }
}
