namespace GeomFpop.Storage.Folders;

/// <summary>
/// Says whether a path in a store exists, and throws when that cannot be known. <see cref="File.Exists"/> answers "no" to every
/// error, and callers would take that for a deletion.
/// </summary>
/// <param name="mark">A folder that every store has once it has been written to.</param>
internal sealed class FileLookup(string mark)
{
    private const FileAttributes Missing = (FileAttributes)(-1);

    private volatile bool hasSeenMark;
    private bool isOnNetwork;

    public bool IsFile(string path) => Find(path) is not Missing and var found && !found.HasFlag(FileAttributes.Directory);

    public bool IsFolder(string path) => Find(path) is not Missing and var found && found.HasFlag(FileAttributes.Directory);

    /// <summary>Whether the store has been written to. Once it has, its absence means that its disk is not mounted.</summary>
    /// <exception cref="IOException">The store was there and is gone.</exception>
    public bool StoreExists()
    {
        if (AttributesOf(mark) == Missing)
            return hasSeenMark ? throw new IOException("it was there and is gone") : false;
        if (!hasSeenMark)
            isOnNetwork = !OperatingSystem.IsWindows() && new DriveInfo(mark).DriveType == DriveType.Network;
        hasSeenMark = true;
        return true;
    }

    /// <summary>This throws for any error but a missing path. Most look-ups of a new job miss, and exceptions are slow.</summary>
    private static FileAttributes AttributesOf(string path) => new FileInfo(path).Attributes;

    /// <summary>NFS remembers for up to a minute whether a name exists. Opening its folder makes it ask again.</summary>
    private static FileAttributes AttributesFromServer(string path)
    {
        string? folder = Path.GetDirectoryName(path);
        if (folder is null || (AttributesOf(folder) == Missing && AttributesFromServer(folder) == Missing))
            return Missing;
        try
        {
            Directory.EnumerateFileSystemEntries(folder).GetEnumerator().Dispose();
        }
        catch (DirectoryNotFoundException)
        {
            return Missing;
        }

        return AttributesOf(path);
    }

    private FileAttributes Find(string path)
    {
        if (!hasSeenMark)
            StoreExists();
        FileAttributes found = isOnNetwork ? AttributesFromServer(path) : AttributesOf(path);

        // A path is missing only if the store itself is still there.
        if (found == Missing)
            StoreExists();
        return found;
    }
}
