namespace GeomFpop.Formats.Output;

/// <summary>The formats in which results and other tables can be written.</summary>
internal enum OutputFormat
{
    /// <summary>Aligned columns with rounded numbers, for a terminal.</summary>
    Table,
    Tsv,
    Csv,
    Jsonl,
    Seg,
    Bed,
    Parquet,
}

/// <summary>The extensions and properties of the output formats.</summary>
internal static class OutputFormats
{
    /// <summary>The format that a file's extension stands for, looking past <c>.gz</c>, or null if there is none.</summary>
    public static OutputFormat? OfFile(string path) =>
        Path.GetExtension(OutputFile.IsGzipped(path) ? path[..^".gz".Length] : path).ToLowerInvariant() switch
        {
            ".tsv" or ".tab" => OutputFormat.Tsv,
            ".csv" => OutputFormat.Csv,
            ".jsonl" or ".ndjson" => OutputFormat.Jsonl,
            ".seg" => OutputFormat.Seg,
            ".bed" => OutputFormat.Bed,
            ".parquet" or ".pq" => OutputFormat.Parquet,
            _ => null,
        };

    /// <summary>Whether the format holds only the segments of one setting: no sweep, summary or other table.</summary>
    public static bool IsGenomic(this OutputFormat format) => format is OutputFormat.Seg or OutputFormat.Bed;
}

/// <summary>The output cannot be written as asked. The message says why, and what to do.</summary>
internal sealed class OutputException(string message, Exception? cause = null) : Exception(message, cause);
