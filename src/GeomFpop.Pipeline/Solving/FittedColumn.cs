using GeomFpop.Engine;
using GeomFpop.Engine.Seasons;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Pipeline.Solving;

/// <summary>One column of a series, and what a result fits to each of its rows. A season is a part of the fit.</summary>
internal sealed record FittedColumn(double[] Values, double[] Fitted)
{
    /// <param name="analysis">What gave the result.</param>
    /// <param name="result">The result.</param>
    /// <param name="rows">Its series, as it was read.</param>
    public static IEnumerable<FittedColumn> Of(Analysis analysis, SeriesResult result, SampleSeries rows)
    {
        rows = (result.Centring?.Apply(rows) ?? rows).Unwound();
        SampleSeries explained = PeriodOf(analysis, result) is { } period ? WithoutSeason(rows, period) : rows;
        foreach ((int column, ColumnLine line) in ColumnLine.Of(result).Index())
        {
            double[] values = line.Values(rows, column);
            double[] fitted = line.FittedValues(explained, column, result.Segments);
            for (int row = 0; row < fitted.Length; row++)
            {
                if (!ReferenceEquals(explained, rows))
                    fitted[row] += values[row] - explained.Values[column].Span[row];
                if (line.IsMirrored && values[row] < 0.5)
                    fitted[row] = 1 - fitted[row];
            }

            yield return new(values, fitted);
        }
    }

    /// <summary>A period that was found is known only from the options that repeat the choice.</summary>
    private static Distance? PeriodOf(Analysis analysis, SeriesResult result) =>
        result.Choice?.Options.Split(' ').SkipWhile(word => word != "--period").ElementAtOrDefault(1) is { } found
            ? Distance.Parse(found)
            : analysis.Period;

    private static SampleSeries WithoutSeason(SampleSeries rows, Distance period)
    {
        Series rest = new Season(SampleSolver.ForEngine(rows), period).Remove(out _);
        return rows with { Values = [.. Enumerable.Range(0, rest.ColumnCount).Select(column => rest.Column(column).ToArray())] };
    }
}
