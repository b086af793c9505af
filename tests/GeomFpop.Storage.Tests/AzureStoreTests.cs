using Azure.Core;
using GeomFpop.Storage.AzureBlobs;
using GeomFpop.Tests.Support;

namespace GeomFpop.Storage.Tests;

public sealed class AzureStoreTests(Azurite azurite) : StoreContract, IClassFixture<Azurite>
{
    // Pages of two, so that every listing in the contract has to follow them.
    private protected override IStore Store { get; } = new AzureStore(new AzureAccount(azurite.NewAccount())) { PageSize = 2 };

    [Fact]
    public async Task A_short_outage_is_waited_out()
    {
        using var relay = new Relay(azurite.BlobPort);
        var store = new AzureStore(new AzureAccount(relay.Reroute(azurite.NewAccount())));
        relay.Cut();
        Task<bool> write = store.CreateAsync("a", blob => blob.WriteByte(7), default);
        await Task.Delay(500);
        Assert.False(write.IsCompleted);

        relay.Restore();

        Assert.True(await write);
    }

    [Fact]
    public async Task A_long_outage_is_a_clear_error()
    {
        using var relay = new Relay(azurite.BlobPort);
        IStore store = StoreAddress.Open(relay.Reroute(azurite.NewAccount()), TimeSpan.FromSeconds(0.5), flushedPrefixes: []);
        relay.Cut();

        StoreException error = await Assert.ThrowsAsync<StoreException>(() => store.ExistsAsync("a", default));
        Assert.Contains("cannot be reached", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_wrong_key_is_named_as_the_cause_and_not_shown()
    {
        string wrong = Convert.ToBase64String(new byte[32]);
        var store = new AzureStore(new AzureAccount(azurite.NewAccount().Replace(azurite.Key, wrong, StringComparison.Ordinal)));

        StoreException error = await Assert.ThrowsAsync<StoreException>(() => store.ListAsync("", default));
        Assert.Contains("Check the key", error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain(wrong, error.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("AccountKey=SECRET")]
    [InlineData("AccountName=a;AccountKey=SECRET!;Nonsense")]
    [InlineData("https://127.0.0.1:10000/account/container?sig=SECRET")]
    public void A_mistyped_account_is_refused_without_being_shown(string address)
    {
        StoreException error = Assert.Throws<StoreException>(() => StoreAddress.Open(address, TimeSpan.Zero, []));
        Assert.DoesNotContain("SECRET", error.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Only_a_url_without_a_signature_uses_an_identity()
    {
        TokenCredential fake = DelegatedTokenCredential.Create((_, _) => new AccessToken("fake", DateTimeOffset.MaxValue));
        var signed = new AzureAccount("https://127.0.0.1:10000/account?sv=2024-01-01&sig=SECRET", () => fake);

        Assert.Same(fake, new AzureAccount("https://127.0.0.1:10000/account", () => fake).Credential);
        Assert.Null(signed.Credential);
        Assert.Equal("https://127.0.0.1:10000/account", signed.Description);
        Assert.Throws<StoreException>(() => new AzureAccount("http://127.0.0.1:10000/account", () => fake));
    }
}
