using Azure.Core;
using GeomFpop.Storage.AzureBlobs;
using GeomFpop.Tests.Support;

namespace GeomFpop.Storage.Tests;

public sealed class AzureStoreTests(Azurite azurite) : RemoteStoreContract, IClassFixture<Azurite>
{
    // Pages of two, so that every listing in the contract has to follow them.
    private protected override IStore Store { get; } = new AzureStore(new AzureAccount(azurite.NewAccount())) { PageSize = 2 };

    private protected override int ServerPort => azurite.BlobPort;

    [Fact]
    public async Task A_wrong_key_is_named_as_the_cause_and_not_shown()
    {
        string wrong = Convert.ToBase64String(new byte[32]);
        var store = new AzureStore(new AzureAccount(azurite.NewAccount().Replace(azurite.Key, wrong, StringComparison.Ordinal)));

        StoreException error = await Assert.ThrowsAsync<StoreUnavailableException>(() => store.ListAsync("", default));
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

    private protected override IStore OpenThrough(Relay relay, double retrySeconds = 60) =>
        StoreAddress.Open(relay.Reroute(azurite.NewAccount()), TimeSpan.FromSeconds(retrySeconds), flushedPrefixes: []);
}
