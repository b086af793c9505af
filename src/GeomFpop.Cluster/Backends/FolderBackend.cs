using GeomFpop.Storage;

namespace GeomFpop.Cluster.Backends;

/// <summary>A cluster on a folder, which its silos may share over a network.</summary>
internal sealed class FolderBackend(FolderStore folder) : StoreBackend
{
    private const int MaxUploadThreads = 8;

    public override string StoreFolder => folder.Root;

    /// <summary>Hashing is most of the work here, so the threads are limited, and one is left for a silo that starts.</summary>
    public override int UploadThreads(int allowedThreads) => Math.Clamp(allowedThreads - 1, 1, MaxUploadThreads);

    public override async Task<string?> FindReasonToRunAloneAsync() =>
        await folder.CreatesInOneStepAsync() ? null : $"the disk of {folder.Root} has no hard links";
}
