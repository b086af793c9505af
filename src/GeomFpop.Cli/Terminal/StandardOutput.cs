using GeomFpop.Formats;
using Microsoft.Win32.SafeHandles;

namespace GeomFpop.Cli.Terminal;

/// <summary>Whoever was reading standard output has gone.</summary>
internal sealed class OutputClosedException() : Exception("Standard output was closed.");

/// <summary>
/// Standard output, unbuffered. The console's own stream hides a closed pipe, so that <c>geomfpop ... | head</c> would
/// compute to the end. This one throws <see cref="OutputClosedException"/>.
/// </summary>
internal sealed class StandardOutput() : ForwardStream(FileAccess.Write)
{
    /// <summary>The error number EPIPE.</summary>
    private const int BrokenPipe = 32;

    /// <summary>A write to a pipe of at most this many bytes happens whole or not at all, so it can be tried again.</summary>
    private static readonly int AtomicWrite = OperatingSystem.IsLinux() ? 4096 : 512;

    private readonly Stream console = Console.OpenStandardOutput();
    private readonly FileStream? pipeStream = OpenPipe();

    public static bool IsTerminal => !Console.IsOutputRedirected;

    /// <summary>A buffered UTF-8 writer with Unix line ends, for commands that print text.</summary>
    public static StreamWriter OpenText() => new(new StandardOutput()) { NewLine = "\n" };

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (IsTerminal)
            StandardError.WriteAroundStatus(console, buffer);
        else if (pipeStream is null)
            console.Write(buffer);
        else
            WriteToPipe(pipeStream, buffer);
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            pipeStream?.Dispose();
            console.Dispose();
        }

        base.Dispose(disposing);
    }

    /// <summary>Opens standard output directly if it is a pipe, and otherwise gives null.</summary>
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
                // A non-blocking pipe may be full. The console's stream waits for room, or reports the real fault.
                console.Write(piece);
            }
        }
    }
}
