namespace GeomFpop.Formats;

/// <summary>The names and properties of the input formats.</summary>
internal static class InputFormats
{
    /// <summary>A sentence for messages about an input that is in none of the formats.</summary>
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
}
