namespace GeomFpop.Formats.Inputs;

/// <summary>A stream whose first bytes can be looked at before it is read.</summary>
internal sealed class PeekedStream : ForwardStream
{
    private const int MostPackings = 3, WorthAThread = 1 << 20;

    private readonly Stream inner;
    private readonly byte[] start = new byte[512];
    private readonly int length;
    private int given;

    /// <summary>Takes the stream over, and closes it even if it cannot be read.</summary>
    public PeekedStream(Stream inner)
        : base(FileAccess.Read)
    {
        this.inner = inner;
        try
        {
            length = inner.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        }
        catch
        {
            inner.Dispose();
            throw;
        }
    }

    public ReadOnlySpan<byte> Start => start.AsSpan(0, length);

    /// <summary>Opens an input's content, unpacked if it is gzipped.</summary>
    public static PeekedStream Open(InputSource source)
    {
        var stream = new PeekedStream(source.Open());
        for (int packings = 0; packings < MostPackings && stream.Start is [0x1f, 0x8b, ..]; packings++)
        {
            var unpacked = new GzipReader(stream, source.Name);
            stream = new PeekedStream(source.Length >= WorthAThread ? new ReadAhead(unpacked) : unpacked);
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

        var spool = new Spool();
        Limits.Copy(this, spool, name);
        return spool.OpenReadOnce();
    }

    public override int Read(Span<byte> buffer)
    {
        if (given == length)
            return inner.Read(buffer);
        int count = Math.Min(buffer.Length, length - given);
        start.AsSpan(given, count).CopyTo(buffer);
        given += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            inner.Dispose();
        base.Dispose(disposing);
    }
}
