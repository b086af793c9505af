namespace GeomFpop.Storage;

/// <summary>
/// The store cannot be used, or lacks something that cannot be computed again. The message is for users and holds no
/// secret. It is not an <see cref="IOException"/>, so that no reader mistakes it for a fault of its input.
/// </summary>
internal class StoreException(string message) : Exception(message);

/// <summary>
/// A request failed or was refused. That says nothing of what the store holds, and the same request may succeed later or from
/// another machine.
/// </summary>
internal sealed class StoreUnavailableException(string message) : StoreException(message);

/// <summary>A blob has been moved to a tier from which it cannot be read.</summary>
internal sealed class ArchivedBlobException() : StoreException("the blob is archived. Restore it, and submit the job again.");

/// <summary>A blob does not match its checksum.</summary>
internal sealed class DamagedBlobException(string name) : StoreException($"the stored blob '{name}' is damaged.");
