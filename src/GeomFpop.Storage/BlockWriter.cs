using GeomFpop.Formats;

namespace GeomFpop.Storage;

/// <summary>Hands on what is written in blocks, and keeps the last, so that a small blob takes one request.</summary>
internal sealed class BlockWriter(Action<string, BinaryData> stage) : ForwardStream(FileAccess.Write)
{
    private readonly MemoryStream block = new();

    public List<string> Blocks { get; } = [];

    public BinaryData Rest => new(block.GetBuffer().AsMemory(0, (int)block.Length));

    /// <summary>Random, so that two writers of one blob never mix their blocks.</summary>
    public static string NewId() => Convert.ToBase64String(Guid.NewGuid().ToByteArray());

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            if (block.Length == AzureStore.BlockSize)
            {
                Blocks.Add(NewId());
                stage(Blocks[^1], Rest);
                block.SetLength(0);
            }

            int count = Math.Min(buffer.Length, AzureStore.BlockSize - (int)block.Length);
            block.Write(buffer[..count]);
            buffer = buffer[count..];
        }
    }

    protected override void Dispose(bool disposing)
    {
        block.Dispose();
        base.Dispose(disposing);
    }
}
