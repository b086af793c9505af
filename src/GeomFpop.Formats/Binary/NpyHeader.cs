using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using GeomFpop.Formats.Inputs;

namespace GeomFpop.Formats.Binary;

/// <summary>
/// The header of a NumPy array. It is a Python literal, which is searched for its three keys and never evaluated.
/// </summary>
/// <param name="Kind">NumPy's letter for the type: b for flags, i and u for integers, and f for real numbers.</param>
/// <param name="Size">The bytes in a number.</param>
/// <param name="BigEndian">Whether the highest of those bytes comes first.</param>
/// <param name="ByColumn">Whether the array has Fortran's order, in which each column is stored whole.</param>
/// <param name="Rows">The first dimension.</param>
/// <param name="Columns">The second dimension, or 1.</param>
internal sealed record NpyHeader(char Kind, int Size, bool BigEndian, bool ByColumn, int Rows, int Columns)
{
    private const int MaxLength = 1 << 20;

    /// <summary>Leaves the stream at the first number, having checked that the file holds them all.</summary>
    public static NpyHeader Read(ReadContext context, Stream file)
    {
        string text = ReadText(context, file);
        (char kind, int size, bool bigEndian) = ParseType(context, text);
        long[] shape = ParseShape(context, text);
        long rows = shape[0];
        long columns = shape.Length > 1 ? shape[1] : 1;

        // An array's transpose has the same bytes, in the other order.
        bool transposes = context.Options.Transpose && shape.Length > 1;
        if (transposes)
            (rows, columns) = (columns, rows);
        if (rows == 0 || columns == 0)
            throw context.Error("it has no rows of data: the array is empty.");
        if (columns > Limits.Columns)
            throw context.Error(Limits.TooManyColumns);

        Int128 promisedBytes = (Int128)rows * columns * size;
        long bytesLeft = file.Length - file.Position;
        if (promisedBytes > bytesLeft)
            throw CutOff(context);
        if (promisedBytes < bytesLeft)
            throw context.Error("the file holds more than its header says: a second array, perhaps. Save one array in a file.");

        // Both True and False end at their first e.
        bool byColumn = Between(text, "'fortran_order':", 'e') switch
        {
            "Tru" => true,
            "Fals" => false,
            _ => throw Damaged(context),
        };
        if (rows > Limits.SeriesRows)
            throw Limits.TooManyRows(context.Name);
        return new(kind, size, bigEndian, byColumn != transposes, (int)rows, (int)columns);
    }

    /// <summary>Reads the header's literal, and gives it without spaces and with single quotes.</summary>
    private static string ReadText(ReadContext context, Stream file)
    {
        // The signature is followed by two bytes of version. The length then takes two bytes in version 1, and four in others.
        const int VersionOffset = 6;
        const int LengthOffset = 8;
        Span<byte> start = stackalloc byte[LengthOffset + sizeof(uint)];
        if (file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) < start.Length)
            throw CutOff(context);
        byte version = start[VersionOffset];
        if (version is < 1 or > 3)
            throw context.Error($"it is in version {version} of NumPy's format, and only 1 to 3 are known. Save it as CSV.");
        long length = version == 1
            ? BinaryPrimitives.ReadUInt16LittleEndian(start[LengthOffset..])
            : BinaryPrimitives.ReadUInt32LittleEndian(start[LengthOffset..]);
        file.Position = LengthOffset + (version == 1 ? sizeof(ushort) : sizeof(uint));
        if (length > Math.Min(MaxLength, file.Length - file.Position))
            throw CutOff(context);

        byte[] bytes = new byte[length];
        file.ReadExactly(bytes);
        return Encoding.Latin1.GetString(bytes).Replace('"', '\'').Replace(" ", "", StringComparison.Ordinal);
    }

    /// <summary>A type such as <c>&lt;f8</c> is the order of the bytes, the kind and the size.</summary>
    private static (char Kind, int Size, bool BigEndian) ParseType(ReadContext context, string text)
    {
        string? type = Between(text, "'descr':'", '\'');
        if (type is null && text.Contains("'descr':[", StringComparison.Ordinal))
            throw context.Error("the array has named fields. Save it as a table, with pandas.DataFrame(array).to_csv.");
        if (type is null)
            throw Damaged(context);
        if (type is [_, 'O', ..])
            throw context.Error("the array holds Python objects, which are never loaded. Save array.astype(float).");
        if (!IsNumericType(type))
        {
            throw context.Error($"the array's type is {UserText.Quote(type)}, "
                + "and only integers and real numbers of up to 64 bits are read. Save array.astype(float).");
        }

        return (Kind: type[1], Size: type[2] - '0', BigEndian: type[0] == '>');
    }

    private static bool IsNumericType(string type) =>
        type is ['<' or '>' or '|' or '=', 'b' or 'i' or 'u' or 'f', '1' or '2' or '4' or '8'] and not [_, 'f', '1'];

    private static long[] ParseShape(ReadContext context, string text)
    {
        string shape = Between(text, "'shape':(", ')') ?? throw Damaged(context);
        string[] sizes = shape.Split(',', StringSplitOptions.RemoveEmptyEntries);
        if (sizes.Length is 0 or > 2)
            throw context.Error($"the array has {sizes.Length} dimensions. Save one with 1 or 2: rows, then columns.");

        // Python 2 wrote an L after long integers.
        return Array.ConvertAll(sizes, size =>
            long.TryParse(size.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out long count)
                ? count
                : throw Damaged(context));
    }

    private static string? Between(string text, string before, char after)
    {
        int found = text.IndexOf(before, StringComparison.Ordinal);
        if (found < 0)
            return null;
        int start = found + before.Length;
        int end = text.IndexOf(after, start);
        return end < 0 ? null : text[start..end];
    }

    private static InputException CutOff(ReadContext context) =>
        context.Error("the array's header promises more than the file holds, so it is cut off or damaged. Copy it again.");

    private static InputException Damaged(ReadContext context) =>
        context.Error("the array's header is damaged. Copy or save it again.");
}
