using GeomFpop.Formats;
using GeomFpop.Pipeline;
using Microsoft.Win32.SafeHandles;

namespace GeomFpop.Jobs.Schedules;

/// <summary>The folders below which a silo lets schedules read and write. They touch no file except through this.</summary>
/// <param name="folders">The folders. With none, nothing is allowed.</param>
/// <param name="storeFolder">The store's folder, if it is one. It is never allowed.</param>
internal sealed class AllowedFolders(IReadOnlyList<string> folders, string? storeFolder)
{
    public static AllowedFolders None { get; } = new([], storeFolder: null);

    /// <summary>Gives the path with every link followed.</summary>
    /// <exception cref="UsageException">It leads to a place that is not allowed.</exception>
    public string Require(string path) => Require(path, Links.Follow(path));

    /// <summary>Whether a path leads into the store's folder.</summary>
    public bool IsInStore(string path) => storeFolder is not null && IsBelow(Links.Follow(path), storeFolder);

    public FileStream OpenRead(string path) =>
        CheckOpened(path, new(Require(path), FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0));

    /// <summary>Writes a draft beside a file, and makes its folder if that is missing.</summary>
    public Draft Prepare(string path, Action<Stream> write)
    {
        string target = Require(path);
        if (Directory.Exists(target) || new FileInfo(target).LinkTarget is not null)
            throw new IOException("it is a folder, or a link that leads nowhere.");
        string folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName;

        // Drafts are named after their file, so that the next delivery clears any that a killed silo has left.
        string draftStart = Path.Join(folder, $".{Path.GetFileName(target)}.geomfpop-");
        foreach (string left in Directory.GetFiles(folder).Where(file => file.StartsWith(draftStart, StringComparison.Ordinal)))
            File.Delete(left);
        var draft = new Draft($"{draftStart}{Guid.NewGuid():N}", target);
        try
        {
            using FileStream file = CheckOpened(path, new(draft.Path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite));
            if (!OperatingSystem.IsWindows() && File.Exists(target))
                File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(target));
            write(file);
            file.Flush(flushToDisk: true);
            return draft;
        }
        catch
        {
            draft.Dispose();
            throw;
        }
    }

    private static bool IsBelow(string realPath, string folder) =>
        Path.GetRelativePath(Links.Follow(folder), realPath) is var relative
        && relative.Split(Path.DirectorySeparatorChar)[0] != ".." && !Path.IsPathRooted(relative);

    /// <summary>Linux tells which file a handle really is.</summary>
    private static string? RealPathOf(SafeFileHandle file) =>
        OperatingSystem.IsLinux() ? new FileInfo($"/proc/self/fd/{file.DangerousGetHandle()}").LinkTarget : null;

    private string Require(string path, string realPath)
    {
        if (storeFolder is not null && IsBelow(realPath, storeFolder))
            throw new UsageException($"{UserText.Printable(path)} is inside the store's folder. Use another folder.");
        if (folders.Any(folder => IsBelow(realPath, folder)))
            return realPath;
        string place = realPath == Path.TrimEndingDirectorySeparator(path) ? "is" : "leads to a place that is";
        throw new UsageException($"{UserText.Printable(path)} {place} not below any --allow-folder of the silo. "
            + "Start every silo with --allow-folder for it.");
    }

    /// <summary>A folder could become a link between the check and the opening, so the open file is checked too.</summary>
    private FileStream CheckOpened(string path, FileStream file)
    {
        try
        {
            if (RealPathOf(file.SafeFileHandle) is { } realPath)
                Require(path, realPath);
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>A whole file that waits to replace another in one step. Unless it has, disposing deletes it.</summary>
    internal sealed record Draft(string Path, string Target) : IDisposable
    {
        public void Commit() => File.Move(Path, Target, overwrite: true);

        public void Dispose() => File.Delete(Path);
    }
}
