using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Tuning;
using GeomFpop.Reports.Pages;

namespace GeomFpop.Reports.Runs;

/// <summary>Packs what was found in one sample: its labels, its fits and their segments.</summary>
/// <remarks>
/// Web/sample.js reads the arrays in the order in which they are added here, with a function for each method of this class.
/// </remarks>
internal static class ResultsPack
{
    /// <summary>Past this many numbers in a sample's segments, a sweep keeps the segments of only some of its fits.</summary>
    private const long MostSegmentNumbers = 2_000_000;

    /// <param name="sample">The sample.</param>
    /// <param name="rows">The rows of each of its series.</param>
    /// <param name="decimals">For each column, the decimals to which its values are shown.</param>
    /// <returns>The compressed pack, and whether it leaves out the segments of some fits.</returns>
    public static (byte[] Pack, bool SkipsFits) Of(SolvedSample sample, SampleSeries[] rows, int[] decimals)
    {
        SeriesResult first = sample.Series[0].Featured;
        PackedFit[] fits = ChooseFits(sample);
        PackedFit[] withSegments = Array.FindAll(fits, fit => fit.HasSegments);
        SegmentResult[] segments = [.. withSegments.SelectMany(fit => fit.Fit.Result.Segments)];
        var pack = new ArrayPack();
        pack.AddExact(decimals, count => count);
        pack.AddApproximate(first.Sigma, sigma => sigma);
        pack.AddExact(sample.Series, series => series.Fits.Count);
        pack.AddExact(sample.Series, series => series.Labels.Length);
        AddLabels(pack, [.. sample.Series.SelectMany(series => series.Labels)]);
        AddFits(pack, fits);
        AddSegments(pack, segments, decimals);
        if (first.Parameters.Count > 0)
            AddParameters(pack, segments, first.Parameters.Count);
        if (first.Confidence is not null)
            AddIntervals(pack, withSegments, rows);
        return (pack.Compress(), Array.Exists(fits, fit => !fit.HasSegments));
    }

    /// <summary>If there are too many segments, only evenly spaced fits and the featured one keep theirs.</summary>
    private static PackedFit[] ChooseFits(SolvedSample sample)
    {
        long segments = sample.Series.Sum(series => series.Fits.Sum(fit => (long)fit.Result.Segments.Count));
        long stride = 1 + (segments * NumbersOfASegment(sample.Series[0].Featured) / MostSegmentNumbers);
        return
        [
            .. sample.Series.SelectMany((series, s) => series.Fits.Select((fit, i) =>
                new PackedFit(s, fit, HasSegments: i % stride == 0 || ReferenceEquals(fit.Result, series.Featured)))),
        ];
    }

    private static void AddLabels(ArrayPack pack, Label[] labels)
    {
        pack.AddExact(labels, label => label.From);
        pack.AddExact(labels, label => label.To);
        pack.AddExact(labels, label => label.Least);
        pack.AddExact(labels, label => label.Most);
    }

    private static void AddFits(ArrayPack pack, PackedFit[] fits)
    {
        pack.AddExact(fits, packed => packed.Fit.Stop);
        pack.AddExact(fits, packed => packed.Fit.Method);
        pack.AddExact(fits, packed => packed.Fit.To);
        pack.AddApproximate(fits, packed => packed.Fit.Result.Penalty ?? double.NaN);
        pack.AddApproximate(fits, packed => packed.Fit.Result.Cost);
        pack.AddExact(fits, packed => packed.Fit.Result.Changes);
        pack.AddExact(fits, packed => packed.HasSegments ? 1 : 0);
    }

    /// <summary>How many numbers the three methods below add for one segment.</summary>
    private static int NumbersOfASegment(SeriesResult result) => 5 + result.Columns.Count
        + (result.Parameters.Count > 0 ? 1 + result.Parameters.Count : 0)
        + (result.Confidence is null ? 0 : 3);

    private static void AddSegments(ArrayPack pack, SegmentResult[] segments, int[] decimals)
    {
        pack.AddExact([.. segments.SelectMany(segment => (double[])[segment.Start, segment.End])], rising: true);
        pack.AddExact(segments, segment => segment.Count);
        pack.AddExact(segments, Marks);
        pack.AddRounded(segments, segment => segment.Gain ?? double.NaN, decimals: 2);
        foreach ((int column, int decimalsOfValues) in decimals.Index())
            pack.AddRounded(segments, segment => segment.Means[column], DecimalsOfMeans(decimalsOfValues));
    }

    /// <summary>Bit 0 is for a gap before the segment, and bit 1 for a focal event. The rest number its call from 1.</summary>
    private static double Marks(SegmentResult segment) =>
        (segment.FollowsGap ? 1 : 0) + (segment.Call is { IsFocal: true } ? 2 : 0)
        + (segment.Call?.Name is { } call ? 4 * (1 + CallColours.All.TakeWhile(entry => entry.Call != call).Count()) : 0);

    /// <summary>
    /// The parameters stay exact, because an intercept and a slope times a date cancel in most of their digits.
    /// </summary>
    private static void AddParameters(ArrayPack pack, SegmentResult[] segments, int count)
    {
        pack.AddExact(segments, segment => segment.To - segment.From);
        foreach (int parameter in Enumerable.Range(0, count))
            pack.AddExact(segments, segment => segment.Parameters[parameter]);
    }

    private static void AddIntervals(ArrayPack pack, PackedFit[] fits, SampleSeries[] rows)
    {
        IEnumerable<double> positions =
            from packed in fits
            from segment in packed.Fit.Result.Segments
            from position in segment.Interval is { } interval
                ? (double[])[SolvedSeries.PositionBefore(interval, rows[packed.Series]), interval.Start, interval.End]
                : [double.NaN, double.NaN, double.NaN]
            select position;
        pack.AddExact([.. positions], rising: true);
    }

    /// <summary>A mean gets one more decimal than its values, or three if they are whole numbers.</summary>
    private static int DecimalsOfMeans(int decimalsOfValues) => decimalsOfValues == 0 ? 3 : decimalsOfValues + 1;

    private readonly record struct PackedFit(int Series, SliderFit Fit, bool HasSegments);
}
