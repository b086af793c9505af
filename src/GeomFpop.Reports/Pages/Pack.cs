using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace GeomFpop.Reports.Pages;

/// <summary>Arrays of numbers, packed small. Web/packs.js unpacks them, and only when they are first shown.</summary>
/// <remarks>
/// Each array is its length, a coding, its decimals plus 400, and its values. A value is a whole number of the last decimal,
/// written as its difference from the first or the previous one: zigzagged, plus one, seven bits to a byte. Zero is NaN.
/// </remarks>
internal sealed class Pack
{
    private const int MostExactDecimals = 6;

    /// <summary>A zigzagged difference of two such numbers is still exact in the script's doubles.</summary>
    private const double Largest = 1L << 50;

    private readonly ArrayBufferWriter<byte> bytes = new();

    private enum Coding
    {
        FromFirst,
        FromPrevious,
        Doubles,
    }

    /// <summary>Equal for packs that hold the same.</summary>
    public UInt128 Key => XxHash128.HashToUInt128(bytes.WrittenSpan);

    /// <summary>Adds numbers that come back exactly.</summary>
    /// <param name="values">The numbers.</param>
    /// <param name="rising">Whether each is near the one before it, as positions are.</param>
    public Pack Exact(double[] values, bool rising = false)
    {
        for (int decimals = 0; decimals <= MostExactDecimals; decimals++)
        {
            double scale = Math.Pow(10, decimals);
            if (Array.TrueForAll(values, value => double.IsNaN(value) || Math.Round(value * scale) / scale == value))
                return Add(values, decimals, rising ? Coding.FromPrevious : Coding.FromFirst);
        }

        return Add(values, 0, Coding.Doubles);
    }

    public Pack Exact<T>(IEnumerable<T> items, Func<T, double> value) => Exact([.. items.Select(value)]);

    /// <summary>Adds numbers rounded to some decimals, which may be negative.</summary>
    public Pack Rounded(double[] values, int decimals) => Add(values, decimals, Coding.FromFirst);

    /// <summary>Adds numbers of any size, each to about seven digits. The low bits become zeros, which compress away.</summary>
    public Pack Approximate<T>(IEnumerable<T> items, Func<T, double> value) => Add(
        [.. items.Select(value).Select(BitConverter.DoubleToInt64Bits)
            .Select(bits => BitConverter.Int64BitsToDouble((bits + (1L << 23)) & (-1L << 24)))],
        decimals: 0, Coding.Doubles);

    public byte[] Compress()
    {
        using var packed = new MemoryStream();
        using (var deflate = new ZLibStream(packed, CompressionLevel.Optimal))
            deflate.Write(bytes.WrittenSpan);
        return packed.ToArray();
    }

    private Pack Add(double[] values, int decimals, Coding coding)
    {
        double scale = Math.Pow(10, decimals);
        if (Math.Abs(decimals) > 22 || Array.Exists(values, value => Math.Abs(value * scale) > Largest))
            (coding, decimals) = (Coding.Doubles, 0);
        Span<byte> room = bytes.GetSpan(checked(8 * (values.Length + 3)));
        int at = Put(room, 0, values.Length);
        at = Put(room, Put(room, at, (int)coding), decimals + 400);
        long? reference = null;
        foreach (double value in values)
        {
            if (coding == Coding.Doubles)
            {
                BinaryPrimitives.WriteDoubleLittleEndian(room[at..], value);
                at += sizeof(double);
            }
            else if (double.IsNaN(value))
            {
                room[at++] = 0;
            }
            else
            {
                long whole = (long)Math.Round(value * scale), difference = whole - (reference ?? 0);
                at = Put(room, at, ((difference << 1) ^ (difference >> 63)) + 1);
                reference = coding == Coding.FromPrevious ? whole : reference ?? whole;
            }
        }

        bytes.Advance(at);
        return this;
    }

    private static int Put(Span<byte> room, int at, long number)
    {
        for (; number >= 128; number >>= 7)
            room[at++] = (byte)(number | 128);
        room[at] = (byte)number;
        return at + 1;
    }
}

/// <summary>A page's compressed packs. The same array, added again, is written once.</summary>
internal sealed class PackShelf
{
    private readonly OrderedDictionary<byte[], int> packs = [];

    public IEnumerable<byte[]> All => packs.Keys;

    /// <summary>What a pack takes in the file: its base64, its line end, and a number that refers to it.</summary>
    public static long BytesInPage(byte[] pack) => (4L * (pack.Length + 2) / 3) + 8;

    /// <returns>The index by which a block refers to it.</returns>
    public int Add(byte[] pack)
    {
        packs.TryAdd(pack, packs.Count);
        return packs[pack];
    }
}
