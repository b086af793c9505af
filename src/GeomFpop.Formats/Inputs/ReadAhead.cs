namespace GeomFpop.Formats.Inputs;

/// <summary>Reads a stream's next piece on another thread, so that unpacking and parsing overlap.</summary>
internal sealed class ReadAhead(Stream inner) : ForwardStream(FileAccess.Read)
{
    private const int PieceBytes = 512 << 10;

    private byte[] current = new byte[PieceBytes], spare = new byte[PieceBytes];
    private int given, length;
    private Task<int>? next;

    public override int Read(Span<byte> buffer)
    {
        if (given == length)
        {
            (length, given) = (next?.GetAwaiter().GetResult() ?? Fill(), 0);
            (current, spare) = (spare, current);
            next = length > 0 ? Task.Run(Fill) : Task.FromResult(0);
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
            // A fault in bytes that nobody asked for is of no interest.
            ((Task?)next)?.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            inner.Dispose();
        }

        base.Dispose(disposing);
    }

    private int Fill() => inner.ReadAtLeast(spare, spare.Length, throwOnEndOfStream: false);
}
