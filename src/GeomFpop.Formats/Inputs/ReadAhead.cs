namespace GeomFpop.Formats.Inputs;

/// <summary>Reads a stream's next bytes on another thread, so that decompressing and parsing overlap.</summary>
internal sealed class ReadAhead(Stream inner) : ForwardStream(FileAccess.Read)
{
    private const int BufferBytes = 512 << 10;

    private byte[] current = new byte[BufferBytes];
    private byte[] spare = new byte[BufferBytes];

    // The current buffer holds length bytes, of which the first few have been given to the caller.
    private int length;
    private int given;
    private Task<int>? nextFill;

    public override int Read(Span<byte> buffer)
    {
        if (given == length)
        {
            length = nextFill is null ? FillSpare() : nextFill.GetAwaiter().GetResult();
            given = 0;
            (current, spare) = (spare, current);
            nextFill = length > 0 ? Task.Run(FillSpare) : Task.FromResult(0);
        }

        int count = Math.Min(buffer.Length, length - given);
        current.AsSpan(given, count).CopyTo(buffer);
        given += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            // An error in bytes that nobody asked for is of no interest.
            ((Task?)nextFill)?.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            inner.Dispose();
        }

        base.Dispose(disposing);
    }

    private int FillSpare() => inner.ReadAtLeast(spare, spare.Length, throwOnEndOfStream: false);
}
