using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Storage;
using Orleans.Storage;

namespace GeomFpop.Cluster.Hosting;

/// <summary>
/// Keeps the only grain state there is, a coordinator's ledger, beside its job. It serves silos that run alone.
/// </summary>
internal sealed class LedgerStorage(IStore store) : IGrainStorage
{
    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        Ledger? ledger = await store.LoadOrDiscardAsync<Ledger>(NameOf(grainId), CancellationToken.None);
        (grainState.State, grainState.RecordExists) = ((T)(object)(ledger ?? Ledger.Empty), ledger is not null);
    }

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        store.SaveAsync(NameOf(grainId), grainState.State, CancellationToken.None);

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        store.DeleteAsync(NameOf(grainId), CancellationToken.None);

    private static string NameOf(GrainId coordinator) => StoreLayout.Ledger(coordinator.Key.ToString());
}

/// <summary>Gives a ledger in Orleans' own storage the same version and checksum as everything else.</summary>
internal sealed class LedgerSerializer : IGrainStorageSerializer
{
    public BinaryData Serialize<T>(T? input)
    {
        using var blob = new MemoryStream();
        StoredRecords.Write(blob, input);
        return new(blob.ToArray());
    }

    public T Deserialize<T>(BinaryData input)
    {
        try
        {
            return StoredRecords.Read<T>(input.ToStream(), "ledger");
        }
        catch (DamagedBlobException)
        {
            return (T)(object)Ledger.Empty;
        }
    }
}
