using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Parquet.Meta;

namespace GeomFpop.Formats.Binary;

/// <summary>
/// The file as Parquet.Net sees it. On a damaged one, the library alone could loop for ever or overflow the stack.
/// </summary>
internal sealed class ParquetSource(Stream file, CancellationToken cancellation) : ForwardStream(FileAccess.Read)
{
    private const string ThriftReaderType = "Parquet.Meta.Proto.ThriftCompactProtocolReader, Parquet";
    private const int LongestFooter = 256 << 20, MostGroups = 1000;

    private readonly BufferedStream buffered = new(file);
    private long budget;

    public override bool CanSeek => true;

    public override long Length { get; } = file.Length;

    public override long Position { get => buffered.Position; set => buffered.Position = value; }

    /// <summary>Call before the footer or a column is read. Neither needs the file's bytes more than once.</summary>
    public void StartPart() => budget = Length + 1024;

    /// <summary>
    /// The library parses a copy of the footer, out of this stream's sight. So its parser gets a trial run here first.
    /// </summary>
    public void CheckFooter()
    {
        Span<byte> tail = stackalloc byte[8];
        Position = Math.Max(0, Length - tail.Length);
        StartPart();
        ReadExactly(tail);
        int length = BinaryPrimitives.ReadInt32LittleEndian(tail);
        if (!tail.EndsWith("PAR1"u8) || length <= 0 || length > Math.Min(Length - 12, LongestFooter))
            throw new InvalidDataException("it does not end with a footer");
        byte[] footer = new byte[length];
        Position = Length - tail.Length - length;
        ReadExactly(footer);
        using var trial = new ParquetSource(new MemoryStream(footer), cancellation);
        trial.StartPart();

        // The library builds the schema by recursion, a level for each group within a group.
        if (ReadFooter(null, ThriftReader(trial)).Schema.Count(element => element.NumChildren > 0) > MostGroups)
            throw new NotSupportedException($"more than {MostGroups:N0} nested columns");
        StartPart();
    }

    public override int Read(Span<byte> buffer) => Spend(buffered.Read(buffer));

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

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    [return: UnsafeAccessorType(ThriftReaderType)]
    private static extern object ThriftReader(Stream stream);

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "Read")]
    private static extern FileMetaData ReadFooter(FileMetaData? type, [UnsafeAccessorType(ThriftReaderType)] object reader);

    private int Spend(int bytes)
    {
        cancellation.ThrowIfCancellationRequested();
        return (budget -= bytes) >= -Length ? bytes : throw new InvalidDataException("its pages form a loop");
    }
}
