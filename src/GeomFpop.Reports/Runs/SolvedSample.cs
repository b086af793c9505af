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
}

/// <summary>A sample's series, in the order of the genome.</summary>
internal sealed record SolvedSample(string Name, IReadOnlyList<SolvedSeries> Series)
{
    public IReadOnlyList<string> Columns => Series[0].Featured.Columns;

    public Coordinates Coordinates => Series[0].Featured.Coordinates;

    public long Values => Series.Sum(series => (long)series.Featured.Rows) * Columns.Count;

    /// <summary>Gives, for each column, the points of each series.</summary>
    public ColumnPoints[][] ReadPoints()
    {
        SampleSeries[] data = [.. Series.Select(series => series.ReadRows())];
        return [.. Enumerable.Range(0, Columns.Count).Select(PointsOf)];

        ColumnPoints[] PointsOf(int column) =>
            Array.ConvertAll(data, series => new ColumnPoints(series.Positions, series.Values[column]));
    }
}
