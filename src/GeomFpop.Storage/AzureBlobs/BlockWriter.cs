namespace GeomFpop.Storage.AzureBlobs;

/// <summary>
/// Cuts what is written into blocks, and uploads each full one. It keeps the last, so that a small blob takes one request.
/// </summary>
/// <param name="stageBlock">Uploads a block under an id.</param>
internal sealed class BlockWriter(Action<string, BinaryData> stageBlock) : Stream
{
    private readonly MemoryStream block = new();

    /// <summary>The ids of the blocks that have been uploaded, in order.</summary>
    public List<string> StagedIds { get; } = [];

    /// <summary>What has been written and not yet uploaded.</summary>
    public BinaryData LastBlock => new(block.GetBuffer().AsMemory(0, (int)block.Length));

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>Makes a random id, so that two writers of one blob never mix their blocks.</summary>
    public static string NewBlockId() => Convert.ToBase64String(Guid.NewGuid().ToByteArray());

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            if (block.Length == AzureStore.BlockSize)
            {
                string id = NewBlockId();
                stageBlock(id, LastBlock);
                StagedIds.Add(id);
                block.SetLength(0);
            }

            int count = Math.Min(buffer.Length, AzureStore.BlockSize - (int)block.Length);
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
