using GeomFpop.Storage.Remote;
using GeomFpop.Tests.Support;

namespace GeomFpop.Storage.Tests;

/// <summary>What every store behind HTTP must do besides, on a network that fails.</summary>
public abstract class RemoteStoreContract : StoreContract
{
    private protected abstract int ServerPort { get; }

    [Fact]
    public async Task A_short_outage_is_waited_out()
    {
        using var relay = new Relay(ServerPort);
        relay.Cut();
        Task<bool> write = OpenThrough(relay).CreateAsync("a", blob => blob.WriteByte(7), default);
        await Task.Delay(500);
        Assert.False(write.IsCompleted);

        relay.Restore();

        Assert.True(await write);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_store_that_hangs_up_or_stays_silent_is_a_clear_error(bool isSilent)
    {
        using var relay = new Relay(ServerPort);
        if (isSilent)
            relay.Hold(".", after: 0);
        else
            relay.Cut();

        StoreException error =
            await Assert.ThrowsAsync<StoreUnavailableException>(() => OpenThrough(relay, 0.5).ExistsAsync("a", default));
        Assert.Contains("cannot be reached", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(403)]
    [InlineData(503)]
    public async Task A_refusal_is_never_taken_for_a_missing_blob(int status)
    {
        using var relay = new Relay(ServerPort) { Status = status };
        IStore store = OpenThrough(relay, 0.5);

        await Assert.ThrowsAsync<StoreUnavailableException>(() => store.ExistsAsync("a", default));
        await Assert.ThrowsAsync<StoreUnavailableException>(() => store.OpenAsync("a", default));
        await Assert.ThrowsAsync<StoreUnavailableException>(() => store.ListAsync("", default));
    }

    [Fact]
    public async Task A_transfer_may_take_longer_than_the_timeout_while_it_makes_progress()
    {
        const int Seconds = 4;
        byte[] content = new byte[RemoteStore.BlockSize];
        using var relay = new Relay(ServerPort) { BytesPerSecond = content.Length / (Seconds + 1) };
        IStore store = OpenThrough(relay, Seconds);

        Assert.True(await store.CreateAsync("slow", blob => blob.Write(content), default));
        await using Stream? read = await store.OpenAsync("slow", default);

        Assert.Equal(content.Length, read!.Length);
    }

    [Theory]
    [InlineData(10, "^PUT [^ ]*lost")]
    [InlineData(RemoteStore.BlockSize + 10, "^(PUT [^ ]*comp=blocklist|POST [^ ]*uploadId)")]
    public async Task A_write_whose_answer_is_lost_is_kept_and_does_not_fail(int length, string lastRequest)
    {
        using var relay = new Relay(ServerPort);
        IStore store = OpenThrough(relay);
        await store.ReplaceAsync("first", _ => { }, default);
        int before = relay.Requests;
        await store.CreateAsync("plain", blob => blob.Write(new byte[length]), default);
        int plainRequests = relay.Requests - before;
        relay.LoseAnswer(lastRequest);

        await store.CreateAsync("lost", blob => blob.Write(new byte[length]), default);

        Assert.True(relay.Requests - before > 2 * plainRequests, "No request was repeated.");
        Assert.Equal(length, Assert.Single(await store.ListAsync("lost", default)).Length);
    }

    /// <summary>Opens an empty store by way of a relay.</summary>
    private protected abstract IStore OpenThrough(Relay relay, double retrySeconds = 60);
}
