using System.IO.Enumeration;
using System.Runtime.InteropServices;

namespace GeomFpop.Storage;

/// <summary>
/// A store in a folder, which any number of processes may share. A blob is a file. It is written as a draft, and moved into
/// place once it is whole.
/// </summary>
internal sealed partial class FolderStore(string folder) : IStore
{
    private const string DraftFolder = ".scratch";
    private const int MaxPublishAttempts = 5;

    /// <summary>EEXIST, on Linux and macOS.</summary>
    private const int FileExistsError = 17;

    /// <summary>A draft that has not been written to for this long was left by a killed process.</summary>
    private static readonly TimeSpan AbandonedDraftAge = TimeSpan.FromHours(1);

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

    public IStore Container(string name) => new FolderStore(Path.Combine(Root, BlobName.CheckContainer(name))) { Parent = this };

    public Task<bool> ExistsAsync(string name, CancellationToken token) => Task.FromResult(File.Exists(PathOf(name)));

    public Task<Stream?> OpenAsync(string name, CancellationToken token) => WithStoreErrors<Stream?>(() => Open(name));

    public Task<bool> CreateAsync(string name, Action<Stream> write, CancellationToken token) =>
        WithStoreErrors(() => Write(name, write, replace: false));

    public Task ReplaceAsync(string name, Action<Stream> write, CancellationToken token) =>
        WithStoreErrors(() => Write(name, write, replace: true));

    public Task DeleteAsync(string name, CancellationToken token) => WithStoreErrors(() => Delete(name));

    public Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken token) =>
        WithStoreErrors(() => List(prefix));

    /// <summary>Moves a draft into place, and makes its folder first.</summary>
    /// <returns>False if the blob exists and may not be replaced.</returns>
    private static bool Publish(string draft, string path, bool replace)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                if (!replace)
                    return PublishIfAbsent(draft, path);
                File.Move(draft, path, overwrite: true);
                return true;
            }
            catch (IOException error) when (IsNotFound(error) && attempt < MaxPublishAttempts)
            {
                // Another process removed the folder when it deleted the last blob in it.
            }
        }
    }

    private static bool PublishIfAbsent(string draft, string path)
    {
        // On Unix, File.Move looks for the target and then renames, so two writers could both win. A link is one step.
        if (!OperatingSystem.IsWindows())
        {
            if (Link(draft, path) == 0)
                return true;
            if (Marshal.GetLastPInvokeError() == FileExistsError)
                return false;
        }

        try
        {
            File.Move(draft, path, overwrite: false);
            return true;
        }
        catch (IOException) when (File.Exists(path))
        {
            return false;
        }
    }

    private static bool IsNotFound(IOException error) => error is FileNotFoundException or DirectoryNotFoundException;

    /// <summary>.NET reports a quota on the size of a file as an argument that is out of range.</summary>
    private static bool IsFileSizeQuota(ArgumentOutOfRangeException error) =>
        error.Message.Contains("too large for the file system", StringComparison.Ordinal);

    [LibraryImport("libc", EntryPoint = "link", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Link(string existing, string name);

    private string PathOf(string name) => Path.Combine(Root, BlobName.Check(name));

    private FileStream? Open(string name)
    {
        // Most look-ups of a new job miss, and an exception costs far more than this test.
        string path = PathOf(name);
        if (!File.Exists(path))
            return null;
        try
        {
            return File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (IOException error) when (IsNotFound(error))
        {
            return null;
        }
    }

    private bool Write(string name, Action<Stream> write, bool replace)
    {
        string path = PathOf(name);
        string draft = Path.Combine(PrepareDraftFolder(), Guid.NewGuid().ToString("N"));
        try
        {
            using (var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite))
            {
                write(file);
                file.Flush(flushToDisk: FlushedPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal)));
            }

            return Publish(draft, path, replace);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>Makes the folder for drafts and gives its path. The first call also deletes abandoned drafts.</summary>
    private string PrepareDraftFolder()
    {
        DirectoryInfo drafts = Directory.CreateDirectory(Path.Combine(Root, DraftFolder));
        bool isFirstCall = !Interlocked.Exchange(ref hasDeletedAbandonedDrafts, true);
        if (isFirstCall)
        {
            foreach (FileInfo draft in drafts.EnumerateFiles())
            {
                if (DateTime.UtcNow - draft.LastWriteTimeUtc > AbandonedDraftAge)
                    draft.Delete();
            }
        }

        return drafts.FullName;
    }

    private bool Delete(string name)
    {
        string path = PathOf(name);
        if (!File.Exists(path))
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
        if (!Directory.Exists(start) || IsBehindLinkInContainer(start))
            return [];
        var options = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };
        try
        {
            var files = new FileSystemEnumerable<BlobEntry>(start, Describe, options)
            {
                ShouldIncludePredicate = (ref entry) => !entry.IsDirectory,
                ShouldRecursePredicate = (ref entry) => entry.FileName is not DraftFolder,
            };
            return [.. files.Where(blob => blob.Name.StartsWith(prefix, StringComparison.Ordinal))
                .OrderBy(blob => blob.Name, StringComparer.Ordinal)];
        }
        catch (DirectoryNotFoundException)
        {
            return [];
        }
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

    private BlobEntry Describe(ref FileSystemEntry entry) => new(
        Name: Path.GetRelativePath(Root, entry.ToFullPath()).Replace(Path.DirectorySeparatorChar, '/'),
        entry.Length,
        Version: $"{entry.LastWriteTimeUtc.UtcTicks:x}-{entry.Length:x}");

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

        Task<T> Fail(string reason) => Task.FromException<T>(new StoreException(
            $"the store at {Root} cannot be used: {reason}. Check that its disk has room and that you may write there."));
    }
}
