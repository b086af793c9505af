using System.Buffers.Binary;
using System.IO.Compression;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Binary;

/// <summary>Reads a bigWig's full-resolution data, and none of its zoom levels (Kent et al. 2010).</summary>
/// <remarks>
/// Every size and offset is checked against the file. A sound file has no byte that is read twice, so a tree that loops, or
/// whose leaves share their data, runs out of bytes to read.
/// </remarks>
internal sealed class BigWigReader(Reading reading, Stream file)
{
    private const uint Magic = 0x888FFC26, NamesMagic = 0x78CA8C91, IndexMagic = 0x2468ACE0;
    private const int SectionHeader = 24, LargestSection = SectionHeader + (12 * ushort.MaxValue), DeepestTree = 64;

    private readonly Dictionary<uint, string> chromosomes = [];
    private readonly byte[] section = new byte[LargestSection + 1];
    private long unread = file.Length, rows;
    private bool bigEndian, packed;

    public IEnumerable<Sample> Read()
    {
        byte[] header = Bytes(0, 64);
        bigEndian = BinaryPrimitives.ReadUInt32BigEndian(header) == Magic;
        packed = UInt32(header, 52) > 0;
        byte[] names = Bytes(Int64(header, 8), 32);
        if (UInt32(names, 0) != NamesMagic || UInt32(names, 8) is 0 or > 4096
            || UInt32(Bytes(Int64(header, 24), 48), 0) != IndexMagic)
            throw Damaged();
        int keyLength = (int)UInt32(names, 8);
        Walk(Int64(header, 8) + 32, keyLength + 8, keyLength + 8, DeepestTree, (items, at) =>
            chromosomes[UInt32(items, at + keyLength)] = TextEncodings.Decode(items.AsSpan(at, keyLength).TrimEnd((byte)0)));

        RowShape shape = Tracks.Shape(reading, InputFormat.BigWig, Coordinates.ZeroBased);
        return RowStore.Fill(reading, shape,
            store => Walk(Int64(header, 24) + 48, 32, 24, DeepestTree, (items, at) => Add(store, Unpack(items, at))));
    }

    /// <summary>Visits a tree's leaves in order. In both of the file's trees, a branch ends with its child's offset.</summary>
    private void Walk(long node, int leafBytes, int branchBytes, int depth, Action<byte[], int> visit)
    {
        byte[] head = Bytes(node, 4);
        if (depth == 0 || head[0] > 1)
            throw Damaged();
        int size = head[0] == 1 ? leafBytes : branchBytes;
        byte[] items = Bytes(node + 4, (long)size * UInt16(head, 2));
        for (int at = 0; at < items.Length; at += size)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            if (head[0] == 1)
                visit(items, at);
            else
                Walk(Int64(items, at + size - 8), leafBytes, branchBytes, depth - 1, visit);
        }
    }

    private ReadOnlySpan<byte> Unpack(byte[] leaves, int at)
    {
        long size = Int64(leaves, at + 24);
        byte[] stored = size <= 2 * LargestSection ? Bytes(Int64(leaves, at + 16), size) : throw Damaged();
        if (!packed)
            return stored;
        try
        {
            using var zlib = new ZLibStream(new MemoryStream(stored), CompressionMode.Decompress);
            return section.AsSpan(0, zlib.ReadAtLeast(section, section.Length, throwOnEndOfStream: false));
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw Damaged();
        }
    }

    /// <summary>A section holds bedGraph rows (kind 1), variable steps (2) or fixed steps (3).</summary>
    private void Add(RowStore store, ReadOnlySpan<byte> data)
    {
        if (data.Length < SectionHeader || data[20] is < 1 or > 3 || !chromosomes.TryGetValue(UInt32(data, 0), out string? name))
            throw Damaged();
        (int kind, int count) = (data[20], UInt16(data, 22));
        (double first, double step, double span) = (UInt32(data, 4), UInt32(data, 12), UInt32(data, 16));
        int size = 16 - (4 * kind);
        if (data.Length != SectionHeader + (count * size))
            throw Damaged();
        RowGroup group = store.Group(null, name);
        for (int i = 0, at = SectionHeader; i < count; i++, at += size)
        {
            Span<double> row = store.Room();
            row[0] = kind == 3 ? first + (i * step) : UInt32(data, at);
            row[1] = kind == 1 ? UInt32(data, at + 4) : row[0] + span;
            row[2] = BitConverter.UInt32BitsToSingle(UInt32(data, at + size - 4));
            rows++;
            if (double.IsInfinity(row[2]) && !group.HasFault(0))
            {
                group.AddFault(0, reading.AboutCell(rows, Tracks.Value,
                    $"the value at {UserText.Printable(name)}:{row[0] + 1} is infinite, so no mean can be taken. Remove it."));
            }

            store.Commit(group, 1, rows);
        }
    }

    private byte[] Bytes(long offset, long count)
    {
        if (offset < 0 || count < 0 || count > file.Length || offset > file.Length - count)
            throw reading.Error("the bigWig promises more than the file holds, so it is cut off or damaged. Copy it again.");
        if ((unread -= count) < 0)
            throw Damaged();
        byte[] bytes = new byte[count];
        file.Position = offset;
        file.ReadExactly(bytes);
        return bytes;
    }

    private InputException Damaged() => reading.Error("the bigWig is damaged. Copy it again, or make it anew.");

    private ushort UInt16(ReadOnlySpan<byte> bytes, int at) =>
        bigEndian ? BinaryPrimitives.ReadUInt16BigEndian(bytes[at..]) : BinaryPrimitives.ReadUInt16LittleEndian(bytes[at..]);

    private uint UInt32(ReadOnlySpan<byte> bytes, int at) =>
        bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes[at..]) : BinaryPrimitives.ReadUInt32LittleEndian(bytes[at..]);

    private long Int64(ReadOnlySpan<byte> bytes, int at) =>
        bigEndian ? BinaryPrimitives.ReadInt64BigEndian(bytes[at..]) : BinaryPrimitives.ReadInt64LittleEndian(bytes[at..]);
}
