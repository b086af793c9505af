using GeomFpop.Tests.Support;

namespace GeomFpop.Storage.Tests;

/// <summary>Keeps a class's servers for all its tests.</summary>
public sealed class StoreServersFixture : IDisposable
{
    internal StoreServers Servers { get; } = new();

    public void Dispose() => Servers.Dispose();
}
