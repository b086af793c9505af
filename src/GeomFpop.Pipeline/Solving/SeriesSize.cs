using GeomFpop.Formats.Samples;

namespace GeomFpop.Pipeline.Solving;

/// <summary>All that an <see cref="Estimate"/> needs to know of a series.</summary>
internal readonly record struct SeriesSize(long Rows, int Columns, int Covariates = 0)
{
    public static SeriesSize Of(SampleSeries series) => new(series.Length, series.Values.Length, series.Covariates.Length);
}
