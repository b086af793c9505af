using System.Runtime.InteropServices;

namespace GeomFpop.Storage.Folders;

/// <summary>Moves a finished draft into its place in one step. It takes no lock, since many shared disks ignore locks.</summary>
internal static partial class FilePublishing
{
    private const int MaxAttempts = 5;

    // These numbers are the same on Linux and macOS.
    private const int NoSuchFileError = 2;
    private const int FileExistsError = 17;

    /// <summary>EPERM, ENOSYS and EOPNOTSUPP of Linux, and ENOTSUP of macOS: the file system has no hard links.</summary>
    private static readonly int[] NoLinksErrors = [1, 38, 95, 45];

    /// <summary>Makes the file's folder first.</summary>
    /// <returns>False if the file exists and may not be replaced.</returns>
    public static bool Publish(string draft, string path, bool replace)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                if (!replace)
                    return TryLink(draft, path) ?? TryMove(draft, path);
                File.Move(draft, path, overwrite: true);
                return true;
            }
            catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException && attempt < MaxAttempts)
            {
                // Another process removed the folder when it deleted the last blob in it.
            }
        }
    }

    /// <summary>On Unix, File.Move looks for the target and then renames, so two could both win. A link is one step.</summary>
    /// <returns>False if the file exists, and null if links cannot be made here.</returns>
    public static bool? TryLink(string draft, string path)
    {
        if (OperatingSystem.IsWindows())
            return null;
        if (Link(draft, path) == 0)
            return true;
        return Marshal.GetLastPInvokeError() switch
        {
            FileExistsError => false,
            NoSuchFileError => throw new DirectoryNotFoundException(Marshal.GetPInvokeErrorMessage(NoSuchFileError)),
            int error when NoLinksErrors.Contains(error) => null,
            int error => throw new IOException(Marshal.GetPInvokeErrorMessage(error), error),
        };
    }

    private static bool TryMove(string draft, string path)
    {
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

    [LibraryImport("libc", EntryPoint = "link", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Link(string existing, string name);
}
