using System.Runtime.CompilerServices;

namespace GeomFpop.Formats;

/// <summary>The file as Parquet.Net sees it. On a damaged one, the library alone could loop for ever or overflow the stack.</summary>
internal sealed class ParquetSource(Stream file, CancellationToken cancellation) : ReadOnlyStream
{
    private readonly BufferedStream buffered = new(file);
    private long budget;

    public override bool CanSeek => true;

    public override long Length { get; } = file.Length;

    public override long Position { get => buffered.Position; set => buffered.Position = value; }

    /// <summary>Call before the footer or a column is read. Neither needs the file's bytes more than once.</summary>
    public void StartPart() => budget = Length + 1024;

    public override int Read(Span<byte> buffer) => Spend(buffered.Read(buffer));

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) => new(Read(buffer.Span));

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        Task.FromResult(Read(buffer, offset, count));

    /// <summary>Metadata is read through this, by code that recurses freely and takes the end of the file for more digits.</summary>
    public override int ReadByte()
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        Spend(1);
        return buffered.ReadByte() is >= 0 and int next ? next : throw new EndOfStreamException("its metadata runs past its end");
    }

    public override long Seek(long offset, SeekOrigin origin)
    {
        Spend(1);
        return buffered.Seek(offset, origin);
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            buffered.Dispose();
        base.Dispose(disposing);
    }

    private int Spend(int bytes)
    {
        cancellation.ThrowIfCancellationRequested();
        return (budget -= bytes) >= -Length ? bytes : throw new InvalidDataException("its pages form a loop");
    }
}
