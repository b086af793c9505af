using System.Collections.Concurrent;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Tests.Harness;

/// <summary>A real store that notes the name of each blob that is written or asked for.</summary>
internal sealed class RecordingStore(IStore inner) : IStore
{
    public ConcurrentQueue<string> Written { get; } = [];

    public ConcurrentQueue<string> Opened { get; } = [];

    public ConcurrentQueue<string> Listed { get; } = [];

    /// <summary>Whether each creation says that its blob existed, as one does that is repeated for a lost answer.</summary>
    public bool LosesAnswers { get; set; }

    public string Description => inner.Description;

    public Task<Stream?> OpenAsync(string name, CancellationToken token)
    {
        Opened.Enqueue(name);
        return inner.OpenAsync(name, token);
    }

    public Task<bool> ExistsAsync(string name, CancellationToken token) => inner.ExistsAsync(name, token);

    public async Task<bool> CreateAsync(string name, Action<Stream> write, CancellationToken token)
    {
        Written.Enqueue(name);
        return await inner.CreateAsync(name, write, token).ConfigureAwait(false) && !LosesAnswers;
    }

    public Task ReplaceAsync(string name, Action<Stream> write, CancellationToken token)
    {
        Written.Enqueue(name);
        return inner.ReplaceAsync(name, write, token);
    }

    public Task DeleteAsync(string name, CancellationToken token) => inner.DeleteAsync(name, token);

    public Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken token)
    {
        Listed.Enqueue(prefix);
        return inner.ListAsync(prefix, token);
    }

    public IStore Container(string name) => inner.Container(name);
}
