using GeomFpop.Storage;

namespace GeomFpop.Cluster.Health;

/// <summary>Passes every request on to a store through one method, which a subclass writes.</summary>
internal abstract class StoreWrapper(IStore inner) : IStore
{
    public string Description => inner.Description;

    public IStore Container(string name) => inner.Container(name);

    public Task<Stream?> OpenAsync(string name, CancellationToken token) =>
        SendAsync(limit => inner.OpenAsync(name, limit), token);

    public Task<bool> ExistsAsync(string name, CancellationToken token) =>
        SendAsync(limit => inner.ExistsAsync(name, limit), token);

    public Task<bool> CreateAsync(string name, Action<Stream> write, CancellationToken token) =>
        SendAsync(limit => inner.CreateAsync(name, write, limit), token);

    public Task ReplaceAsync(string name, Action<Stream> write, CancellationToken token) =>
        SendAsync(limit => WithResultAsync(inner.ReplaceAsync(name, write, limit)), token);

    public Task DeleteAsync(string name, CancellationToken token) =>
        SendAsync(limit => WithResultAsync(inner.DeleteAsync(name, limit)), token);

    public Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken token) =>
        SendAsync(limit => inner.ListAsync(prefix, limit), token);

    protected abstract Task<T> SendAsync<T>(Func<CancellationToken, Task<T>> request, CancellationToken token);

    private static async Task<bool> WithResultAsync(Task request)
    {
        await request.ConfigureAwait(false);
        return true;
    }
}
