namespace GeomFpop.Formats;

internal static class InputFormats
{
    public const string Known =
        "The formats are CSV, TSV, bedGraph, wig, bigWig, Parquet, .npy, .xlsx and copy-number tools' tables.";

    /// <summary>The format's name as its own users write it.</summary>
    public static string Title(this InputFormat format) => format switch
    {
        InputFormat.Table => "table",
        InputFormat.BedGraph => "bedGraph",
        InputFormat.Mosdepth => "mosdepth regions",
        InputFormat.Wig => "wig",
        InputFormat.BigWig => "bigWig",
        InputFormat.Cnr => "CNVkit",
        InputFormat.Gatk => "GATK",
        InputFormat.PennCnv => "PennCNV signal",
        InputFormat.FinalReport => "GenomeStudio Final Report",
        InputFormat.Parquet => "Parquet",
        InputFormat.Npy => "NumPy array",
        _ => "Excel workbook",
    };

    public static bool IsBinary(this InputFormat format) =>
        format is InputFormat.BigWig or InputFormat.Parquet or InputFormat.Npy or InputFormat.Xlsx;

    public static bool IsSnpArray(this InputFormat format) => format is InputFormat.PennCnv or InputFormat.FinalReport;

    /// <summary>The binary format that an input starts as; null for text.</summary>
    public static InputFormat? OfSignature(ReadOnlySpan<byte> start) => start switch
    {
        [0x26, 0xfc, 0x8f, 0x88, ..] or [0x88, 0x8f, 0xfc, 0x26, ..] => InputFormat.BigWig,
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1', .. [] or [< 9 or (> 13 and < 32), ..]] => InputFormat.Parquet,
        [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', ..] => InputFormat.Npy,
        [(byte)'P', (byte)'K', 3, 4, ..] => InputFormat.Xlsx,
        _ => null,
    };

    /// <summary>Says what a well-known format that cannot be read is, and what to do with it; null for anything else.</summary>
    public static string? Foreign(ReadOnlySpan<byte> start) => start switch
    {
        [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..] => "packed with bzip2. Pipe it in: bzcat FILE | geomfpop segment -",
        [0xfd, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => "packed with xz. Pipe it in: xzcat FILE | geomfpop segment -",
        [0x28, 0xb5, 0x2f, 0xfd, ..] => "packed with Zstandard. Pipe it in: zstdcat FILE | geomfpop segment -",
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "an old .xls workbook, or one with a password. Save it as .xlsx without one, or as CSV.",
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => "HDF5. Export it as TSV (in GATK, with --format TSV).",
        [(byte)'B', (byte)'A', (byte)'M', 1, ..] or [(byte)'C', (byte)'R', (byte)'A', (byte)'M', < 9, ..] =>
            "a file of aligned reads. Count them in bins first, with mosdepth for example.",
        [0xeb, 0xf2, 0x89, 0x87, ..] => "bigBed, which holds features and not a signal. Give a bigWig or a bedGraph.",
        [(byte)'{' or (byte)'[', (byte)'"' or (byte)'{' or (byte)'[' or (byte)'\n' or (byte)'\r', ..] =>
            "JSON. Save it as CSV, with a row for each point.",
        [(byte)'<', (byte)'?' or (byte)'!', ..] => "XML or a web page, and not a table. If it was downloaded, check its address.",
        _ when start.StartsWith("##fileformat=VCF"u8) => "VCF. Make a table of the field to segment, with bcftools query.",
        _ when start.StartsWith("version https://git-lfs"u8) => "a Git LFS pointer and not the data. Run git lfs pull.",
        _ => null,
    };
}
