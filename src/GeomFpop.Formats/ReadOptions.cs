namespace GeomFpop.Formats;

/// <summary>
/// How inputs are read. Each property has a row in the pipeline's table of options, which stores it with a job and puts it
/// into the cache key.
/// </summary>
/// <remarks>
/// Null means that the reader finds it out. A role, such as <see cref="Position"/>, is given as a column's name, as its number
/// from 1, or as <see cref="None"/>.
/// </remarks>
internal sealed record ReadOptions
{
    /// <summary>As a role, this says that no column has that role, whatever the headers are.</summary>
    public const string None = "none";

    /// <summary>As <see cref="Weights"/>, this weights each row by its length.</summary>
    public const string Width = "width";

    public InputFormat? InputFormat { get; init; }

    /// <summary>A workbook's sheet, by name or by number from 1.</summary>
    public string? Sheet { get; init; }

    public string? Sample { get; init; }

    public string? Chromosome { get; init; }

    public string? Position { get; init; }

    public string? End { get; init; }

    public string? Weights { get; init; }

    /// <summary>The column that says how many trials each row's successes came from.</summary>
    public string? Trials { get; init; }

    /// <summary>The columns that a regression explains the values by, listed as <see cref="Values"/> are.</summary>
    public string? Covariates { get; init; }

    /// <summary>The value columns, with commas between them: names, numbers or globs.</summary>
    public string? Values { get; init; }

    /// <summary>Makes each value column a sample of its own.</summary>
    public bool Separately { get; init; }

    /// <summary>Makes all the inputs the columns of one sample: see <see cref="SampleReader.Join"/>.</summary>
    public bool Join { get; init; }

    public Delimiter? Delimiter { get; init; }

    public DecimalMark? Decimal { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>The name of a text encoding, such as <c>windows-1250</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>Whether a table's first row names its columns.</summary>
    public bool? Header { get; init; }

    /// <summary>How many lines lie above a table.</summary>
    public int? Skip { get; init; }

    /// <summary>More spellings of a missing value, with commas between them.</summary>
    public string? Missing { get; init; }

    /// <summary>
    /// Reads each sample for calling copy number: as one column of log2 ratios, and a second of B-allele frequencies if it has
    /// them. A bin without reads has a log ratio below -15.
    /// </summary>
    public bool Call { get; init; }

    /// <summary>The columns of B-allele frequencies, listed as <see cref="Values"/> are.</summary>
    public string? Baf { get; init; }

    /// <summary>Makes each row a series, which runs across the columns.</summary>
    public bool Transpose { get; init; }

    public Order? Order { get; init; }

    /// <summary>
    /// Reads as version 1 of the reader did, which took roles from headers alone and always sorted. No option sets it. It serves
    /// to draw the rows of a job that was stored by that version.
    /// </summary>
    public bool AsVersion1 { get; init; }
}

/// <summary>The kinds of file that can be read. Jobs store the names of this enum and of those below, so keep them.</summary>
internal enum InputFormat
{
    Table,
    BedGraph,
    Mosdepth,
    Wig,
    BigWig,
    Cnr,
    Gatk,
    PennCnv,
    FinalReport,
    Parquet,
    Npy,
    Xlsx,
    Arrow,
    Json,
    Influx,
    Freec,
    Ascat,
    Cn,
    BedMethyl,
    Seqz,
    AlleleCounts,
    Vcf,

    /// <summary>Columns in the memory of a program that calls the native library. No file has this format.</summary>
    Frame,
}

/// <summary>The order in which a series' rows are segmented.</summary>
internal enum Order
{
    File,
    Position,
}

/// <summary>What stands between the cells of a table.</summary>
internal enum Delimiter
{
    Tab,
    Comma,
    Semicolon,
    Pipe,

    /// <summary>Any run of spaces and tabs.</summary>
    Space,
}

/// <summary>What stands between a number's whole part and its fraction.</summary>
internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>The order of the day, the month and the year in a date.</summary>
internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}
