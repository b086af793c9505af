using GeomFpop.Formats.Output;
using GeomFpop.Pipeline.Changes;

namespace GeomFpop.Reports.Runs;

/// <summary>A row of the report's table of changes. Web/changes.js draws it.</summary>
/// <param name="Series">The index of its series in the sample.</param>
/// <param name="At">The position at which the later segment starts.</param>
/// <param name="From">The start of the earlier segment, from which the plot is shown when the row is chosen.</param>
/// <param name="To">The end of the later segment.</param>
/// <param name="Places">The start in words, and then the two ends of its interval if it has one.</param>
/// <param name="Column">The column that changed most clearly.</param>
/// <param name="What">What changed in it, with its unit if it has one.</param>
/// <param name="Numbers">Before, after, the size and the percentage.</param>
/// <param name="Also">The other things that changed.</param>
internal sealed record ShownChange(
    int Series, double At, double From, double To, string[] Places, string? Column, string? What, double[] Numbers, string? Also)
{
    private const int MostOfASample = 1000;

    /// <summary>The first changes of a sample. A sweep has none listed, and neither has a plain run of <c>segment</c>.</summary>
    public static ShownChange[]? Of(SolvedSample sample)
    {
        SeriesResult first = sample.Series[0].Featured;
        if (sample.Series[0].Fits.Count > 1 || !sample.ListsChanges && first.Choice is null && first.Confidence is null)
            return null;
        return [.. sample.Series.SelectMany((series, index) => Of(series.Featured, index)).Take(MostOfASample)];
    }

    private static IEnumerable<ShownChange> Of(SeriesResult result, int series) => ChangeList.Of(result).Select((change, i) =>
    {
        SegmentResult after = change.Segment;
        double[] places = after.Interval is { } interval ? [after.Start, interval.Start, interval.End] : [after.Start];
        return new ShownChange(
            series, after.Start, result.Segments[i].Start, after.End,
            Array.ConvertAll(places, place => result.Shown(place).ToString().Replace('T', ' ')), change.Column,
            change.Unit is null ? change.What : $"{change.What} {change.Unit}",
            [change.Before, change.After, change.Size, change.Percent], change.Also);
    });
}
