using System.Runtime.CompilerServices;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Storage;
using Orleans.Providers;
using Orleans.Runtime.Hosting;
using Orleans.Storage;

namespace GeomFpop.Cluster.Backends;

/// <summary>
/// Grain storage in the store itself. The only grain state is a coordinator's ledger, which goes beside its job. A write is
/// refused if another activation has written since this one read.
/// </summary>
internal sealed class LedgerStorage(IStore store) : IGrainStorage
{
    /// <summary>The snapshot that each activation last read or wrote, by its state.</summary>
    private readonly ConditionalWeakTable<object, Snapshot<Ledger>> known = [];

    /// <summary>Makes a store the default grain storage of a silo.</summary>
    public static void AddTo(ISiloBuilder silo, IStore store) => silo.Services.AddGrainStorage<IGrainStorage>(
        ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME, (_, _) => new LedgerStorage(store));

    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        Snapshot<Ledger> latest = await LedgersOf(grainId).ReadAsync(CancellationToken.None);
        known.AddOrUpdate(grainState, latest);
        grainState.State = (T)(object)(latest.Value ?? Ledger.Empty);
        grainState.RecordExists = latest.Value is not null;
    }

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        Snapshot<Ledger> before = known.GetValue(grainState, _ => new(Number: 0, Value: null, Writes: []));
        Snapshot<Ledger> written =
            await LedgersOf(grainId).TryWriteAsync(before, (Ledger)(object)grainState.State!, CancellationToken.None)
            ?? throw new InconsistentStateException("another coordinator has written the ledger.");
        known.AddOrUpdate(grainState, written);
    }

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        known.Remove(grainState);
        return LedgersOf(grainId).ClearAsync(CancellationToken.None);
    }

    private SnapshotSeries<Ledger> LedgersOf(GrainId coordinator) => new(store, StoreLayout.Ledgers(coordinator.Key.ToString()));
}
