using GeomFpop.Formats.Streams;

namespace GeomFpop.Formats.Inputs;

/// <summary>A stream whose first bytes can be looked at before it is read.</summary>
internal sealed class PeekedStream : ForwardStream
{
    /// <summary>A download may have gzipped a file that was gzipped already.</summary>
    private const int MaxGzipLayers = 3;

    /// <summary>An input of this size is worth decompressing on a thread of its own.</summary>
    private const int MinBytesForThread = 1 << 20;

    private readonly Stream inner;
    private readonly byte[] start = new byte[512];
    private readonly int startLength;
    private int startBytesGiven;

    /// <summary>Takes the stream over, and closes it even if it cannot be read.</summary>
    public PeekedStream(Stream inner)
        : base(FileAccess.Read)
    {
        this.inner = inner;
        try
        {
            startLength = inner.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        }
        catch
        {
            inner.Dispose();
            throw;
        }
    }

    public ReadOnlySpan<byte> Start => start.AsSpan(0, startLength);

    /// <summary>Opens an input's content, decompressed if it is gzipped.</summary>
    public static PeekedStream Open(InputSource source)
    {
        var stream = new PeekedStream(source.Open());
        for (int layers = 0; layers < MaxGzipLayers && FileSignatures.IsGzip(stream.Start); layers++)
        {
            var content = new GzipReader(stream, source.Name);
            stream = new PeekedStream(source.Length >= MinBytesForThread ? new ReadAhead(content) : content);
        }

        return stream;
    }

    /// <summary>The whole content, for a format that needs to seek. Anything but a plain file is copied to a spool.</summary>
    public Stream Seekable(string name)
    {
        if (inner is FileStream { CanSeek: true } or MemoryStream)
        {
            inner.Position = 0;
            return inner;
        }

        return Spool.CopyOf(this, name).OpenReadAndOwn();
    }

    public override int Read(Span<byte> buffer)
    {
        if (startBytesGiven == startLength)
            return inner.Read(buffer);
        int count = Math.Min(buffer.Length, startLength - startBytesGiven);
        start.AsSpan(startBytesGiven, count).CopyTo(buffer);
        startBytesGiven += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            inner.Dispose();
        base.Dispose(disposing);
    }
}
