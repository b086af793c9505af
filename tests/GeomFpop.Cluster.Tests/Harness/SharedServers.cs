using GeomFpop.Tests.Support;

namespace GeomFpop.Cluster.Tests.Harness;

/// <summary>One set of servers for all the test classes that run at the same time, since starting one takes seconds.</summary>
public sealed class SharedServers : IDisposable
{
    private static readonly Lock Gate = new();
    private static StoreServers? running;
    private static int users;

    public SharedServers()
    {
        lock (Gate)
        {
            All = running ??= new();
            users++;
        }
    }

    /// <summary>The data of a theory that runs on every kind of store that can be had here.</summary>
    public static TheoryData<StoreKind> Kinds => [.. StoreServers.Kinds];

    internal StoreServers All { get; }

    public void Dispose()
    {
        lock (Gate)
        {
            if (--users > 0)
                return;
            All.Dispose();
            running = null;
        }
    }
}
