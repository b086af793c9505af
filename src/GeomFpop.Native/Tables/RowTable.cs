using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Native.Tables;

/// <summary>Makes the table that hosts draw from, and take fitted values from. It has a row for each cell of a series.</summary>
internal static class RowTable
{
    public static AnswerTable Of(Request request, KeyedResult[] results, CancellationToken cancellation)
    {
        Dictionary<(string, string?), SampleSeries> seriesByName = request.ReadSamples(notes: null, cancellation)
            .SelectMany(sample => sample.Series.Select(series => KeyValuePair.Create((sample.Name, series.Chromosome), series)))
            .ToDictionary();
        AnswerTable table = new AnswerTable(results[0].Result)
            .Open(["result", "column", "segment", "row", "position", "value", "fitted"]);
        foreach ((int index, (SeriesResult result, _)) in results.Index())
        {
            SampleSeries rows = seriesByName[(result.Sample, result.Chromosome)];
            foreach ((int column, FittedColumn cells) in FittedColumn.Of(request.Analysis, result, rows).Index())
            {
                foreach ((int number, SegmentResult segment) in result.Segments.Index())
                {
                    for (int row = segment.From; row < segment.To; row++)
                    {
                        cancellation.ThrowIfCancellationRequested();
                        table.Write(index + 1, result.Columns[column], number + 1, rows.Origins[0].Lines[row],
                            AnswerTable.Position(result, rows.Positions?[row] ?? row + 1), cells.Values[row], cells.Fitted[row]);
                    }
                }
            }
        }

        return table;
    }
}
