using System.Collections.Concurrent;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Reports.Pages;

namespace GeomFpop.Reports.Runs;

/// <summary>What the page needs to draw one sample. Web/sample.js reads its three packs in the order written here.</summary>
internal sealed class DrawnSample
{
    /// <summary>Past this many numbers in a sample's segments, a sweep keeps the segments of only some of its fits.</summary>
    private const long MostSegmentNumbers = 2_000_000;

    private readonly int[] decimals;
    private Track[][] tracks;

    /// <param name="index">Its place in the list.</param>
    /// <param name="sample">The sample.</param>
    /// <param name="mostValues">How far it is thinned at once.</param>
    public DrawnSample(int index, SolvedSample sample, long mostValues)
    {
        (Index, Columns, Coordinates, Values) = (index, sample.Columns, sample.Coordinates, sample.Values);
        tracks = sample.Tracks();
        decimals = Array.ConvertAll(tracks, Track.Decimals);
        Kept = Values;
        Thin(mostValues);
        Results = PackResults(sample);
    }

    public int Index { get; }

    public IReadOnlyList<string> Columns { get; }

    public Coordinates Coordinates { get; }

    /// <summary>How many values the sample has.</summary>
    public long Values { get; }

    /// <summary>How many of them are left after thinning.</summary>
    public long Kept { get; private set; }

    /// <summary>Whether some fits of a sweep have their cost and number of changes here, but not their segments.</summary>
    public bool SkipsFits { get; private set; }

    public byte[] Results { get; }

    public void Thin(long mostValues)
    {
        if (Kept <= mostValues)
            return;
        double share = (double)mostValues / Kept;
        tracks = Array.ConvertAll(tracks, column => Array.ConvertAll(column, track => track.Thin(share)));
        Kept = tracks.Sum(column => column.Sum(track => (long)track.Y.Length));
    }

    /// <summary>The tracks' lengths and positions: once for all columns, or after thinning once for each.</summary>
    /// <param name="known">Samples of one array design have the same positions, and get the same pack.</param>
    public byte[] PackPositions(ConcurrentDictionary<UInt128, byte[]> known)
    {
        var pack = new Pack();
        foreach (Track[] column in Kept < Values ? tracks : tracks[..1])
        {
            pack.Exact(column, track => track.Y.Length).Exact(
                Joined(column, track => track.X ?? [.. Enumerable.Range(0, track.Y.Length).Select(track.PositionOf)]),
                rising: true);
        }

        return known.GetOrAdd(pack.Key, _ => pack.Compress());
    }

    public byte[] PackValues()
    {
        var pack = new Pack();
        foreach ((int c, Track[] column) in tracks.Index())
            pack.Rounded(Joined(column, track => track.Y), decimals[c]);
        return pack.Compress();
    }

    private static double[] Joined(Track[] column, Func<Track, double[]> part)
    {
        List<double> all = new(column.Sum(track => track.Y.Length));
        foreach (Track track in column)
            all.AddRange(part(track));
        return [.. all];
    }

    private byte[] PackResults(SolvedSample sample)
    {
        long numbers = sample.Series.Sum(one => one.Fits.Sum(fit => (long)fit.Result.Segments.Count)) * (4 + Columns.Count);
        long stride = 1 + (numbers / MostSegmentNumbers);
        (Fit Fit, bool IsKept)[] fits = [.. sample.Series.SelectMany(series => series.Fits.Select(
            (fit, i) => (fit, i % stride == 0 || ReferenceEquals(fit.Result, series.Featured))))];
        SkipsFits = Array.Exists(fits, entry => !entry.IsKept);
        SegmentResult[] segments = [.. fits.Where(entry => entry.IsKept).SelectMany(entry => entry.Fit.Result.Segments)];
        Pipeline.Tuning.Label[] labels = [.. sample.Series.SelectMany(series => series.Labels)];
        Pack pack = new Pack()
            .Exact(this.decimals, decimals => decimals).Approximate(sample.Series[0].Featured.Sigma, sigma => sigma)
            .Exact(sample.Series, series => series.Fits.Count).Exact(sample.Series, series => series.Labels.Length)
            .Exact(labels, label => label.From).Exact(labels, label => label.To)
            .Exact(labels, label => label.Least).Exact(labels, label => label.Most)
            .Exact(fits, entry => entry.Fit.Stop).Exact(fits, entry => entry.Fit.Method).Exact(fits, entry => entry.Fit.To)
            .Approximate(fits, entry => entry.Fit.Result.Penalty ?? double.NaN).Approximate(fits, entry => entry.Fit.Result.Cost)
            .Exact(fits, entry => entry.Fit.Result.Changes).Exact(fits, entry => entry.IsKept ? 1 : 0)
            .Exact([.. segments.SelectMany(segment => (double[])[segment.Start, segment.End])], rising: true)
            .Exact(segments, segment => segment.Count)
            .Rounded(Array.ConvertAll(segments, segment => segment.Gain ?? double.NaN), decimals: 2);
        foreach ((int c, int decimals) in this.decimals.Index())
            pack.Rounded(Array.ConvertAll(segments, segment => segment.Means[c]), decimals == 0 ? 3 : decimals + 1);
        return pack.Compress();
    }
}
