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
}

/// <summary>A sample's series, in the order of the genome.</summary>
internal sealed record SolvedSample(string Name, IReadOnlyList<SolvedSeries> Series)
{
    public IReadOnlyList<string> Columns => Series[0].Featured.Columns;

    public Coordinates Coordinates => Series[0].Featured.Coordinates;

    public long Values => Series.Sum(series => (long)series.Featured.Rows) * Columns.Count;
}
