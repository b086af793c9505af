using System.IO.Compression;

namespace GeomFpop.Formats.Output;

/// <summary>A file that appears whole or not at all. Without <see cref="Commit"/>, an earlier file stays as it was.</summary>
/// <remarks>
/// A name that ends in <c>.gz</c> is gzipped. A device or a pipe, such as <c>/dev/stdout</c>, is written directly.
/// </remarks>
internal sealed class OutputFile : IDisposable
{
    private readonly FileStream file;

    /// <summary>The path as the user gave it.</summary>
    private readonly string path;
    private readonly string target;

    /// <summary>The path that is written until the commit. It is null after that, and for a device or a pipe.</summary>
    private string? draft;

    private OutputFile(FileStream file, string path, string target, string? draft)
    {
        this.path = path;
        this.file = file;
        this.target = target;
        this.draft = draft;
        var named = new NamedStream(this);
        Stream = IsGzipped(path) ? new GZipStream(named, CompressionLevel.Optimal, leaveOpen: true) : named;
        AppDomain.CurrentDomain.ProcessExit += DeleteDraft;
    }

    public Stream Stream { get; }

    public static bool IsGzipped(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    /// <summary>Call this before the work starts, so that a path that cannot be written is found early.</summary>
    /// <exception cref="OutputException">The file cannot be made.</exception>
    public static OutputFile Create(string path)
    {
        try
        {
            string target = Path.GetFullPath(path);
            if (Directory.Exists(target))
                throw new OutputException($"{UserText.Printable(path)} is a folder. Give --output the name of a file.");
            if (File.Exists(target))
            {
                var existing = new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
                if (!existing.CanSeek || IsDevice(target))
                    return new(existing, path, target, draft: null);
                existing.Dispose();
                target = File.ResolveLinkTarget(target, returnFinalTarget: true)?.FullName ?? target;
            }

            // The draft lies beside the target, since a rename is atomic only within one file system.
            string draft = Path.Join(Path.GetDirectoryName(target), $".geomfpop-{Path.GetRandomFileName()}.partial");
            var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
            if (!OperatingSystem.IsWindows() && File.Exists(target))
                File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(target));
            return new(file, path, target, draft);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string problem = error switch
            {
                DirectoryNotFoundException => "its folder does not exist",
                UnauthorizedAccessException => "permission is denied",
                _ => Reason(error),
            };
            throw new OutputException(
                $"{UserText.Printable(path)} cannot be written: {problem}. Choose another --output.", error);
        }
    }

    /// <summary>Puts the finished file in its place.</summary>
    public void Commit()
    {
        Stream.Dispose();
        try
        {
            file.Flush(flushToDisk: draft is not null);
            file.Dispose();
            if (draft is not null)
                File.Move(draft, target, overwrite: true);
            draft = null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(error);
        }
    }

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= DeleteDraft;
        DeleteDraft(this, EventArgs.Empty);
    }

    private static bool IsDevice(string path) =>
        path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);

    /// <summary>This also runs if a signal ends the process while the file is being written.</summary>
    private void DeleteDraft(object? sender, EventArgs arguments)
    {
        file.Dispose();
        if (draft is { } partial)
            File.Delete(partial);
    }

    /// <summary>The system's words for an error, without the draft's path, which follows them in quotes.</summary>
    private static string Reason(Exception error) => error.Message.Split(" : '")[0].TrimEnd('.');

    private IOException Unwritable(Exception error) => new(
        $"{UserText.Printable(path)} cannot be written: {Reason(error)}. Make room, or choose another place."
        + (draft is null ? "" : " An earlier file of that name is as it was."), error.HResult);

    /// <summary>Writes to the file, and names the output in an error such as a full disk.</summary>
    private sealed class NamedStream(OutputFile output) : ForwardStream(FileAccess.Write)
    {
        private long written;

        /// <summary>The writer of Parquet asks where it is.</summary>
        public override long Position { get => written; set => throw new NotSupportedException(); }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            try
            {
                output.file.Write(buffer);
                written += buffer.Length;
            }
            catch (IOException error)
            {
                throw output.Unwritable(error);
            }
        }
    }
}
