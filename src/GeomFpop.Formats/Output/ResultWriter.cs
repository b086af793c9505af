using GeomFpop.Formats.Output.Writers;

namespace GeomFpop.Formats.Output;

/// <summary>Writes results in the order given. Call <see cref="Complete"/> after the last one; the stream stays open.</summary>
/// <remarks>Optional fields, such as the setting, parameters and intervals, are written where results have them.</remarks>
internal abstract class ResultWriter : IDisposable
{
    /// <summary>After <see cref="Complete"/>, this says what the format could not hold as it was, if anything.</summary>
    public string? Warning { get; protected set; }

    /// <summary>Makes the writer of a format.</summary>
    /// <param name="stream">Where the bytes go.</param>
    /// <param name="format">What to write.</param>
    /// <param name="summary">Gives a row for each series and setting, in place of one for each segment.</param>
    /// <exception cref="OutputException">The format cannot hold a summary.</exception>
    public static ResultWriter Create(Stream stream, OutputFormat format, bool summary = false) => format switch
    {
        OutputFormat.Seg or OutputFormat.Bed when summary =>
            throw new OutputException("--summary is a table, and .seg and BED hold only segments. Use --format tsv or csv."),
        OutputFormat.Seg or OutputFormat.Bed => new GenomicResultWriter(TableWriter.OpenText(stream), format),
        OutputFormat.Jsonl => new JsonResultWriter(TableWriter.OpenText(stream), summary),
        _ => new TabularResultWriter(stream, format, summary),
    };

    /// <exception cref="OutputException">The format cannot hold this result, as with dates in .seg.</exception>
    public abstract void Write(SeriesResult result);

    public abstract void Complete();

    /// <summary>Frees what was held back. It writes nothing.</summary>
    public virtual void Dispose()
    {
    }
}
