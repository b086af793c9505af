using System.Collections.Concurrent;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Tests.Harness;

/// <summary>A real store that notes the name of each blob that is written.</summary>
internal sealed class RecordingStore(IStore inner) : IStore
{
    public ConcurrentQueue<string> Written { get; } = [];

    public string Description => inner.Description;

    public Task<Stream?> OpenAsync(string name, CancellationToken token) => inner.OpenAsync(name, token);

    public Task<bool> ExistsAsync(string name, CancellationToken token) => inner.ExistsAsync(name, token);

    public Task<bool> CreateAsync(string name, Action<Stream> write, CancellationToken token)
    {
        Written.Enqueue(name);
        return inner.CreateAsync(name, write, token);
    }

    public Task ReplaceAsync(string name, Action<Stream> write, CancellationToken token)
    {
        Written.Enqueue(name);
        return inner.ReplaceAsync(name, write, token);
    }

    public Task DeleteAsync(string name, CancellationToken token) => inner.DeleteAsync(name, token);

    public Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken token) => inner.ListAsync(prefix, token);

    public IStore Container(string name) => inner.Container(name);
}
