namespace GeomFpop.Storage;

/// <summary>A seekable view of a blob that holds one block of it at a time.</summary>
/// <param name="length">The size of the whole blob.</param>
/// <param name="firstBlock">The block at offset 0.</param>
/// <param name="readBlock">Gets the block that starts at an offset.</param>
/// <param name="source">What the blocks are read from, if that must be closed with the stream.</param>
internal sealed class BlockReader(
    long length, ReadOnlyMemory<byte> firstBlock, Func<long, ReadOnlyMemory<byte>> readBlock, IDisposable? source = null) : Stream
{
    private ReadOnlyMemory<byte> block = firstBlock;
    private long blockStart;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => length;

    public override long Position { get; set; }

    public override long Seek(long offset, SeekOrigin origin)
    {
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => length };
        return Position;
    }

    public override int Read(Span<byte> buffer)
    {
        if (Position >= length || buffer.IsEmpty)
            return 0;
        if (Position < blockStart || Position >= blockStart + block.Length)
        {
            block = readBlock(Position);
            blockStart = Position;
        }

        ReadOnlySpan<byte> rest = block.Span[(int)(Position - blockStart)..];
        int count = Math.Min(rest.Length, buffer.Length);
        rest[..count].CopyTo(buffer);
        Position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Flush()
    {
    }

    protected override void Dispose(bool disposing)
    {
        source?.Dispose();
        base.Dispose(disposing);
    }
}
