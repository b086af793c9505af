using System.IO.Enumeration;
using GeomFpop.Storage.Folders;
using Microsoft.Win32.SafeHandles;

namespace GeomFpop.Storage;

/// <summary>
/// A store in a folder, which any number of processes and machines may share. A blob is a file. It is written as a draft, and
/// moved into place once it is whole.
/// </summary>
internal sealed class FolderStore(string folder) : IStore
{
    private const string DraftFolder = ".scratch";

    /// <summary>A block of this size stays out of the heap of large objects.</summary>
    private const int BlockSize = 80 << 10;

    private const int MaxStaleHandleAttempts = 5;

    /// <summary>ESTALE. NFS reports it when another machine has replaced or removed a file, and a new look-up cures it.</summary>
    private static readonly int StaleHandleError = OperatingSystem.IsMacOS() ? 70 : 116;

    /// <summary>A draft that has not been written to for this long was left by a killed process.</summary>
    private static readonly TimeSpan AbandonedDraftAge = TimeSpan.FromHours(1);

    private readonly FileLookup lookup = new(Path.GetFullPath(Path.Combine(folder, DraftFolder)));
    private bool hasDeletedAbandonedDrafts;

    public string Root { get; } = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));

    /// <summary>
    /// A blob whose name starts with one of these is flushed to disk before it appears. Other blobs are not, since waiting for
    /// the disk costs more than computing most of them again.
    /// </summary>
    public IReadOnlyList<string> FlushedPrefixes { get; init; } = [];

    public string Description => Root;

    /// <summary>The store that this is a container of, if it is one.</summary>
    private FolderStore? Parent { get; init; }

    public IStore Container(string name) =>
        new FolderStore(Path.Combine(Root, BlobName.CheckContainer(name))) { Parent = this, FlushedPrefixes = [""] };

    public Task<bool> ExistsAsync(string name, CancellationToken token) => Repeatable(() => lookup.IsFile(PathOf(name)));

    public Task<Stream?> OpenAsync(string name, CancellationToken token) => Repeatable<Stream?>(() => Open(name));

    public Task<bool> CreateAsync(string name, Action<Stream> write, CancellationToken token) =>
        WithStoreErrors(() => Write(name, write, replace: false));

    public Task ReplaceAsync(string name, Action<Stream> write, CancellationToken token) =>
        WithStoreErrors(() => Write(name, write, replace: true));

    public Task DeleteAsync(string name, CancellationToken token) => Repeatable(() => Delete(name));

    public Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken token) => Repeatable(() => List(prefix));

    /// <summary>Whether creating a blob is one step here. On a disk without hard links, two writers could both win.</summary>
    public Task<bool> CreatesInOneStepAsync() => WithStoreErrors(() =>
    {
        string draft = NewDraftPath();
        File.WriteAllBytes(draft, []);
        bool canLink = FilePublishing.TryLink(draft, draft + "-link") is not null;
        File.Delete(draft);
        File.Delete(draft + "-link");
        return canLink || OperatingSystem.IsWindows();
    });

    private static T RetryStaleHandles<T>(Func<T> operation)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return operation();
            }
            catch (IOException error) when (error.HResult == StaleHandleError && attempt < MaxStaleHandleAttempts)
            {
                Thread.Sleep(attempt);
            }
        }
    }

    private static ReadOnlyMemory<byte> ReadBlock(SafeFileHandle file, byte[] buffer, long offset) =>
        buffer.AsMemory(0, RandomAccess.Read(file, buffer, offset));

    /// <summary>.NET reports a quota on the size of a file as an argument that is out of range.</summary>
    private static bool IsFileSizeQuota(ArgumentOutOfRangeException error) =>
        error.Message.Contains("too large for the file system", StringComparison.Ordinal);

    private string PathOf(string name) => Path.Combine(Root, BlobName.Check(name));

    private BlockReader? Open(string name)
    {
        string path = PathOf(name);
        if (!lookup.IsFile(path))
            return null;
        SafeFileHandle? file = null;
        try
        {
            file = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            long length = RandomAccess.GetLength(file);
            byte[] buffer = GC.AllocateUninitializedArray<byte>((int)Math.Min(length, BlockSize));
            return new(length, ReadBlock(file, buffer, 0), ReadLaterBlock, file);

            ReadOnlyMemory<byte> ReadLaterBlock(long offset) => WithStoreErrors(() => ReadBlock(file, buffer, offset)).Await();
        }
        catch (IOException error)
        {
            file?.Dispose();
            if (error is not (FileNotFoundException or DirectoryNotFoundException))
                throw;

            // The blob has just been deleted, unless the whole store has gone, for which this throws.
            lookup.StoreExists();
            return null;
        }
    }

    private bool Write(string name, Action<Stream> write, bool replace)
    {
        string path = PathOf(name);
        if (IsBehindLinkInContainer(Path.GetDirectoryName(path)!) || IsBehindLinkInContainer(Path.Combine(Root, DraftFolder)))
            throw new StoreException($"the way to '{name}' in {Root} has a link, which could lead out of the store.");
        string draft = NewDraftPath();
        try
        {
            using (var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite))
            {
                write(file);
                file.Flush(flushToDisk: FlushedPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal)));
            }

            return RetryStaleHandles(() => FilePublishing.Publish(draft, path, replace));
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>Makes the folder for drafts if the store is new. The first call also deletes abandoned drafts.</summary>
    private string NewDraftPath()
    {
        var drafts = new DirectoryInfo(Path.Combine(Root, DraftFolder));
        if (!lookup.StoreExists())
            drafts.Create();
        bool isFirstCall = !Interlocked.Exchange(ref hasDeletedAbandonedDrafts, true);
        if (isFirstCall)
        {
            foreach (FileInfo draft in drafts.EnumerateFiles())
            {
                if (DateTime.UtcNow - draft.LastWriteTimeUtc > AbandonedDraftAge)
                    draft.Delete();
            }
        }

        return Path.Combine(drafts.FullName, Guid.NewGuid().ToString("N"));
    }

    private bool Delete(string name)
    {
        string path = PathOf(name);
        if (!lookup.IsFile(path))
            return false;
        File.Delete(path);
        DeleteEmptyFoldersAbove(name);
        return true;
    }

    /// <summary>Goes up from a deleted blob, and stops short of the folders at the top of the store.</summary>
    private void DeleteEmptyFoldersAbove(string name)
    {
        try
        {
            for (int end = name.LastIndexOf('/'); end > name.IndexOf('/'); end = name.LastIndexOf('/', end - 1))
                Directory.Delete(PathOf(name[..end]));
        }
        catch (IOException)
        {
            // The folder holds other blobs.
        }
    }

    private IReadOnlyList<BlobEntry> List(string prefix)
    {
        BlobName.CheckPrefix(prefix);
        string start = Path.Combine(Root, prefix[..(prefix.LastIndexOf('/') + 1)]);

        // Links are passed over, on the way to the folder and inside it, since they could lead out of the store.
        if (!lookup.IsFolder(Path.TrimEndingDirectorySeparator(start)) || IsBehindLinkInContainer(start))
            return [];
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = FileAttributes.ReparsePoint,
            IgnoreInaccessible = false,
        };
        try
        {
            var files = new FileSystemEnumerable<BlobEntry>(start, Describe, options)
            {
                ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && HasPrefix(ref entry),
                ShouldRecursePredicate = (ref entry) => entry.FileName is not DraftFolder && HasPrefix(ref entry),
            };
            return [.. files.OrderBy(blob => blob.Name, StringComparer.Ordinal)];
        }
        catch (DirectoryNotFoundException)
        {
            lookup.StoreExists();
            return [];
        }

        bool HasPrefix(ref FileSystemEntry entry) =>
            prefix.EndsWith('/') || NameOf(ref entry).StartsWith(prefix, StringComparison.Ordinal);
    }

    /// <summary>Whether this is a container, and a link lies between the store's root and one of its folders.</summary>
    private bool IsBehindLinkInContainer(string path)
    {
        if (Parent is null)
            return false;
        var step = new DirectoryInfo(Path.TrimEndingDirectorySeparator(path));
        for (; step.FullName.Length > Parent.Root.Length; step = step.Parent!)
        {
            if (step.LinkTarget is not null)
                return true;
        }

        return false;
    }

    private string NameOf(ref FileSystemEntry entry) =>
        Path.GetRelativePath(Root, entry.ToFullPath()).Replace(Path.DirectorySeparatorChar, '/');

    private BlobEntry Describe(ref FileSystemEntry entry) =>
        new(NameOf(ref entry), entry.Length, $"{entry.LastWriteTimeUtc.UtcTicks:x}-{entry.Length:x}", entry.LastWriteTimeUtc);

    private Task<T> Repeatable<T>(Func<T> operation) => WithStoreErrors(() => RetryStaleHandles(operation));

    /// <summary>Runs an operation at once, and turns a failure of the file system into a <see cref="StoreException"/>.</summary>
    private Task<T> WithStoreErrors<T>(Func<T> operation)
    {
        try
        {
            return Task.FromResult(operation());
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The message ends with the path of the file, which is often a draft's and means nothing to a user.
            return Fail(error.Message.Split(" : '")[0].TrimEnd('.'));
        }
        catch (ArgumentOutOfRangeException error) when (IsFileSizeQuota(error))
        {
            return Fail("File too large");
        }

        Task<T> Fail(string reason) => Task.FromException<T>(new StoreUnavailableException($"the store at {Root} cannot be "
            + $"used: {reason}. Check that its disk has room and is mounted, and that you may write there."));
    }
}
