namespace GeomFpop.Storage.Remote;

/// <summary>
/// Cuts what is written into blocks, and uploads each full one. It keeps the last, so that a small blob takes one request.
/// </summary>
internal sealed class BlockWriter(Action<ArraySegment<byte>> uploadBlock) : Stream
{
    private readonly MemoryStream block = new();

    /// <summary>What has been written and not yet uploaded.</summary>
    public ArraySegment<byte> LastBlock => new(block.GetBuffer(), 0, (int)block.Length);

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            if (block.Length == RemoteStore.BlockSize)
            {
                uploadBlock(LastBlock);
                block.SetLength(0);
            }

            int count = Math.Min(buffer.Length, RemoteStore.BlockSize - (int)block.Length);
            block.Write(buffer[..count]);
            buffer = buffer[count..];
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Flush()
    {
    }

    protected override void Dispose(bool disposing)
    {
        block.Dispose();
        base.Dispose(disposing);
    }
}
