using System.IO.Enumeration;
using System.Runtime.InteropServices;

namespace GeomFpop.Storage;

/// <summary>
/// A store in a folder, which any number of processes may share. A blob is a file, moved into place once whole.
/// </summary>
internal sealed partial class FolderStore(string folder) : IStore
{
    private const string Scratch = ".scratch";
    private const int AlreadyExists = 17;

    private int swept;

    public string Root { get; } = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));

    public string Description => Root;

    public IStore Container(string name) => new FolderStore(Path.Combine(Root, BlobName.CheckContainer(name))) { Parent = this };

    /// <summary>The store that this is a container of.</summary>
    private FolderStore? Parent { get; init; }

    public Task<bool> ExistsAsync(string name, CancellationToken token) => Task.FromResult(File.Exists(PathOf(name)));

    public Task<Stream?> OpenAsync(string name, CancellationToken token) => Guard<Stream?>(() =>
    {
        try
        {
            // Most look-ups of a new job miss, and an exception costs far more than the test.
            string path = PathOf(name);
            return File.Exists(path)
                ? File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
                : null;
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    });

    public Task<bool> CreateAsync(string name, Action<Stream> write, CancellationToken token) =>
        Guard(() => Write(name, write, replace: false));

    public Task ReplaceAsync(string name, Action<Stream> write, CancellationToken token) =>
        Guard(() => Write(name, write, replace: true));

    public Task DeleteAsync(string name, CancellationToken token) => Guard(() =>
    {
        string path = PathOf(name);
        if (!File.Exists(path))
            return false;
        File.Delete(path);
        RemoveEmptyFolders(name);
        return true;
    });

    public Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken token) =>
        Guard(() => List(prefix));

    private IReadOnlyList<BlobEntry> List(string prefix)
    {
        string start = Path.Combine(Root, prefix[..(BlobName.CheckPrefix(prefix).LastIndexOf('/') + 1)]);
        if (!Directory.Exists(start))
            return [];

        // Links are passed over: they could lead out of the store.
        for (var step = new DirectoryInfo(Path.TrimEndingDirectorySeparator(start)); step.FullName.Length > Parent?.Root.Length;)
        {
            if (step.LinkTarget is not null)
                return [];
            step = step.Parent!;
        }

        var options = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };
        try
        {
            var files = new FileSystemEnumerable<BlobEntry>(start, Describe, options)
            {
                ShouldIncludePredicate = (ref entry) => !entry.IsDirectory,
                ShouldRecursePredicate = (ref entry) => entry.FileName is not Scratch,
            };
            return [.. files.Where(blob => blob.Name.StartsWith(prefix, StringComparison.Ordinal))
                .OrderBy(blob => blob.Name, StringComparer.Ordinal)];
        }
        catch (DirectoryNotFoundException)
        {
            return [];
        }
    }

    private BlobEntry Describe(ref FileSystemEntry entry) => new(
        Path.GetRelativePath(Root, entry.ToFullPath()).Replace(Path.DirectorySeparatorChar, '/'),
        entry.Length,
        $"{entry.LastWriteTimeUtc.UtcTicks:x}-{entry.Length:x}");

    private string PathOf(string name) => Path.Combine(Root, BlobName.Check(name));

    private bool Write(string name, Action<Stream> write, bool replace)
    {
        string path = PathOf(name);
        string draft = Path.Combine(PrepareScratch(), Guid.NewGuid().ToString("N"));
        try
        {
            using (var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite))
            {
                write(file);

                // Waiting for the disk costs more than computing most blobs again, and checksums catch what a power cut tears.
                file.Flush(flushToDisk: BlobName.IsIrreplaceable(name));
            }

            for (int attempt = 1; ; attempt++)
            {
                try
                {
                    Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                    return Publish(draft, path, replace);
                }
                catch (IOException error) when (error is DirectoryNotFoundException or FileNotFoundException && attempt < 5)
                {
                    // Another process removed the folder when it deleted the last blob in it.
                }
            }
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static bool Publish(string draft, string path, bool replace)
    {
        // On Unix, File.Move looks for the target and then renames, so two writers could both win. A link is one step.
        if (!replace && !OperatingSystem.IsWindows())
        {
            if (Link(draft, path) == 0)
                return true;
            if (Marshal.GetLastPInvokeError() == AlreadyExists)
                return false;
        }

        try
        {
            File.Move(draft, path, replace);
            return true;
        }
        catch (IOException) when (!replace && File.Exists(path))
        {
            return false;
        }
    }

    /// <summary>The folder for drafts. The first write of a process clears out those that killed processes left.</summary>
    private string PrepareScratch()
    {
        DirectoryInfo scratch = Directory.CreateDirectory(Path.Combine(Root, Scratch));
        if (Interlocked.Exchange(ref swept, 1) == 0)
        {
            foreach (FileInfo draft in scratch.EnumerateFiles()
                .Where(file => file.LastWriteTimeUtc < DateTime.UtcNow.AddHours(-1)))
                draft.Delete();
        }

        return scratch.FullName;
    }

    private void RemoveEmptyFolders(string name)
    {
        try
        {
            for (int end = name.LastIndexOf('/'); end > name.IndexOf('/'); end = name.LastIndexOf('/', end - 1))
                Directory.Delete(PathOf(name[..end]));
        }
        catch (IOException)
        {
            // It holds other blobs.
        }
    }

    private Task<T> Guard<T>(Func<T> action)
    {
        try
        {
            return Task.FromResult(action());
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Fail(error.Message.Split(" : '")[0].TrimEnd('.'));
        }
        catch (ArgumentOutOfRangeException error) when (error.Message.Contains(
            "too large for the file system", StringComparison.Ordinal))
        {
            // So .NET reports a quota on the size of a file.
            return Fail("File too large");
        }

        Task<T> Fail(string reason) => Task.FromException<T>(new StoreException(
            $"the store at {Root} cannot be used: {reason}. Check that its disk has room and that you may write there."));
    }

    [LibraryImport("libc", EntryPoint = "link", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Link(string existing, string name);
}
