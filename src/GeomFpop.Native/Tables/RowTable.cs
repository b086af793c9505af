using GeomFpop.Formats;
using GeomFpop.Formats.Frames;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Native.Tables;

/// <summary>Makes the table that hosts draw from, and take fitted values from. It has a row for each cell of a series.</summary>
internal static class RowTable
{
    /// <exception cref="InputException">The host's table is no longer the one that the results came from.</exception>
    public static AnswerTable Of(Request request, KeyedResult[] results, CancellationToken cancellation)
    {
        Dictionary<(string, string?), SampleSeries> seriesByName = request.ReadSamples(notes: null, cancellation)
            .SelectMany(sample => sample.Series.Select(series => KeyValuePair.Create((sample.Name, series.Chromosome), series)))
            .ToDictionary();
        AnswerTable table = new AnswerTable(results[0].Result)
            .Open(["result", "column", "segment", "row", "position", "value", "fitted"]);
        foreach ((int index, (SeriesResult result, _)) in results.Index())
        {
            if (seriesByName.GetValueOrDefault((result.Sample, result.Chromosome)) is not { } rows || rows.Length != result.Rows)
                throw InputException.In(FrameReader.InputName, "it has been changed since it was segmented. Segment it again.");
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
