using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Inputs;

/// <summary>Recognises formats by the first bytes of a file.</summary>
internal static class FileSignatures
{
    public static ReadOnlySpan<byte> ArrowFile => "ARROW1\0\0"u8;

    /// <summary>Each message of an Arrow stream starts with this.</summary>
    public static ReadOnlySpan<byte> ArrowContinuation => [0xff, 0xff, 0xff, 0xff];

    private static ReadOnlySpan<byte> Gzip => [0x1f, 0x8b];

    private static ReadOnlySpan<byte> Zip => [(byte)'P', (byte)'K', 3, 4];

    private static ReadOnlySpan<byte> Npy => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    private static ReadOnlySpan<byte> LittleEndianBigWig => [0x26, 0xfc, 0x8f, 0x88];

    private static ReadOnlySpan<byte> BigEndianBigWig => [0x88, 0x8f, 0xfc, 0x26];

    private static ReadOnlySpan<byte> BigBed => [0xeb, 0xf2, 0x89, 0x87];

    private static ReadOnlySpan<byte> Bam => [(byte)'B', (byte)'A', (byte)'M', 1];

    private static ReadOnlySpan<byte> Xz => [0xfd, (byte)'7', (byte)'z', (byte)'X', (byte)'Z'];

    private static ReadOnlySpan<byte> Zstandard => [0x28, 0xb5, 0x2f, 0xfd];

    private static ReadOnlySpan<byte> OleCompoundFile => [0xd0, 0xcf, 0x11, 0xe0];

    private static ReadOnlySpan<byte> Hdf5 => [0x89, (byte)'H', (byte)'D', (byte)'F'];

    public static bool IsGzip(ReadOnlySpan<byte> start) => start.StartsWith(Gzip);

    /// <summary>Whether a gzip header has only the flag for extra fields, and starts them with BGZF's, "BC".</summary>
    public static bool IsBgzf(ReadOnlySpan<byte> start)
    {
        const int FlagsOffset = 3;
        const int ExtraFieldsOffset = 12;
        const byte HasExtraFields = 4;
        return start.Length > ExtraFieldsOffset && start[FlagsOffset] == HasExtraFields
            && start[ExtraFieldsOffset..].StartsWith("BC"u8);
    }

    /// <summary>The format that an input starts as, or null if it may be delimited text or wig.</summary>
    public static InputFormat? FormatOf(ReadOnlySpan<byte> start)
    {
        if (start.StartsWith(LittleEndianBigWig) || start.StartsWith(BigEndianBigWig))
            return InputFormat.BigWig;
        if (IsParquet(start))
            return InputFormat.Parquet;
        if (start.StartsWith(Npy))
            return InputFormat.Npy;
        if (start.StartsWith(Zip))
            return InputFormat.Xlsx;
        if (start.StartsWith(ArrowFile) || start.StartsWith(ArrowContinuation))
            return InputFormat.Arrow;
        return IsJson(start) ? InputFormat.Json : null;
    }

    /// <summary>Says what a well-known format that cannot be read is, and what to do with it. It is null for others.</summary>
    public static string? DescribeUnsupported(ReadOnlySpan<byte> start)
    {
        if (IsBzip2(start))
            return "packed with bzip2. Pipe it in: bzcat FILE | geomfpop segment -";
        if (start.StartsWith(Xz))
            return "packed with xz. Pipe it in: xzcat FILE | geomfpop segment -";
        if (start.StartsWith(Zstandard))
            return "packed with Zstandard. Pipe it in: zstdcat FILE | geomfpop segment -";
        if (start.StartsWith(OleCompoundFile))
            return "an old .xls workbook, or one with a password. Save it as .xlsx without one, or as CSV.";
        if (start.StartsWith(Hdf5))
            return "HDF5. Export it as TSV (in GATK, with --format TSV).";
        if (start.StartsWith(Bam) || IsCram(start))
            return "a file of aligned reads. Count them in bins first, with mosdepth for example.";
        if (start.StartsWith(BigBed))
            return "bigBed, which holds features and not a signal. Give a bigWig or a bedGraph.";
        if (start.StartsWith("FEA1\0"u8))
            return "Feather of version 1. Save it as version 2, which is the default of pandas and of R's arrow.";
        if (start.StartsWith("<?"u8) || start.StartsWith("<!"u8))
            return "XML or a web page, and not a table. If it was downloaded, check its address.";
        if (start.StartsWith("BCF\u0002"u8))
            return "BCF. Pipe it in as VCF: bcftools view FILE | geomfpop segment -";
        if (start.StartsWith("version https://git-lfs"u8))
            return "a Git LFS pointer and not the data. Run git lfs pull.";
        return null;
    }

    /// <summary>A table's first column may be called PAR1, so a byte that text does not have must follow.</summary>
    private static bool IsParquet(ReadOnlySpan<byte> start) =>
        start.StartsWith("PAR1"u8) && start[4..] is [] or [< (byte)'\t' or (> (byte)'\r' and < (byte)' '), ..];

    /// <summary>The block size lies between "BZh" and the first block's own signature.</summary>
    private static bool IsBzip2(ReadOnlySpan<byte> start) =>
        start.Length > 4 && start.StartsWith("BZh"u8) && start[4..].StartsWith("1A"u8);

    /// <summary>A small version number follows the name.</summary>
    private static bool IsCram(ReadOnlySpan<byte> start) => start.StartsWith("CRAM"u8) && start[4..] is [< (byte)'\t', ..];

    /// <summary>What follows the bracket tells JSON from a line such as <c>[Header]</c> or <c>[1]CHROM</c>.</summary>
    private static bool IsJson(ReadOnlySpan<byte> start)
    {
        ReadOnlySpan<byte> spaces = " \t\r\n"u8;
        ReadOnlySpan<byte> text = start.TrimStart(Characters.ByteOrderMark).TrimStart(spaces);
        if (text is not [(byte)'{' or (byte)'[', ..])
            return false;
        ReadOnlySpan<byte> inside = text[1..].TrimStart(spaces);
        bool isListOfNumbers = text[0] == '[' && inside.TrimStart("0123456789.-+e"u8) is [(byte)',', ..];
        return isListOfNumbers || inside is [(byte)'"' or (byte)'{' or (byte)'[', ..];
    }
}
