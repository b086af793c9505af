using GeomFpop.Tests.Support;

namespace GeomFpop.Cluster.Tests.Harness;

/// <summary>One emulator for all the test classes that run at the same time, since starting one takes seconds.</summary>
public sealed class SharedAzurite : IDisposable
{
    private static readonly Lock Gate = new();
    private static Azurite? running;
    private static int users;

    public SharedAzurite()
    {
        lock (Gate)
        {
            Service = running ??= new();
            users++;
        }
    }

    public Azurite Service { get; }

    public void Dispose()
    {
        lock (Gate)
        {
            if (--users > 0)
                return;
            Service.Dispose();
            running = null;
        }
    }
}
