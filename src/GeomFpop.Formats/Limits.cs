namespace GeomFpop.Formats;

/// <summary>The largest input that is read. Each limit is far above real use, and docs/formats.md states them.</summary>
internal static class Limits
{
    public const int LineBytes = 16 << 20;
    public const int Columns = 100_000;
    public const int SeriesRows = 1_000_000_000;
    public const int Series = 10_000_000;
    public const int RowGroupRows = 150_000_000;
    public const int ArrowBatchBytes = 1 << 30;
    public const int SheetRows = 1 << 20;
    public const long SheetCells = 500_000_000;
    public const long SheetBytes = 2L << 30;
    public const long DecompressedBytes = 256L << 30;

    /// <summary>Real data compresses a few times over. Only endless repetition comes near gzip's greatest ratio, 1,032.</summary>
    public const int CompressionRatio = 500;

    /// <summary>This many bytes may be decompressed before <see cref="CompressionRatio"/> applies.</summary>
    public const long BytesAtAnyRatio = 64 << 20;

    public static InputException TooLarge(string input) =>
        InputException.In(input, $"it holds more than {DecompressedBytes >> 30} GiB, the limit. Split it by sample.");

    public static InputException TooManyRows(string input) =>
        InputException.In(input, $"a series has more than {SeriesRows:N0} rows, the limit. Split it, or take larger bins.");

    public static string TooManyColumns =>
        $"there are more than {Columns:N0} columns, the limit. Write each series down a column, or split the table.";
}
