using GeomFpop.Cluster.Health;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Tests.Harness;

/// <summary>A real store on which somebody else acts once, just ahead of a given request.</summary>
/// <param name="inner">The store.</param>
/// <param name="after">How many requests pass first.</param>
/// <param name="interruption">What happens ahead of the request.</param>
internal sealed class InterruptedStore(IStore inner, int after, Action interruption) : StoreWrapper(inner)
{
    private int requests;

    public bool WasInterrupted => requests > after;

    protected override Task<T> SendAsync<T>(Func<CancellationToken, Task<T>> request, CancellationToken token)
    {
        if (requests++ == after)
            interruption();
        return request(token);
    }
}
