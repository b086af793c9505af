using GeomFpop.Storage;

namespace GeomFpop.Tests.Support;

public enum StoreKind
{
    Folder,
    Azure,
    S3,
}

/// <summary>Hands out empty stores of every kind. Each server starts when it is first needed.</summary>
internal sealed class StoreServers : IDisposable
{
    private readonly Lazy<Azurite> azurite = new();
    private readonly Lazy<Seaweed> seaweed = new();
    private readonly ScratchFolder folders = new();

    public Azurite Azurite => azurite.Value;

    public Seaweed Seaweed => seaweed.Value;

    /// <summary>The kinds that can be had on this machine.</summary>
    public static StoreKind[] Kinds =>
        [.. Enum.GetValues<StoreKind>().Where(kind => kind != StoreKind.S3 || Seaweed.SkipReason is null)];

    public string NewAddress(StoreKind kind) => kind switch
    {
        StoreKind.Folder => folders[$"{Guid.NewGuid():N}"],
        StoreKind.Azure => Azurite.NewAccount(),
        _ => Seaweed.NewAddress(),
    };

    public IStore Open(string address) => address.StartsWith(S3Store.Scheme, StringComparison.Ordinal)
        ? Seaweed.Open(address, Seaweed.Port)
        : StoreAddress.Open(address, TimeSpan.FromMinutes(1), flushedPrefixes: []);

    public void Dispose()
    {
        if (azurite.IsValueCreated)
            Azurite.Dispose();
        if (seaweed.IsValueCreated)
            Seaweed.Dispose();
        folders.Dispose();
    }
}
