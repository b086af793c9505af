using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Storage;
using Orleans.Providers;
using Orleans.Runtime.Hosting;
using Orleans.Storage;

namespace GeomFpop.Cluster.Backends;

/// <summary>
/// Grain storage in the store itself. The only grain state is a coordinator's ledger, which goes beside its job. Writes check
/// no version, so this suits only a silo that runs alone.
/// </summary>
internal sealed class LedgerStorage(IStore store) : IGrainStorage
{
    /// <summary>Makes a store the default grain storage of a silo.</summary>
    public static void AddTo(ISiloBuilder silo, IStore store) => silo.Services.AddGrainStorage<IGrainStorage>(
        ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME, (_, _) => new LedgerStorage(store));

    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        Ledger? ledger = await store.LoadOrDiscardAsync<Ledger>(BlobOf(grainId), CancellationToken.None);
        grainState.State = (T)(object)(ledger ?? Ledger.Empty);
        grainState.RecordExists = ledger is not null;
    }

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        store.SaveAsync(BlobOf(grainId), grainState.State, CancellationToken.None);

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        store.DeleteAsync(BlobOf(grainId), CancellationToken.None);

    private static string BlobOf(GrainId coordinator) => StoreLayout.Ledger(coordinator.Key.ToString());
}
