namespace GeomFpop.Formats;

/// <summary>The largest input that is read. Each limit is far above real use, and docs/formats.md states them.</summary>
internal static class Limits
{
    public const int LineBytes = 16 << 20;
    public const int Columns = 100_000;
    public const int SeriesRows = 1_000_000_000;
    public const int Series = 10_000_000;
    public const int RowGroupRows = 150_000_000;
    public const int SheetRows = 1 << 20;
    public const long SheetCells = 500_000_000;
    public const long SheetBytes = 2L << 30;
    public const long UnpackedBytes = 256L << 30;

    /// <summary>
    /// Real data packs to a few times less, and only endless repetition comes near gzip's most, which is 1,032.
    /// </summary>
    public const int PackingRatio = 500;

    /// <summary>So much may be unpacked at any ratio.</summary>
    public const long FreelyUnpackedBytes = 64 << 20;

    /// <summary>Copies a stream that may never end.</summary>
    public static void Copy(Stream from, Stream to, string input)
    {
        byte[] buffer = new byte[1 << 16];
        long total = 0;
        for (int read; (read = from.Read(buffer)) > 0;)
        {
            if ((total += read) > UnpackedBytes)
                throw TooLarge(input);
            to.Write(buffer, 0, read);
        }
    }

    public static InputException TooLarge(string input) =>
        InputException.In(input, $"it holds more than {UnpackedBytes >> 30} GiB, the limit. Split it by sample.");

    public static InputException TooManyRows(string input) =>
        InputException.In(input, $"a series has more than {SeriesRows:N0} rows, the limit. Split it, or take larger bins.");

    public static string TooManyColumns =>
        $"there are more than {Columns:N0} columns, the limit. A series runs down a column: transpose the table, or split it.";
}
