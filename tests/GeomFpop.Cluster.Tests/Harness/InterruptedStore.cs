using GeomFpop.Storage;

namespace GeomFpop.Cluster.Tests.Harness;

/// <summary>A real store on which somebody else acts once, just ahead of a given request.</summary>
/// <param name="inner">The store.</param>
/// <param name="after">How many requests pass first.</param>
/// <param name="interruption">What happens ahead of the request.</param>
internal sealed class InterruptedStore(IStore inner, int after, Action interruption) : IStore
{
    private int requests;

    public bool WasInterrupted => requests > after;

    public string Description => inner.Description;

    public Task<Stream?> OpenAsync(string name, CancellationToken token) => Next().OpenAsync(name, token);

    public Task<bool> ExistsAsync(string name, CancellationToken token) => Next().ExistsAsync(name, token);

    public Task<bool> CreateAsync(string name, Action<Stream> write, CancellationToken token) =>
        Next().CreateAsync(name, write, token);

    public Task ReplaceAsync(string name, Action<Stream> write, CancellationToken token) =>
        Next().ReplaceAsync(name, write, token);

    public Task DeleteAsync(string name, CancellationToken token) => Next().DeleteAsync(name, token);

    public Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken token) => Next().ListAsync(prefix, token);

    public IStore Container(string name) => inner.Container(name);

    private IStore Next()
    {
        if (requests++ == after)
            interruption();
        return inner;
    }
}
