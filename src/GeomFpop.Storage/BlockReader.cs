using GeomFpop.Formats;

namespace GeomFpop.Storage;

/// <summary>A seekable view of a remote blob that holds one block of it at a time.</summary>
internal sealed class BlockReader(long length, ReadOnlyMemory<byte> block, Func<long, ReadOnlyMemory<byte>> fetch)
    : ForwardStream(FileAccess.Read)
{
    private long blockStart;

    public override bool CanSeek => true;

    public override long Length => length;

    public override long Position { get; set; }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => length };

    public override int Read(Span<byte> buffer)
    {
        if (Position >= length || buffer.IsEmpty)
            return 0;
        if (Position < blockStart || Position >= blockStart + block.Length)
        {
            long start = Position - (Position % AzureStore.BlockSize);
            (block, blockStart) = (fetch(start), start);
        }

        ReadOnlySpan<byte> rest = block.Span[(int)(Position - blockStart)..];
        int count = Math.Min(rest.Length, buffer.Length);
        rest[..count].CopyTo(buffer);
        Position += count;
        return count;
    }
}
