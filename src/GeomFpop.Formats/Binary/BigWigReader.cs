using System.Buffers.Binary;
using System.IO.Compression;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Binary;

/// <summary>Reads a bigWig's full-resolution data, and none of its zoom levels (Kent et al. 2010).</summary>
/// <remarks>
/// The file has two trees: one names the chromosomes, and the other, the index, points to sections of rows. Every size and
/// offset is checked against the file. A sound file has no byte that is read twice, so a tree that loops, or whose leaves share
/// their data, runs out of bytes to read.
/// </remarks>
internal sealed class BigWigReader(ReadContext context, Stream file)
{
    private const uint FileMagic = 0x888FFC26;
    private const uint NameTreeMagic = 0x78CA8C91;
    private const uint IndexMagic = 0x2468ACE0;

    private const int FileHeaderBytes = 64;
    private const int NameTreeHeaderBytes = 32;
    private const int IndexHeaderBytes = 48;
    private const int NodeHeaderBytes = 4;
    private const int IndexLeafBytes = 32;
    private const int IndexBranchBytes = 24;
    private const int SectionHeaderBytes = 24;

    private const int MaxSectionBytes = SectionHeaderBytes + (12 * ushort.MaxValue);
    private const int MaxNameBytes = 4096;
    private const int MaxTreeDepth = 64;

    private readonly Dictionary<uint, string> chromosomes = [];

    /// <summary>This has a spare byte, so that a section that decompresses to too much shows as too long.</summary>
    private readonly byte[] sectionBuffer = new byte[MaxSectionBytes + 1];
    private long unreadBytes = file.Length;
    private long rowsRead;
    private bool bigEndian;
    private bool compressed;

    private enum SectionKind : byte
    {
        BedGraph = 1,
        VariableStep = 2,
        FixedStep = 3,
    }

    public IEnumerable<Sample> Read()
    {
        byte[] header = ReadBytes(0, FileHeaderBytes);
        bigEndian = BinaryPrimitives.ReadUInt32BigEndian(header) == FileMagic;
        long nameTreeOffset = Int64(header, 8);
        long indexOffset = Int64(header, 24);
        uint decompressedSectionBytes = UInt32(header, 52);
        compressed = decompressedSectionBytes > 0;

        byte[] nameTreeHeader = ReadBytes(nameTreeOffset, NameTreeHeaderBytes);
        uint nameBytes = UInt32(nameTreeHeader, 8);
        if (UInt32(nameTreeHeader, 0) != NameTreeMagic || nameBytes is 0 or > MaxNameBytes)
            throw Damaged();
        if (UInt32(ReadBytes(indexOffset, IndexHeaderBytes), 0) != IndexMagic)
            throw Damaged();
        ReadChromosomes(nameTreeOffset + NameTreeHeaderBytes, (int)nameBytes);

        RowShape shape = TrackShape.Of(context, InputFormat.BigWig, Coordinates.ZeroBased);
        return new SampleAssembler(context, shape).FromRows(store =>
        {
            long root = indexOffset + IndexHeaderBytes;
            VisitLeaves(root, IndexLeafBytes, IndexBranchBytes, depth: 0, leaf => AddRows(store, ReadSection(leaf)));
        });
    }

    /// <summary>A leaf holds a name, padded with zeros, and then the chromosome's number and its length.</summary>
    private void ReadChromosomes(long root, int nameBytes)
    {
        int itemBytes = nameBytes + 8;
        VisitLeaves(root, itemBytes, itemBytes, depth: 0, leaf =>
            chromosomes[UInt32(leaf, nameBytes)] = TextEncodings.Decode(leaf[..nameBytes].TrimEnd((byte)0)));
    }

    /// <summary>Visits a tree's leaves in order. In both of the file's trees, a branch ends with its child's offset.</summary>
    private void VisitLeaves(long node, int leafBytes, int branchBytes, int depth, Action<ReadOnlySpan<byte>> visit)
    {
        byte[] header = ReadBytes(node, NodeHeaderBytes);
        if (depth == MaxTreeDepth || header[0] > 1)
            throw Damaged();
        bool holdsLeaves = header[0] == 1;
        int itemCount = UInt16(header, 2);
        int itemBytes = holdsLeaves ? leafBytes : branchBytes;
        byte[] items = ReadBytes(node + NodeHeaderBytes, (long)itemBytes * itemCount);
        for (int i = 0; i < itemCount; i++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<byte> item = items.AsSpan(i * itemBytes, itemBytes);
            if (holdsLeaves)
                visit(item);
            else
                VisitLeaves(Int64(item, itemBytes - sizeof(long)), leafBytes, branchBytes, depth + 1, visit);
        }
    }

