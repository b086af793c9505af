using GeomFpop.Storage.AzureBlobs;

namespace GeomFpop.Storage;

/// <summary>Turns what a user gave as <c>--store</c> into a store. This is the one place that chooses a store's class.</summary>
internal static class StoreAddress
{
    public const string Default = ".geomfpop";

    /// <summary>Opens a store, without contacting or creating it.</summary>
    /// <param name="address">A folder, <c>s3://BUCKET/PREFIX</c>, or an Azure Storage connection string or URL.</param>
    /// <param name="retryTimeout">How long a remote store retries one request.</param>
    /// <param name="flushedPrefixes">The starts of the names of those blobs that a folder store flushes to disk.</param>
    public static IStore Open(string address, TimeSpan retryTimeout, IReadOnlyList<string> flushedPrefixes)
    {
        if (address.StartsWith(S3Store.Scheme, StringComparison.OrdinalIgnoreCase))
            return OpenS3(address, retryTimeout);
        if (AzureAccount.IsMeantBy(address))
            return OpenAzure(address, retryTimeout);
        return new FolderStore(address) { FlushedPrefixes = flushedPrefixes };
    }

    // Compiling a method loads the libraries that it uses. With these apart, a run on a folder loads neither client.
    private static S3Store OpenS3(string address, TimeSpan retryTimeout) =>
        S3Store.Open(address, retryTimeout, Environment.GetEnvironmentVariable);

    private static AzureStore OpenAzure(string address, TimeSpan retryTimeout) =>
        new(new AzureAccount(address.Trim())) { RetryTimeout = retryTimeout };
}
