using GeomFpop.Engine;
using GeomFpop.Engine.CopyNumber;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Pipeline.Solving;

/// <summary>Gives the engine's segments their positions, and under <c>--call</c> puts the focal events among them.</summary>
/// <param name="rows">The series as it was read.</param>
/// <param name="ready">What was decided for it before the search.</param>
/// <param name="hasIntervals">Whether changes have confidence intervals.</param>
internal readonly struct SegmentResults(SampleSeries rows, ReadySeries ready, bool hasIntervals)
{
    public SegmentResult[] Of(Segmentation found)
    {
        SegmentResult[] segments = ready.Called is { } called ? Called(found, called) : Plain(found);
        if (ready.RowsAfterGaps.Length > 0)
            MarkGaps(segments);
        return segments;
    }

    private SegmentResult[] Plain(Segmentation found)
    {
        var segments = new SegmentResult[found.Segments.Count];
        for (int i = 0; i < segments.Length; i++)
        {
            Segment segment = found.Segments[i];
            int from = segment.Rows.Start.Value;
            int to = segment.Rows.End.Value;
            (double start, double end) = rows.Extent(from, to);
            segments[i] = new SegmentResult(from, to, start, end, segment.Count, [.. segment.Means], segment.Gain)
            {
                Parameters = segment.Parameters.Count == 0 ? [] : [.. segment.Parameters.Select(parameter => parameter.Value)],
                Interval = i > 0 && hasIntervals ? Interval(found.Intervals[i - 1]) : null,
            };
        }

        return segments;
    }

    /// <summary>The end of a focal event has no gain in the broad search, and its interval is its own place.</summary>
    private SegmentResult[] Called(Segmentation broad, CalledChromosome called)
    {
        List<CalledSegment> parts = called.Combine(broad);
        var segments = new SegmentResult[parts.Count];
        for (int i = 0; i < segments.Length; i++)
        {
            CalledSegment part = parts[i];
            int? change = i > 0 && parts[i - 1].Broad is not null ? part.Broad - 1 : null;
            (double start, double end) = rows.Extent(FirstWithValue(part.From, part.To), part.To);
            double[] means = rows.Values.Length > 1 ? [part.Level, part.MajorFrequency] : [part.Level];
            double? gain = change is int index ? broad.Segments[index + 1].Gain : null;
            segments[i] = new SegmentResult(part.From, part.To, start, end, part.Count, means, gain)
            {
                Call = new(IsFocal: part.Broad is null, part.Imbalance),
                Interval = i > 0 && hasIntervals ? Interval(change is int k ? broad.Intervals[k] : (part.From, part.From)) : null,
            };
        }

        return segments;
    }

    /// <summary>Missing rows before a change go with the later segment. After a gap, its start leaves them out.</summary>
    private void MarkGaps(SegmentResult[] segments)
    {
        for (int i = 1; i < segments.Length; i++)
        {
            SegmentResult segment = segments[i];
            int gap = Array.BinarySearch(ready.RowsAfterGaps, segment.From);
            gap = gap < 0 ? ~gap : gap;
            if (gap == ready.RowsAfterGaps.Length || ready.RowsAfterGaps[gap] >= segment.To)
                continue;
            double start = StartOf(ready.RowsAfterGaps[gap]);
            segments[i] = segment with
            {
                Start = start,
                FollowsGap = true,
                Interval = segment.Interval is null ? null : new(segment.From, segment.From, start, start),
            };
        }
    }

    private int FirstWithValue(int from, int to)
    {
        while (from + 1 < to && !rows.HasValue(from))
            from++;
        return from;
    }

    private ChangeInterval Interval((int First, int Last) interval) =>
        new(interval.First, interval.Last, StartOf(interval.First), StartOf(interval.Last));

    private double StartOf(int row) => rows.Extent(row, row + 1).Start;
}
