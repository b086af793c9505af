namespace GeomFpop.Storage;

/// <summary>
/// Named blobs, each of which appears whole or not at all. A name is a path with forward slashes.
/// Every fault of the medium is a <see cref="StoreException"/>, thrown once waiting has not cured it.
/// </summary>
internal interface IStore
{
    /// <summary>Where the store is, for messages. It holds no secret.</summary>
    string Description { get; }

    /// <summary>A seekable stream over the blob, or null if there is none.</summary>
    Task<Stream?> OpenAsync(string name, CancellationToken token);

    Task<bool> ExistsAsync(string name, CancellationToken token);

    /// <summary>Writes a blob unless it exists. Of several writers at once, exactly one gets true.</summary>
    Task<bool> CreateAsync(string name, Action<Stream> write, CancellationToken token);

    /// <summary>Writes a blob whether or not it exists. The last writer wins.</summary>
    Task ReplaceAsync(string name, Action<Stream> write, CancellationToken token);

    /// <summary>Removes a blob, if there is one.</summary>
    Task DeleteAsync(string name, CancellationToken token);

    /// <summary>Every blob whose name starts with <paramref name="prefix"/>, in ordinal order.</summary>
    Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken token);

    /// <summary>A container of the users' own in the same account: for a folder store, a subfolder.</summary>
    IStore Container(string name);
}

/// <summary>One line of a listing. <paramref name="Version"/> changes whenever the blob is written.</summary>
internal sealed record BlobEntry(string Name, long Length, string Version);
