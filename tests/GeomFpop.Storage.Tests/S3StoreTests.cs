using GeomFpop.Tests.Support;

namespace GeomFpop.Storage.Tests;

/// <summary>The project leaves this file out of the build where SeaweedFS is not installed.</summary>
public sealed class S3StoreTests(StoreServersFixture fixture) : RemoteStoreContract, IClassFixture<StoreServersFixture>
{
    // Pages of two, so that every listing in the contract has to follow them.
    private protected override IStore Store { get; } =
        Seaweed.Open(fixture.Servers.Seaweed.NewAddress(), fixture.Servers.Seaweed.Port, pageSize: 2);

    private protected override int ServerPort => fixture.Servers.Seaweed.Port;

    [Theory]
    [InlineData(200)]
    [InlineData(501)]
    public async Task A_server_that_ignores_or_lacks_conditional_writes_is_refused(int status)
    {
        using var relay = new Relay(ServerPort) { Status = status };

        StoreException error = await Assert.ThrowsAnyAsync<StoreException>(
            () => OpenThrough(relay).ReplaceAsync("a", _ => { }, default));
        Assert.Contains("does not honour conditional writes", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_wrong_key_is_named_as_the_cause_and_not_shown()
    {
        Dictionary<string, string> variables = Seaweed.Variables(ServerPort);
        variables["AWS_SECRET_ACCESS_KEY"] = "SECRET";
        var store = S3Store.Open("s3://tests/x", TimeSpan.FromMinutes(1), variables.GetValueOrDefault);

        StoreException error = await Assert.ThrowsAsync<StoreUnavailableException>(() => store.ListAsync("", default));
        Assert.Contains("Check the keys", error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("SECRET", error.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Stores_whose_prefixes_begin_alike_share_no_blob()
    {
        await Seaweed.Open("s3://tests/run-10", ServerPort).ReplaceAsync("a", _ => { }, default);

        Assert.Empty(await Seaweed.Open("s3://tests/run-1", ServerPort).ListAsync("", default));
        Assert.Single(await Seaweed.Open("s3://tests/run-10/", ServerPort).ListAsync("", default));
    }

    [Theory]
    [InlineData("s3://")]
    [InlineData("s3://id:SECRET@bucket/prefix")]
    [InlineData("s3://bucket/../other")]
    public void A_mistyped_address_is_refused_and_no_secret_is_shown(string address)
    {
        StoreException error = Assert.Throws<StoreException>(() => Seaweed.Open(address, ServerPort));
        Assert.DoesNotContain("SECRET", error.ToString(), StringComparison.Ordinal);
    }

    private protected override IStore OpenThrough(Relay relay, double retrySeconds = 60) =>
        Seaweed.Open(fixture.Servers.Seaweed.NewAddress(), relay.Port, retrySeconds);
}
