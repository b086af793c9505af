using System.Buffers;
using Apache.Arrow;
using Apache.Arrow.Compression;
using Apache.Arrow.Ipc;
using Apache.Arrow.Memory;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Tables;

namespace GeomFpop.Formats.Binary;

/// <summary>The rows of an Arrow file or stream. Feather is the same. One record batch is in memory at a time.</summary>
internal sealed class ArrowRows : TableRows
{
    private readonly ReadContext context;
    private readonly Stream file;
    private readonly bool isStream;
    private readonly BoundedAllocator allocator;
    private readonly ArrowCells cells = new();
    private ArrowStreamReader reader;
    private RecordBatch? batch;

    /// <summary>The current row's index in its batch.</summary>
    private int row;

    /// <summary>Takes the stream over.</summary>
    public ArrowRows(ReadContext context, Stream file)
    {
        this.context = context;
        this.file = file;
        allocator = new(context, Math.Max(Limits.BytesAtAnyRatio, Limits.CompressionRatio * file.Length));
        try
        {
            isStream = file.ReadByte() == FileSignatures.ArrowContinuation[0];
            CheckEnd();
            reader = OpenReader();
            Names = [.. reader.Schema.FieldsList.Select(field => field.Name?.Trim() ?? "")];
            if (Names.Length > Limits.Columns)
                throw context.Error(Limits.TooManyColumns);
        }
        catch (Exception error)
        {
            file.Dispose();
            if (error.IsFromLibrary())
                throw Unreadable(error);
            throw;
        }
    }

    public override string[] Names { get; }

    public override int Count => Names.Length;

    public override bool IsComment => false;

    public override bool IsBlank => false;

    public override ReadOnlySpan<byte> this[int cell]
    {
        get
        {
            try
            {
                return cells.Text(batch!.Column(cell), row);
            }
            catch (Exception error) when (error.IsFromLibrary())
            {
                throw Unreadable(error);
            }
        }
    }

    public override bool TryNumber(int cell, out double number)
    {
        try
        {
            number = ArrowCells.Number(batch!.Column(cell), row);
            return double.IsFinite(number);
        }
        catch (Exception error) when (error.IsFromLibrary())
        {
            throw Unreadable(error);
        }
    }

    public override bool Next()
    {
        row++;
        while (batch is null || row >= batch.Length)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (!TryReadBatch())
                return false;
        }

        Line++;
        return true;
    }

    public override void Rewind(long line)
    {
        reader.Dispose();
        reader = OpenReader();
        batch = null;
        Line = 0;
        SkipTo(line);
    }

    public override void Dispose()
    {
        reader.Dispose();
        file.Dispose();
    }

    private ArrowStreamReader OpenReader()
    {
        file.Position = 0;
        var codecs = new CompressionCodecFactory();
        return isStream
            ? new ArrowStreamReader(file, allocator, codecs, leaveOpen: true)
            : new ArrowFileReader(file, allocator, codecs, leaveOpen: true);
    }

    /// <summary>
    /// The library takes the end of a stream's bytes for the end of its rows, so a cut between batches would pass.
    /// </summary>
    private void CheckEnd()
    {
        ReadOnlySpan<byte> expected = isStream ? [0xff, 0xff, 0xff, 0xff, 0, 0, 0, 0] : "ARROW1"u8;
        Span<byte> end = stackalloc byte[expected.Length];
        file.Position = Math.Max(0, file.Length - end.Length);
        file.ReadExactly(end);
        if (!end.SequenceEqual(expected))
            throw new InvalidDataException("it lacks the mark of its end");
    }

    private bool TryReadBatch()
    {
        try
        {
            allocator.StartBatch();
            batch = reader.ReadNextRecordBatch();
            row = 0;
            if (batch is not null && (Count == 0 || batch.Arrays.Any(column => column.Length != batch.Length)))
                throw new InvalidDataException("a column and its batch differ in length");
            return batch is not null;
        }
        catch (Exception error) when (error.IsFromLibrary())
        {
            throw Unreadable(error);
        }
    }

    private InputException Unreadable(Exception error) => context.Unreadable("the Arrow file", error);

    /// <summary>Gives the library managed memory, and refuses the sizes that a damaged file or a bomb would ask for.</summary>
    private sealed class BoundedAllocator(ReadContext context, long mostBytesForFile) : MemoryAllocator
    {
        private long bytesInBatch;

        public void StartBatch() => bytesInBatch = 0;

        protected override IMemoryOwner<byte> AllocateInternal(int length, out int bytesAllocated)
        {
            bytesInBatch += length;
            if (bytesInBatch > Math.Min(Limits.ArrowBatchBytes, mostBytesForFile))
            {
                throw context.Error($"a record batch holds more than {Limits.ArrowBatchBytes >> 30} GiB, or "
                    + $"{Limits.CompressionRatio} times the file's size, the limit. Write smaller batches.");
            }

            bytesAllocated = length;
            return new Owner(new byte[length]);
        }

        private sealed class Owner(Memory<byte> memory) : IMemoryOwner<byte>
        {
            public Memory<byte> Memory => memory;

            public void Dispose()
            {
            }
        }
    }
}
