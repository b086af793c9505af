using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Storage;
using Orleans.Storage;

namespace GeomFpop.Cluster.Backends;

/// <summary>Writes a ledger for Orleans' own grain storage, with the format version and checksum of any stored record.</summary>
internal sealed class LedgerSerializer : IGrainStorageSerializer
{
    /// <summary>Orleans does not tell a serializer the name of the blob, so every ledger has this one.</summary>
    private const string Name = "ledger";

    public BinaryData Serialize<T>(T? input)
    {
        using var blob = new MemoryStream();
        StoredRecords.Write(blob, Name, input);
        return new(blob.ToArray());
    }

    public T Deserialize<T>(BinaryData input)
    {
        try
        {
            return StoredRecords.Read<T>(input.ToStream(), Name);
        }
        catch (DamagedBlobException)
        {
            // A job can go on without its ledger. At worst, some units run twice.
            return (T)(object)Ledger.Empty;
        }
    }
}
