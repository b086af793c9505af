using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace GeomFpop.Formats.Binary;

/// <summary>
/// The header of a NumPy array. It is a Python literal, which is searched for its three keys and never evaluated.
/// </summary>
/// <param name="Kind">NumPy's letter: b, i, u or f.</param>
/// <param name="Size">The bytes in a number.</param>
/// <param name="BigEndian">The order of those bytes.</param>
/// <param name="ByColumn">Fortran's order, in which each column is stored whole.</param>
/// <param name="Rows">The first dimension.</param>
/// <param name="Columns">The second, or 1.</param>
internal sealed record NpyHeader(char Kind, int Size, bool BigEndian, bool ByColumn, int Rows, int Columns)
{
    private const int Longest = 1 << 20;

    /// <summary>Leaves the stream at the first number, having checked that the file holds them all.</summary>
    public static NpyHeader Read(Reading reading, Stream file)
    {
        Span<byte> start = stackalloc byte[12];
        if (file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) < start.Length)
            throw CutOff(reading);
        if (start[6] is < 1 or > 3)
            throw reading.Error($"it is in version {start[6]} of NumPy's format, and only 1 to 3 are known. Save it as CSV.");
        long length = start[6] == 1
            ? BinaryPrimitives.ReadUInt16LittleEndian(start[8..])
            : BinaryPrimitives.ReadUInt32LittleEndian(start[8..]);
        file.Position = start[6] == 1 ? 10 : 12;
        byte[] bytes = length <= Math.Min(Longest, file.Length - file.Position) ? new byte[length] : throw CutOff(reading);
        file.ReadExactly(bytes);
        string text = Encoding.Latin1.GetString(bytes).Replace('"', '\'').Replace(" ", "", StringComparison.Ordinal);

        (char kind, int size, bool bigEndian) = Type(reading, text);
        long[] shape = Shape(reading, text);
        (long rows, long columns) = (shape[0], shape.Length > 1 ? shape[1] : 1);
        if (rows == 0 || columns == 0)
            throw reading.Error("it has no rows of data: the array is empty.");
        Int128 promised = columns > Limits.Columns ? throw reading.Error(Limits.TooManyColumns) : (Int128)rows * columns * size;
        if (promised > file.Length - file.Position)
            throw CutOff(reading);
        if (promised < file.Length - file.Position)
            throw reading.Error("the file holds more than its header says: a second array, perhaps. Save one array in a file.");
        bool byColumn = Between(text, "'fortran_order':", 'e') switch
        {
            "Tru" => true,
            "Fals" => false,
            _ => throw Damaged(reading),
        };
        return rows <= Limits.SeriesRows
            ? new(kind, size, bigEndian, byColumn, (int)rows, (int)columns)
            : throw Limits.TooManyRows(reading.Name);
    }

    private static (char, int, bool) Type(Reading reading, string text) => Between(text, "'descr':'", '\'') switch
    {
        ['<' or '>' or '|' or '=', 'b' or 'i' or 'u' or 'f', '1' or '2' or '4' or '8'] and not [_, 'f', '1'] and var type =>
            (type[1], type[2] - '0', type[0] == '>'),
        [_, 'O', ..] => throw reading.Error("the array holds Python objects, which are never loaded. Save array.astype(float)."),
        { } other => throw reading.Error($"the array's type is {UserText.Quote(other)}, "
            + "and only integers and real numbers of up to 64 bits are read. Save array.astype(float)."),
        null when text.Contains("'descr':[", StringComparison.Ordinal) =>
            throw reading.Error("the array has named fields. Save it as a table, with pandas.DataFrame(array).to_csv."),
        null => throw Damaged(reading),
    };

    private static long[] Shape(Reading reading, string text)
    {
        string[] sizes = (Between(text, "'shape':(", ')') ?? throw Damaged(reading))
            .Split(',', StringSplitOptions.RemoveEmptyEntries);
        if (sizes.Length is 0 or > 2)
            throw reading.Error($"the array has {sizes.Length} dimensions. Save one with 1 or 2: rows, then columns.");

        // Python 2 wrote an L after long integers.
        return Array.ConvertAll(sizes, size =>
            long.TryParse(size.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out long count)
                ? count
                : throw Damaged(reading));
    }

    private static string? Between(string text, string before, char after) =>
        text.IndexOf(before, StringComparison.Ordinal) is >= 0 and int at
            && text.IndexOf(after, at + before.Length) is >= 0 and int end
            ? text[(at + before.Length)..end]
            : null;

    private static InputException CutOff(Reading reading) =>
        reading.Error("the array's header promises more than the file holds, so it is cut off or damaged. Copy it again.");

    private static InputException Damaged(Reading reading) =>
        reading.Error("the array's header is damaged. Copy or save it again.");
}
