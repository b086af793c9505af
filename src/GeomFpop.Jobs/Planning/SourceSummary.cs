using System.Text.Json.Serialization;
using GeomFpop.Formats;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Jobs.Planning;

/// <summary>What reading a source found, without the values. It is enough to plan any analysis of the source.</summary>
/// <param name="Packs">The shape of each of its packs.</param>
/// <param name="Messages">The reader's notes and failures, in order.</param>
internal sealed record SourceSummary(
    IReadOnlyList<PackShape> Packs, [property: JsonPropertyName("remarks")] IReadOnlyList<ReaderMessage> Messages)
{
    /// <summary>Counts what could not be read in some sources.</summary>
    public static Tally CountFailures(IEnumerable<SourceSummary> sources) =>
        sources.Aggregate(Tally.Empty, (sum, source) => sum.Plus(Tally.Of(0, source.Failures())));

    private List<string> Failures() => [.. Messages.Where(message => message.Kind is null).Select(message => message.Text)];
}

/// <summary>
/// The size of a pack, which is a run of consecutive samples that are stored and loaded together. A pack holds only whole
/// samples, because noise is estimated over a whole sample.
/// </summary>
/// <param name="Columns">The most columns that any of its samples has.</param>
/// <param name="Rows">The length of each series of its samples.</param>
/// <param name="IsStored">False for the only pack of a small source, which is as quick to parse again as to fetch.</param>
/// <param name="Covariates">The most covariates that any of its samples has.</param>
internal sealed record PackShape(int Columns, int[] Rows, bool IsStored, int Covariates = 0)
{
    [JsonIgnore]
    public int SeriesCount => Rows.Length;

    [JsonIgnore]
    public long TotalRows => Rows.Sum(rows => (long)rows);

    public SeriesSize SizeOf(long rows) => new(rows, Columns, Covariates);
}

/// <summary>A note or a failure from the reader of a source.</summary>
/// <param name="BeforeSeries">Its place in the output: the index, within the source, of the series that follows it.</param>
/// <param name="Text">What it says.</param>
/// <param name="Kind">The kind of note, or null for a failure.</param>
/// <param name="Input">The input that a note is about.</param>
internal sealed record ReaderMessage(
    [property: JsonPropertyName("at")] int BeforeSeries, string Text, NoteKind? Kind = null, string? Input = null);