    /// <summary>Reads and decompresses the section that a leaf of the index points to.</summary>
    private ReadOnlySpan<byte> ReadSection(ReadOnlySpan<byte> leaf)
    {
        long offset = Int64(leaf, 16);
        long length = Int64(leaf, 24);
        if (length > 2 * MaxSectionBytes)
            throw Damaged();
        byte[] stored = ReadBytes(offset, length);
        if (!compressed)
            return stored;
        try
        {
            using var zlib = new ZLibStream(new MemoryStream(stored), CompressionMode.Decompress);
            return sectionBuffer.AsSpan(0, zlib.ReadAtLeast(sectionBuffer, sectionBuffer.Length, throwOnEndOfStream: false));
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw Damaged();
        }
    }

    private void AddRows(RowStore store, ReadOnlySpan<byte> section)
    {
        if (section.Length < SectionHeaderBytes || !chromosomes.TryGetValue(UInt32(section, 0), out string? name))
            throw Damaged();
        double firstStart = UInt32(section, 4);
        double step = UInt32(section, 12);
        double span = UInt32(section, 16);
        var kind = (SectionKind)section[20];
        int count = UInt16(section, 22);

        // A row is a start, an end and a value, of four bytes each. It leaves out what the section's header implies.
        int rowBytes = kind switch
        {
            SectionKind.BedGraph => 12,
            SectionKind.VariableStep => 8,
            SectionKind.FixedStep => 4,
            _ => throw Damaged(),
        };
        if (section.Length != SectionHeaderBytes + (count * rowBytes))
            throw Damaged();

        RowGroup group = store.Group(sample: null, name);
        for (int i = 0, at = SectionHeaderBytes; i < count; i++, at += rowBytes)
        {
            double start = kind == SectionKind.FixedStep ? firstStart + (i * step) : UInt32(section, at);
            double value = BitConverter.UInt32BitsToSingle(UInt32(section, at + rowBytes - sizeof(float)));
            Span<double> row = store.FreeSpace();
            row[RowShape.PositionSlot] = start;
            row[RowShape.EndSlot] = kind == SectionKind.BedGraph ? UInt32(section, at + 4) : start + span;
            row[TrackShape.ValueSlot] = value;
            rowsRead++;
            if (double.IsInfinity(value) && !group.HasError(0))
            {
                group.AddError(0, context.CellMessage(rowsRead, TrackShape.ValueName,
                    $"the value at {UserText.Printable(name)}:{start + 1} is infinite, so no mean can be taken. Remove it."));
            }

            store.Commit(group, 1, rowsRead);
        }
    }

    private byte[] ReadBytes(long offset, long count)
    {
        if (offset < 0 || count < 0 || count > file.Length || offset > file.Length - count)
            throw context.Error("the bigWig promises more than the file holds, so it is cut off or damaged. Copy it again.");
        unreadBytes -= count;
        if (unreadBytes < 0)
            throw Damaged();
        byte[] bytes = new byte[count];
        file.Position = offset;
        file.ReadExactly(bytes);
        return bytes;
    }

    private InputException Damaged() => context.Error("the bigWig is damaged. Copy it again, or make it anew.");

    private ushort UInt16(ReadOnlySpan<byte> bytes, int at) =>
        bigEndian ? BinaryPrimitives.ReadUInt16BigEndian(bytes[at..]) : BinaryPrimitives.ReadUInt16LittleEndian(bytes[at..]);

    private uint UInt32(ReadOnlySpan<byte> bytes, int at) =>
        bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes[at..]) : BinaryPrimitives.ReadUInt32LittleEndian(bytes[at..]);

    private long Int64(ReadOnlySpan<byte> bytes, int at) =>
        bigEndian ? BinaryPrimitives.ReadInt64BigEndian(bytes[at..]) : BinaryPrimitives.ReadInt64LittleEndian(bytes[at..]);
}
