using System.IO.Compression;

namespace GeomFpop.Formats.Inputs;

/// <summary>Unpacks gzip and BGZF, and refuses a stream that was cut off.</summary>
/// <remarks>
/// <see cref="GZipStream"/> takes a cut for the end, unless a switch is set for the whole process. So one more member is fed
/// in after the input: it comes out intact only if the input ended where a member does.
/// </remarks>
internal sealed class GzipReader : ForwardStream
{
    private readonly string name;
    private readonly long limit;
    private readonly Feed feed;
    private readonly GZipStream gzip;
    private readonly bool bgzf;
    private long total;
    private bool ended;

    public GzipReader(PeekedStream packed, string name, long limit = Limits.UnpackedBytes)
        : base(FileAccess.Read)
    {
        (this.name, this.limit) = (name, limit);
        bgzf = packed.Start is [_, _, _, 4, _, _, _, _, _, _, _, _, (byte)'B', (byte)'C', ..];
        feed = new Feed(packed);
        gzip = new GZipStream(feed, CompressionMode.Decompress);
    }

    /// <summary>A gzip member that holds "end" in a stored block.</summary>
    private static ReadOnlySpan<byte> LastMember =>
        [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3, 1, 3, 0, 0xfc, 0xff, 0x65, 0x6e, 0x64, 0xb1, 0x33, 0xfc, 0x00, 3, 0, 0, 0];

    public override int Read(Span<byte> buffer)
    {
        if (ended || buffer.IsEmpty)
            return 0;
        try
        {
            int read = gzip.Read(buffer);
            if (feed.InputEnded)
                return End(buffer[..read]);
            if (read == 0)
            {
                throw InputException.In(
                    name, "other data follows the gzip stream, so it is damaged. Copy or pack the file again.");
            }

            if ((total += read) > Limits.FreelyUnpackedBytes && total > Limits.PackingRatio * feed.BytesRead)
            {
                throw InputException.In(name, $"it unpacks to over {Limits.PackingRatio} times its size, the limit. "
                    + "If it is sound, unpack it first, or pipe it in: zcat FILE | geomfpop segment -");
            }

            return total <= limit ? read : throw Limits.TooLarge(name);
        }
        catch (InvalidDataException error) when (!feed.IsReading)
        {
            throw feed.InputEnded
                ? CutOff()
                : InputException.In(name, "the gzip stream is damaged. Copy or pack the file again.", error);
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            gzip.Dispose();
        base.Dispose(disposing);
    }

    private int End(ReadOnlySpan<byte> start)
    {
        Span<byte> rest = stackalloc byte[8];
        byte[] last = [.. start, .. rest[..gzip.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false)]];

        // BGZF may be cut between two members, which is why it ends with an empty one: a checksum and a length of 0.
        if (!last.AsSpan().SequenceEqual("end"u8) || (bgzf && feed.LastBytes != 0))
            throw CutOff();
        ended = true;
        return 0;
    }

    private InputException CutOff() =>
        InputException.In(name, "the gzip stream is cut off (truncated) before its end. Copy or download the file again.");

    private sealed class Feed(Stream packed) : ForwardStream(FileAccess.Read)
    {
        private int fed;

        public long BytesRead { get; private set; }

        public bool InputEnded { get; private set; }

        /// <summary>Stays true if the source throws: its faults are not the gzip stream's.</summary>
        public bool IsReading { get; private set; }

        /// <summary>The input's last eight bytes so far.</summary>
        public ulong LastBytes { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            IsReading = true;
            int read = InputEnded ? 0 : packed.Read(buffer);
            (IsReading, BytesRead) = (false, BytesRead + read);
            foreach (byte b in buffer[Math.Max(0, read - 8)..read])
                LastBytes = (LastBytes << 8) | b;
            if (read > 0 || buffer.IsEmpty)
                return read;
            InputEnded = true;
            read = Math.Min(buffer.Length, LastMember.Length - fed);
            LastMember.Slice(fed, read).CopyTo(buffer);
            fed += read;
            return read;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                packed.Dispose();
            base.Dispose(disposing);
        }
    }
}
