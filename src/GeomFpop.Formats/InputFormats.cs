namespace GeomFpop.Formats;

/// <summary>The names and properties of the input formats.</summary>
internal static class InputFormats
{
    /// <summary>A sentence for messages about an input that is in none of the formats.</summary>
    public const string Known =
        "The formats are CSV, TSV, JSON, bedGraph, wig, bigWig, Parquet, Arrow, .npy, .xlsx and copy-number tools' tables.";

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
        InputFormat.Xlsx => "Excel workbook",
        InputFormat.Arrow => "Arrow",
        InputFormat.Json => "JSON",
        InputFormat.Influx => "InfluxDB CSV",
        InputFormat.Freec => "Control-FREEC",
        InputFormat.Ascat => "ASCAT",
        InputFormat.Cn => "IGV .cn",
        InputFormat.BedMethyl => "bedMethyl",
        InputFormat.Seqz => "sequenza",
        InputFormat.AlleleCounts => "allele counts",
        InputFormat.Vcf => "VCF",
        InputFormat.Frame => "table",
        _ => throw new ArgumentOutOfRangeException(nameof(format)),
    };

    /// <summary>Whether the format is told by a file's first bytes, and is not delimited text.</summary>
    public static bool HasSignature(this InputFormat format) =>
        format is InputFormat.BigWig or InputFormat.Npy || format.HoldsAnyTable();

    /// <summary>Whether the format only stores a table, whose columns may then be those of another format.</summary>
    public static bool HoldsAnyTable(this InputFormat format) =>
        format is InputFormat.Parquet or InputFormat.Xlsx or InputFormat.Arrow or InputFormat.Json;

    public static bool IsSnpArray(this InputFormat format) => format is InputFormat.PennCnv or InputFormat.FinalReport;
}
