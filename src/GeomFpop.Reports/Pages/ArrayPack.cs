using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace GeomFpop.Reports.Pages;

/// <summary>
/// Builds a pack: arrays of numbers that a page carries in compressed form. Web/packs.js reads the arrays back in the order in
/// which they were added, and only when they are first shown.
/// </summary>
/// <remarks>
/// An array starts with its length, its <see cref="Coding"/>, and its decimals plus <see cref="DecimalsOffset"/>. Unless it holds
/// raw doubles, each value is scaled to a whole number and stored as a difference from an earlier one. The differences 0, -1, 1,
/// -2 and so on get the codes 1, 2, 3, 4 and so on, and NaN gets the code 0. Every whole number is written seven bits to a byte.
/// </remarks>
internal sealed class ArrayPack
{
    private const int MostExactDecimals = 6;

    /// <summary>Higher powers of ten are not exact as doubles.</summary>
    private const int MostDecimals = 22;

    /// <summary>Adding this keeps a negative number of decimals from being written with a sign.</summary>
    private const int DecimalsOffset = 400;
    private const int HeaderNumbers = 3;
    private const byte CodeOfNaN = 0;

    /// <summary>Up to this size, the code of a difference is still exact in the script's doubles.</summary>
    private const double LargestScaledValue = 1L << 50;

    private readonly ArrayBufferWriter<byte> bytes = new();

    private enum Coding
    {
        FromFirst,
        FromPrevious,
        Doubles,
    }

    /// <summary>Packs with the same content have the same hash.</summary>
    public UInt128 Hash => XxHash128.HashToUInt128(bytes.WrittenSpan);

    /// <summary>Adds numbers that come back exactly.</summary>
    /// <param name="values">The numbers.</param>
    /// <param name="rising">Whether each is near the one before it, as positions are.</param>
    public void AddExact(double[] values, bool rising = false)
    {
        for (int decimals = 0; decimals <= MostExactDecimals; decimals++)
        {
            double scale = Math.Pow(10, decimals);
            if (Array.TrueForAll(values, value => double.IsNaN(value) || Math.Round(value * scale) / scale == value))
            {
                Add(values, decimals, rising ? Coding.FromPrevious : Coding.FromFirst);
                return;
            }
        }

        AddDoubles(values);
    }

    public void AddExact<T>(IEnumerable<T> items, Func<T, double> value, bool rising = false) =>
        AddExact([.. items.Select(value)], rising);

    /// <summary>Adds numbers rounded to some decimals, which may be negative.</summary>
    public void AddRounded(double[] values, int decimals) => Add(values, decimals, Coding.FromFirst);

    public void AddRounded<T>(IEnumerable<T> items, Func<T, double> value, int decimals) =>
        AddRounded([.. items.Select(value)], decimals);

    /// <summary>Adds numbers of any size, each to about eight digits.</summary>
    public void AddApproximate<T>(IEnumerable<T> items, Func<T, double> value) =>
        AddDoubles([.. items.Select(value).Select(RoundOffLowBits)]);

    public byte[] Compress()
    {
        using var packed = new MemoryStream();
        using (var deflate = new ZLibStream(packed, CompressionLevel.Optimal))
            deflate.Write(bytes.WrittenSpan);
        return packed.ToArray();
    }

    /// <summary>Rounds a number so that its lowest three bytes are zeros, which compress well.</summary>
    private static double RoundOffLowBits(double value)
    {
        const int LowBits = 24;
        long rounded = BitConverter.DoubleToInt64Bits(value) + (1L << (LowBits - 1));
        return BitConverter.Int64BitsToDouble(rounded & (-1L << LowBits));
    }

    /// <summary>Writes a whole number seven bits to a byte, lowest first. The top bit says that more bytes follow.</summary>
    private static void WriteWhole(Span<byte> buffer, ref int length, long number)
    {
        for (; number >= 0x80; number >>= 7)
            buffer[length++] = (byte)(number | 0x80);
        buffer[length++] = (byte)number;
    }

    private void Add(double[] values, int decimals, Coding coding)
    {
        double scale = Math.Pow(10, decimals);
        if (Math.Abs(decimals) > MostDecimals || Array.Exists(values, value => Math.Abs(value * scale) > LargestScaledValue))
        {
            AddDoubles(values);
            return;
        }

        WriteHeader(values.Length, coding, decimals);
        Span<byte> buffer = bytes.GetSpan(checked(sizeof(long) * values.Length));
        int length = 0;
        long? reference = null;
        foreach (double value in values)
        {
            if (double.IsNaN(value))
            {
                buffer[length++] = CodeOfNaN;
                continue;
            }

            long scaled = (long)Math.Round(value * scale);
            long difference = scaled - (reference ?? 0);
            long zigzag = (difference << 1) ^ (difference >> 63);
            WriteWhole(buffer, ref length, zigzag + 1);
            if (reference is null || coding == Coding.FromPrevious)
                reference = scaled;
        }

        bytes.Advance(length);
    }

    private void AddDoubles(double[] values)
    {
        WriteHeader(values.Length, Coding.Doubles, decimals: 0);
        int length = checked(sizeof(double) * values.Length);
        Span<byte> buffer = bytes.GetSpan(length);
        for (int i = 0; i < values.Length; i++)
            BinaryPrimitives.WriteDoubleLittleEndian(buffer[(sizeof(double) * i)..], values[i]);
        bytes.Advance(length);
    }

    private void WriteHeader(int count, Coding coding, int decimals)
    {
        Span<byte> buffer = bytes.GetSpan(HeaderNumbers * sizeof(long));
        int length = 0;
        WriteWhole(buffer, ref length, count);
        WriteWhole(buffer, ref length, (int)coding);
        WriteWhole(buffer, ref length, decimals + DecimalsOffset);
        bytes.Advance(length);
    }
}
