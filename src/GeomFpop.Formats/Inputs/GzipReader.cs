using System.IO.Compression;

namespace GeomFpop.Formats.Inputs;

/// <summary>Decompresses gzip and BGZF, and refuses a stream that was cut off.</summary>
/// <remarks>
/// <see cref="GZipStream"/> takes a cut for the end, unless a switch is set for the whole process. So one more gzip member is
/// added after the input as a marker. It comes out intact only if the input ended where a member does.
/// </remarks>
internal sealed class GzipReader : ForwardStream
{
    private readonly string name;
    private readonly long limit;
    private readonly MarkedInput input;
    private readonly GZipStream gzip;
    private readonly bool isBgzf;
    private long bytesGiven;
    private bool ended;

    public GzipReader(PeekedStream compressed, string name, long limit = Limits.DecompressedBytes)
        : base(FileAccess.Read)
    {
        this.name = name;
        this.limit = limit;
        isBgzf = FileSignatures.IsBgzf(compressed.Start);
        input = new MarkedInput(compressed);
        gzip = new GZipStream(input, CompressionMode.Decompress);
    }

    /// <summary>A gzip member that holds "end" in a stored block.</summary>
    private static ReadOnlySpan<byte> EndMarker =>
        [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3, 1, 3, 0, 0xfc, 0xff, 0x65, 0x6e, 0x64, 0xb1, 0x33, 0xfc, 0x00, 3, 0, 0, 0];

    public override int Read(Span<byte> buffer)
    {
        if (ended || buffer.IsEmpty)
            return 0;
        try
        {
            int read = gzip.Read(buffer);
            if (input.InputEnded)
                return CheckEnd(buffer[..read]);
            if (read == 0)
            {
                throw InputException.In(
                    name, "other data follows the gzip stream, so it is damaged. Copy or pack the file again.");
            }

            bytesGiven += read;
            if (bytesGiven > Limits.BytesAtAnyRatio && bytesGiven > Limits.CompressionRatio * input.BytesRead)
            {
                throw InputException.In(name, $"it unpacks to over {Limits.CompressionRatio} times its size, the limit. "
                    + "If it is sound, unpack it first, or pipe it in: zcat FILE | geomfpop segment -");
            }

            return bytesGiven <= limit ? read : throw Limits.TooLarge(name);
        }
        catch (InvalidDataException error) when (!input.IsReading)
        {
            throw input.InputEnded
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

    /// <summary>Checks that the marker's text, of which the start has been read, is all that is left. Returns 0.</summary>
    private int CheckEnd(ReadOnlySpan<byte> start)
    {
        Span<byte> rest = stackalloc byte[8];
        int restLength = gzip.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false);
        byte[] last = [.. start, .. rest[..restLength]];

        // BGZF may be cut between two members, which is why it ends with an empty one: a checksum and a length of 0.
        if (!last.AsSpan().SequenceEqual("end"u8) || (isBgzf && input.LastBytes != 0))
            throw CutOff();
        ended = true;
        return 0;
    }

    private InputException CutOff() =>
        InputException.In(name, "the gzip stream is cut off (truncated) before its end. Copy or download the file again.");

    /// <summary>The compressed bytes, followed by <see cref="EndMarker"/>.</summary>
    private sealed class MarkedInput(Stream compressed) : ForwardStream(FileAccess.Read)
    {
        private int markerBytesGiven;

        public long BytesRead { get; private set; }

        public bool InputEnded { get; private set; }

        /// <summary>This stays true if the source throws, so that its errors are not blamed on the gzip stream.</summary>
        public bool IsReading { get; private set; }

        /// <summary>The input's last eight bytes so far.</summary>
        public ulong LastBytes { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            IsReading = true;
            int read = InputEnded ? 0 : compressed.Read(buffer);
            IsReading = false;
            BytesRead += read;
            foreach (byte b in buffer[Math.Max(0, read - 8)..read])
                LastBytes = (LastBytes << 8) | b;
            if (read > 0 || buffer.IsEmpty)
                return read;
            InputEnded = true;
            read = Math.Min(buffer.Length, EndMarker.Length - markerBytesGiven);
            EndMarker.Slice(markerBytesGiven, read).CopyTo(buffer);
            markerBytesGiven += read;
            return read;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                compressed.Dispose();
            base.Dispose(disposing);
        }
    }
}
