using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Parquet.Meta;

namespace GeomFpop.Formats.Binary;

/// <summary>The stream from which Parquet.Net reads a file.</summary>
/// <remarks>On a damaged file the library could loop for ever or overflow the stack. This stream throws before it does.</remarks>
internal sealed class ParquetSource(Stream file, CancellationToken cancellation) : ForwardStream(FileAccess.Read)
{
    private const string ThriftReaderType = "Parquet.Meta.Proto.ThriftCompactProtocolReader, Parquet";
    private const int MaxFooterBytes = 256 << 20;
    private const int MaxNestedColumns = 1000;

    /// <summary>A file starts with a signature, and ends with the footer's length and another signature.</summary>
    private const int SignatureBytes = 4;
    private const int TailBytes = sizeof(int) + SignatureBytes;

    private readonly BufferedStream buffered = new(file);
    private long bytesAllowed;

    public override bool CanSeek => true;

    public override long Length { get; } = file.Length;

    public override long Position { get => buffered.Position; set => buffered.Position = value; }

    /// <summary>Call this before the footer or a column is read. Neither needs to read the whole file twice.</summary>
    public void ResetBudget() => bytesAllowed = (2 * Length) + 1024;

    /// <summary>
    /// The library parses a copy of the footer, out of this stream's sight. So its parser gets a trial run here first.
    /// </summary>
    public void CheckFooter()
    {
        Span<byte> tail = stackalloc byte[TailBytes];
        Position = Math.Max(0, Length - tail.Length);
        ResetBudget();
        ReadExactly(tail);
        int length = BinaryPrimitives.ReadInt32LittleEndian(tail);
        if (!tail.EndsWith("PAR1"u8) || length <= 0 || length > Math.Min(Length - SignatureBytes - TailBytes, MaxFooterBytes))
            throw new InvalidDataException("it does not end with a footer");
        byte[] footer = new byte[length];
        Position = Length - tail.Length - length;
        ReadExactly(footer);
        using var trial = new ParquetSource(new MemoryStream(footer), cancellation);
        trial.ResetBudget();

        // The library builds the schema by recursion, a level for each group within a group.
        if (ReadFooter(null, ThriftReader(trial)).Schema.Count(element => element.NumChildren > 0) > MaxNestedColumns)
            throw new NotSupportedException($"more than {MaxNestedColumns:N0} nested columns");
        ResetBudget();
    }

    public override int Read(Span<byte> buffer) => Spend(buffered.Read(buffer));

    // The asynchronous reads finish at once, so it is safe to wait for the library's tasks.
    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(Read(buffer.Span));

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        Task.FromResult(Read(buffer, offset, count));

    /// <summary>
    /// Metadata is read through this, by code that recurses freely and takes the end of the file for more digits.
    /// </summary>
    public override int ReadByte()
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        Spend(1);
        int next = buffered.ReadByte();
        return next >= 0 ? next : throw new EndOfStreamException("its metadata runs past its end");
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

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    [return: UnsafeAccessorType(ThriftReaderType)]
    private static extern object ThriftReader(Stream stream);

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "Read")]
    private static extern FileMetaData ReadFooter(FileMetaData? type, [UnsafeAccessorType(ThriftReaderType)] object reader);

    private int Spend(int bytes)
    {
        cancellation.ThrowIfCancellationRequested();
        bytesAllowed -= bytes;
        return bytesAllowed >= 0 ? bytes : throw new InvalidDataException("its pages form a loop");
    }
}
