using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Tuning;

namespace GeomFpop.Reports.Runs;

/// <summary>One series with all that was found for it.</summary>
/// <param name="Fits">Its segmentations.</param>
/// <param name="Featured">The one to show first.</param>
/// <param name="ReadRows">Gets its data, which may mean reading the store.</param>
/// <param name="Labels">For <c>tune</c>, its labelled regions.</param>
internal sealed record SolvedSeries(
    IReadOnlyList<SliderFit> Fits, SeriesResult Featured, Func<SampleSeries> ReadRows, Label[] Labels)
{
    public string? Chromosome => Featured.Chromosome;

    /// <summary>The position of the last row that an interval puts before its change. The interval is drawn from there.</summary>
    public static double PositionBefore(ChangeInterval interval, SampleSeries rows) =>
        rows.Extent(interval.First - 1, interval.First).Start;

    /// <summary>
    /// The series as it is drawn: centred under <c>--call</c>, and on an axis that never goes back (see
    /// <see cref="SampleSeries.Unwound"/>). It reads the rows.
    /// </summary>
    public SolvedSeries ForDrawing()
    {
        SampleSeries typed = Featured.Centring?.Apply(ReadRows()) ?? ReadRows();
        if (!typed.GoesBack)
            return this with { ReadRows = () => typed };
        SampleSeries rows = typed.Unwound();
        SliderFit[] fits = [.. Fits.Select(fit => fit with { Result = Move(fit.Result) })];
        int featured = Fits.Index().First(fit => ReferenceEquals(fit.Item.Result, Featured)).Index;
        return new(fits, fits[featured].Result, () => rows, Labels);

        SeriesResult Move(SeriesResult result) => result with
        {
            Segments =
            [
                .. result.Segments.Select(segment => segment with
                {
                    Start = rows.Positions![segment.From],
                    End = rows.Positions[segment.To - 1],
                    Interval = segment.Interval is { } interval
                        ? interval with { Start = rows.Positions[interval.First], End = rows.Positions[interval.Last] }
                        : null,
                }),
            ],
        };
    }
}

/// <summary>A sample's series, in the order of the genome.</summary>
internal sealed record SolvedSample(string Name, IReadOnlyList<SolvedSeries> Series)
{
    public IReadOnlyList<string> Columns => Series[0].Featured.Columns;

    public Coordinates Coordinates => Series[0].Featured.Coordinates;

    /// <summary>The offset from UTC that its first time came with. A plot's axis has this one throughout.</summary>
    public UtcOffset? Offset => Series[0].Featured.Clock?.OffsetAt(Series[0].Featured.Segments[0].Start);

    /// <summary>Whether the run's output is the list of changes.</summary>
    public bool ListsChanges { get; init; }

    public long Values => Series.Sum(series => (long)series.Featured.Rows) * Columns.Count;

    /// <inheritdoc cref="SolvedSeries.ForDrawing"/>
    public SolvedSample ForDrawing() => this with { Series = [.. Series.Select(series => series.ForDrawing())] };
}
