using Microsoft.Win32.SafeHandles;

namespace GeomFpop.Formats.Streams;

/// <summary>Bytes that are written once and read back later: in memory while they are few, then in a temporary file.</summary>
internal sealed class Spool(int memoryBytes = 4 << 20) : ForwardStream(FileAccess.Write)
{
    /// <summary>The latest bytes, which follow those in the file.</summary>
    private MemoryStream pending = new();
    private SafeFileHandle? file;
    private long bytesInFile;

    public override long Length => bytesInFile + pending.Length;

    public override long Position { get => Length; set => throw new NotSupportedException(); }

    /// <summary>Copies an input, which may never end, up to the limit on its size.</summary>
    public static Spool CopyOf(Stream source, string inputName)
    {
        var spool = new Spool();
        byte[] buffer = new byte[1 << 16];
        while (source.Read(buffer) is > 0 and int read)
        {
            if (spool.Length + read > Limits.DecompressedBytes)
                throw Limits.TooLarge(inputName);
            spool.Write(buffer, 0, read);
        }

        return spool;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (pending.Length + buffer.Length > memoryBytes)
        {
            WriteToFile(pending.GetBuffer().AsSpan(0, (int)pending.Length));
            pending.SetLength(0);
        }

        if (buffer.Length > memoryBytes)
            WriteToFile(buffer);
        else
            pending.Write(buffer);
    }

    /// <summary>Fills as much of the buffer as there are bytes from the offset on, and says how many that was.</summary>
    public int ReadAt(long offset, Span<byte> buffer)
    {
        int total = (int)Math.Clamp(Length - offset, 0, buffer.Length);
        int done = 0;
        while (done < total && offset + done < bytesInFile)
        {
            int read = RandomAccess.Read(file!, buffer[done..total], offset + done);
            if (read == 0)
                throw new EndOfStreamException("A temporary file was cut short.");
            done += read;
        }

        if (done < total)
            pending.GetBuffer().AsSpan((int)(offset + done - bytesInFile), total - done).CopyTo(buffer[done..]);
        return total;
    }

    /// <summary>A seekable view of what was written, with a position of its own.</summary>
    public Stream OpenRead() => new View(this, ownsSpool: false);

    /// <summary>A view that frees the spool when it is closed.</summary>
    public Stream OpenReadAndOwn() => new View(this, ownsSpool: true);

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            file?.Dispose();
            pending = new();
        }

        base.Dispose(disposing);
    }

    private void WriteToFile(ReadOnlySpan<byte> bytes)
    {
        try
        {
            file ??= CreateFile();
            RandomAccess.Write(file, bytes, bytesInFile);
            bytesInFile += bytes.Length;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"a temporary file in {Path.GetTempPath()} cannot be written ({error.Message.TrimEnd('.')}). "
                + "Set TMPDIR to a folder with room.", error);
        }
    }

    private static SafeFileHandle CreateFile()
    {
        // Only its owner can read it. On Unix it loses its name at once, so that not even a killed process leaves it behind.
        string path = Path.GetTempFileName();
        FileOptions options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        SafeFileHandle handle = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, options);
        if (!OperatingSystem.IsWindows())
            File.Delete(path);
        return handle;
    }

    private sealed class View(Spool spool, bool ownsSpool) : ForwardStream(FileAccess.Read)
    {
        public override bool CanSeek => true;

        public override long Length => spool.Length;

        public override long Position { get; set; }

        public override int Read(Span<byte> buffer)
        {
            int read = spool.ReadAt(Position, buffer);
            Position += read;
            return read;
        }

        public override long Seek(long offset, SeekOrigin origin)
        {
            long target = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };
            if (target < 0)
                throw new IOException("A seek went before the start of the data.");
            Position = target;
            return target;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing && ownsSpool)
                spool.Dispose();
            base.Dispose(disposing);
        }
    }
}
