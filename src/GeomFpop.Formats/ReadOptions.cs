using System.Text.Json.Serialization;

namespace GeomFpop.Formats;

/// <summary>How inputs are read. Plain data: it is stored with a job, and is part of every cache key.</summary>
/// <remarks>Null means "find it out". A role is a column's name, its number from 1, or <see cref="None"/>.</remarks>
internal sealed record ReadOptions
{
    /// <summary>Given for a role, says that no column has it, whatever the headers are.</summary>
    public const string None = "none";

    /// <summary>Given for <see cref="Weights"/>, weights each row by its length.</summary>
    public const string Width = "width";

    public InputFormat? InputFormat { get; init; }

    /// <summary>A workbook's sheet, by name or by number from 1.</summary>
    public string? Sheet { get; init; }

    public string? Sample { get; init; }

    public string? Chromosome { get; init; }

    public string? Position { get; init; }

    public string? End { get; init; }

    public string? Weights { get; init; }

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
}

[JsonConverter(typeof(JsonStringEnumConverter<InputFormat>))]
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
}

[JsonConverter(typeof(JsonStringEnumConverter<Delimiter>))]
internal enum Delimiter
{
    Tab,
    Comma,
    Semicolon,
    Pipe,

    /// <summary>Any run of spaces and tabs.</summary>
    Space,
}

[JsonConverter(typeof(JsonStringEnumConverter<DecimalMark>))]
internal enum DecimalMark
{
    Point,
    Comma,
}

[JsonConverter(typeof(JsonStringEnumConverter<DateOrder>))]
internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}
