using System.Text;
using GeomFpop.Formats.Output.Writers;

namespace GeomFpop.Formats.Output;

/// <summary>Writes any table, a row at a time. Call <see cref="Complete"/> after the last row; the stream stays open.</summary>
internal abstract class TableWriter : IDisposable
{
    /// <summary>Makes the writer of a format.</summary>
    /// <exception cref="OutputException">The format holds only segments.</exception>
    public static TableWriter Create(Stream stream, OutputFormat format, IReadOnlyList<string> columns) => format switch
    {
        OutputFormat.Table => new AlignedTableWriter(OpenText(stream), columns),
        OutputFormat.Tsv => new DelimitedTableWriter(OpenText(stream), columns, '\t'),
        OutputFormat.Csv => new DelimitedTableWriter(OpenText(stream), columns, ','),
        OutputFormat.Jsonl => new JsonTableWriter(OpenText(stream), columns),
        OutputFormat.Parquet => new ParquetTableWriter(stream, columns),
        _ => throw new OutputException(
            $"{format.ToString().ToLowerInvariant()} holds only segments. For this table use --format tsv, csv, "
                + "jsonl or parquet."),
    };

    /// <summary>
    /// Opens UTF-8 with no byte-order mark and with Unix line ends, so that output is the same on every system.
    /// </summary>
    public static StreamWriter OpenText(Stream stream) =>
        new(stream, new UTF8Encoding(false), bufferSize: 1 << 15, leaveOpen: true) { NewLine = "\n" };

    /// <summary>Writes a row, with a cell for each column.</summary>
    public abstract void Write(params ReadOnlySpan<Cell> row);

    public abstract void Complete();

    /// <summary>Frees what was held back. It writes nothing.</summary>
    public virtual void Dispose()
    {
    }
}
