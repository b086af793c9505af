using GeomFpop.Storage;

namespace GeomFpop.Cluster.Health;

/// <summary>
/// The store as grains use it: its requests fail at once while the silo is sick. A grain that waited out the store's retries
/// could not move to another silo meanwhile. Units do wait, so that a short outage loses no result.
/// </summary>
internal sealed class ImpatientStore(IStore inner, SiloHealth health) : StoreWrapper(inner)
{
    protected override async Task<T> SendAsync<T>(Func<CancellationToken, Task<T>> request, CancellationToken token)
    {
        CancellationToken whileWell = health.WhileWell;
        try
        {
            whileWell.ThrowIfCancellationRequested();

            // A folder answers on the thread that asks, and a shared disk that hangs would hold the grain's own.
            return await Task.Run(() => request(token.CanBeCanceled ? token : whileWell), token)
                .WaitAsync(whileWell).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (whileWell.IsCancellationRequested)
        {
            throw new StoreUnavailableException(health.Problem ?? "the silo was sick.");
        }
    }
}
