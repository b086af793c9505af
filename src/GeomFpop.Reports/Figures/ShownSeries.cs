using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;
using GeomFpop.Reports.Runs;

namespace GeomFpop.Reports.Figures;

/// <summary>A segment as a figure draws it. It reaches to its changes, which lie half way between two rows.</summary>
internal sealed record ShownSegment(double From, double To, SegmentResult Result);

/// <summary>The part of one series that a figure shows.</summary>
internal sealed class ShownSeries
{
    /// <param name="solved">The series.</param>
    /// <param name="region">The part to show, or null for all of it.</param>
    /// <param name="offset">The length of the series that lie before this one on the axis.</param>
    /// <exception cref="UsageException">The region lies outside the series.</exception>
    public ShownSeries(SolvedSeries solved, Region? region, double offset)
    {
        IReadOnlyList<SegmentResult> segments = solved.Featured.Segments;
        double from = Math.Max(segments[0].Start, region?.From ?? double.MinValue);
        double to = Math.Min(segments[^1].End, region?.To ?? double.MaxValue);
        if (to < from)
        {
            throw OptionText.Bad("--region", region!.Text,
                $"the series lies from {Cell.Position(segments[0].Start, solved.Featured.Coordinates)} "
                + $"to {Cell.Position(segments[^1].End, solved.Featured.Coordinates)}.");
        }

        // A single position gets a margin, so that it has some length on the axis.
        double margin = to > from ? 0 : Math.Max(0.5, Math.Abs(to) * 1e-12);
        Solved = solved;
        Rows = solved.ReadRows();
        Offset = offset;
        From = from - margin;
        To = to + margin;
        Length = to - from + (2 * margin);
        Segments = [.. Widened(segments).Where(segment => segment.To >= From && segment.From <= To)];
    }

    public SolvedSeries Solved { get; }

    public SampleSeries Rows { get; }

    public double Offset { get; }

    public double From { get; }

    public double To { get; }

    public double Length { get; }

    /// <summary>The segments that are at least partly in view.</summary>
    public IReadOnlyList<ShownSegment> Segments { get; }

    /// <summary>How many changes are in view.</summary>
    public int Changes => Segments.Count - 1;

    /// <summary>The positions that each interval in view is drawn between. Its change may be out of view.</summary>
    public IEnumerable<(double From, double To)> Intervals =>
        from interval in Solved.Featured.Segments.Select(segment => segment.Interval).OfType<ChangeInterval>()
        let rowBefore = SolvedSeries.PositionBefore(interval, Rows)
        where interval.End > From && rowBefore < To
        select (rowBefore, interval.End);

    private static IEnumerable<ShownSegment> Widened(IReadOnlyList<SegmentResult> segments)
    {
        foreach ((int i, SegmentResult segment) in segments.Index())
        {
            double from = i == 0 || segment.FollowsGap ? segment.Start : (segments[i - 1].End + segment.Start) / 2;
            bool stopsAtItsEnd = i == segments.Count - 1 || segments[i + 1].FollowsGap;
            double to = stopsAtItsEnd ? segment.End : (segment.End + segments[i + 1].Start) / 2;
            yield return new ShownSegment(from, to, segment);
        }
    }
}
