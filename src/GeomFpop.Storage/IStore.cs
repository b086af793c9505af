namespace GeomFpop.Storage;

/// <summary>
/// Named blobs, which any number of threads and processes may read and write at once. The tests in <c>StoreContract</c> run
/// against every implementation.
/// </summary>
/// <remarks>
/// <para>
/// <b>Names.</b> A name is a path with forward slashes, such as <c>runs/7/plan-0</c>. It may hold any other character that
/// <see cref="BlobName.Check"/> allows, and one that the check refuses is a <see cref="StoreException"/>. Folders need not be
/// made or removed. Callers never use one name both for a blob and for a folder.
/// </para>
/// <para>
/// <b>Atomic writes.</b> A blob appears whole or not at all. A write that throws, or whose process is killed, leaves the blob as
/// it was. A power cut may still tear a blob, so callers put checksums in what they write.
/// </para>
/// <para>
/// <b>Consistency.</b> Once a write or a deletion has returned, every later read and listing sees it, in every process.
/// </para>
/// <para>
/// <b>Empty stores.</b> A store that has never been written to is empty, not an error. Only a write creates it.
/// </para>
/// <para>
/// <b>Failures.</b> A store retries what waiting may cure, and then throws a <see cref="StoreUnavailableException"/>. It
/// never reports a blob as missing because it could not look. A cancelled call may throw
/// <see cref="OperationCanceledException"/>. A write that failed or was cancelled may have taken effect.
/// </para>
/// <para>
/// <b>Threads.</b> Callers may block on the tasks, so none resumes on the caller's synchronisation context. The streams may block
/// too. Memory use does not grow with the size of a blob.
/// </para>
/// </remarks>
internal interface IStore
{
    /// <summary>Where the store is, for messages. It holds no secret.</summary>
    string Description { get; }

    /// <summary>Opens a blob as a stream that knows its length and can seek. The caller disposes of it.</summary>
    /// <remarks>
    /// A stream never mixes two versions. If the blob is replaced or deleted meanwhile, the stream goes on with the version that
    /// it opened, or throws a <see cref="StoreException"/>.
    /// </remarks>
    /// <returns>Null if there is no such blob.</returns>
    Task<Stream?> OpenAsync(string name, CancellationToken token);

    /// <summary>Says whether a blob exists, without reading it.</summary>
    Task<bool> ExistsAsync(string name, CancellationToken token);

    /// <summary>Writes a blob unless it exists. Of several writers at once, exactly one wins, and its content is kept.</summary>
    /// <param name="name">The blob.</param>
    /// <param name="write">
    /// Writes the content, which may be empty, from start to end. It is called at most once, and perhaps even if the blob exists.
    /// It must not close the stream. An exception that it throws abandons the write and fails the call.
    /// </param>
    /// <param name="token">Cancels the call.</param>
    /// <returns>
    /// True if this call wrote the blob, and false if the blob existed. A request whose answer was lost is repeated and then
    /// finds its own blob, so a caller that must know who won reads the blob after a false.
    /// </returns>
    Task<bool> CreateAsync(string name, Action<Stream> write, CancellationToken token);

    /// <summary>Writes a blob whether or not it exists. The last writer wins, and no reader finds the blob missing.</summary>
    /// <inheritdoc cref="CreateAsync" path="/param"/>
    Task ReplaceAsync(string name, Action<Stream> write, CancellationToken token);

    /// <summary>Removes a blob, if there is one. Its name can then be created again.</summary>
    Task DeleteAsync(string name, CancellationToken token);

    /// <summary>Lists every blob whose name starts with a prefix, at any depth, in the ordinal order of the names.</summary>
    /// <remarks>
    /// The prefix may be empty, and may end in the middle of a name. Unfinished writes are not listed. A listing is not a
    /// snapshot: it may or may not show what changes while it is made.
    /// </remarks>
    Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken token);

    /// <summary>
    /// Gives the store behind <c>blob://NAME/</c>, where users keep inputs: another container of the same account, another
    /// bucket, or a subfolder. Its blobs are named from its own root. Nothing is contacted yet.
    /// </summary>
    /// <exception cref="StoreException"><see cref="BlobName.CheckContainer"/> refuses the name.</exception>
    IStore Container(string name);
}

/// <summary>One blob in a listing.</summary>
/// <param name="Name">The whole name, with the prefix that was asked for.</param>
/// <param name="Length">The size in bytes.</param>
/// <param name="Version">Changes when the content does, and only at a write. Callers use it to skip unchanged blobs.</param>
/// <param name="Written">When it was last written, by the store's clock and to within a second.</param>
internal sealed record BlobEntry(string Name, long Length, string Version, DateTimeOffset Written);
