using GeomFpop.Storage.AzureBlobs;

namespace GeomFpop.Storage;

/// <summary>Turns what a user gave as <c>--store</c> into a store. This is the one place that chooses a store's class.</summary>
internal static class StoreAddress
{
    public const string Default = ".geomfpop";

    /// <summary>Opens a store, without contacting or creating it.</summary>
    /// <param name="address">A folder, an Azure Storage connection string, or an account's URL.</param>
    /// <param name="retryTimeout">How long a remote store retries one request.</param>
    /// <param name="flushedPrefixes">The starts of the names of those blobs that a folder store flushes to disk.</param>
    public static IStore Open(string address, TimeSpan retryTimeout, IReadOnlyList<string> flushedPrefixes)
    {
        if (AzureAccount.IsMeantBy(address))
            return OpenAzure(address, retryTimeout);
        return new FolderStore(address) { FlushedPrefixes = flushedPrefixes };
    }

    // Compiling a method loads the libraries that it uses. With this one apart, a run on a folder never loads Azure's.
    private static AzureStore OpenAzure(string address, TimeSpan retryTimeout) =>
        new(new AzureAccount(address.Trim())) { RetryTimeout = retryTimeout };
}
