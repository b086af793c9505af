using Microsoft.Win32.SafeHandles;

namespace GeomFpop.Cli.Terminal;

/// <summary>Whoever was reading standard output has gone.</summary>
internal sealed class OutputClosedException() : Exception("Standard output was closed.");

/// <summary>
/// Standard output, unbuffered. The console's own stream hides a closed pipe, so that <c>geomfpop ... | head</c> would
/// compute to the end. This one throws <see cref="OutputClosedException"/>.
/// </summary>
internal sealed class StandardOutput : Stream
{
    private const int BrokenPipe = 32;

    /// <summary>A write to a pipe of at most this many bytes happens whole or not at all, so it can be tried again.</summary>
    private static readonly int AtomicWrite = OperatingSystem.IsLinux() ? 4096 : 512;

    private readonly Stream _console = Console.OpenStandardOutput();
    private readonly FileStream? _pipe = OpenPipe();

    public static bool IsTerminal => !Console.IsOutputRedirected;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>A buffered UTF-8 writer with Unix line ends, for commands that print text.</summary>
    public static StreamWriter OpenText() => new(new StandardOutput()) { NewLine = "\n" };

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (IsTerminal)
            StandardError.WriteAroundStatus(_console, buffer);
        else if (_pipe is null)
            _console.Write(buffer);
        else
            WriteToPipe(_pipe, buffer);
    }

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _pipe?.Dispose();
            _console.Dispose();
        }

        base.Dispose(disposing);
    }

    private static FileStream? OpenPipe()
    {
        if (OperatingSystem.IsWindows() || IsTerminal)
            return null;

        // On a file, a FileStream keeps an offset of its own, and the shell's next command would overwrite our output.
        var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        if (!stream.CanSeek)
            return stream;
        stream.Dispose();
        return null;
    }

    private void WriteToPipe(FileStream pipe, ReadOnlySpan<byte> buffer)
    {
        for (int start = 0; start < buffer.Length; start += AtomicWrite)
        {
            ReadOnlySpan<byte> piece = buffer.Slice(start, Math.Min(AtomicWrite, buffer.Length - start));
            try
            {
                pipe.Write(piece);
            }
            catch (IOException error) when (error.HResult == BrokenPipe)
            {
                throw new OutputClosedException();
            }
            catch (IOException)
            {
                // A full pipe that does not block. The console's stream waits for room, or reports the real fault.
                _console.Write(piece);
            }
        }
    }
}
