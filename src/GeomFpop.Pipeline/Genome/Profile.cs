using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Pipeline.Genome;

/// <summary>One column of one sample, over all its chromosomes: what a cohort's gains, losses and breakpoints count.</summary>
internal sealed class Profile
{
    private readonly int column;
    private readonly double median;

    public Profile(string sample, IReadOnlyList<SeriesResult> series, int column, bool isOneOfSeveral)
    {
        (Sample, Series, this.column, IsOneOfSeveral) = (sample, series, column, isOneOfSeveral);
        Name = isOneOfSeveral ? series[0].Columns[column] : sample;
        string[] models = series[0].Model.Split(',');
        IsOfCounts = models[models.Length == 1 ? 0 : column] != Names.Of(Engine.Model.Gaussian);
        median = Median(series.SelectMany(result => result.Segments).Where(IsMeasured));

        // Where most bins hold no read, the level to compare with is that of the others.
        bool IsMeasured(SegmentResult segment) => IsOfCounts ? segment.Means[column] > 0 : !double.IsNaN(segment.Means[column]);
    }

    public string Sample { get; }

    public string Name { get; }

    public IReadOnlyList<SeriesResult> Series { get; }

    /// <summary>Whether other profiles were segmented together with this one, and so have the same changes.</summary>
    public bool IsOneOfSeveral { get; }

    public bool IsOfCounts { get; }

    public string Column => Series[0].Columns[column];

    public double TypicalLevel => IsOfCounts ? 0 : median;

    /// <summary>The mean or, for counts, its log2 ratio to the sample's median, down to -8. NaN without a value.</summary>
    public double Level(SegmentResult segment) =>
        IsOfCounts ? Math.Max(-8, Math.Log2(segment.Means[column] / median)) : segment.Means[column];

    /// <summary>1 where a series counts whole positions from 1 and includes its ends; else 0.</summary>
    public static int FirstPosition(SeriesResult result) => result.Coordinates is Coordinates.Rows or Coordinates.OneBased
        && result.Segments.All(segment => double.IsInteger(segment.Start) && double.IsInteger(segment.End)) ? 1 : 0;

    /// <summary>
    /// The stretches that have a level, counted from 0 with the end excluded. Each reaches to the next segment's start.
    /// </summary>
    public IEnumerable<(double From, double To, double Level)> Stretches(SeriesResult result)
    {
        int first = FirstPosition(result);
        for (int s = 0; s < result.Segments.Count; s++)
        {
            SegmentResult segment = result.Segments[s];
            double from = segment.Start - first;
            double to = s + 1 < result.Segments.Count ? result.Segments[s + 1].Start - first : segment.End;
            if (to > from && Level(segment) is var level && !double.IsNaN(level))
                yield return (from, to, level);
        }
    }

    private double Median(IEnumerable<SegmentResult> segments)
    {
        SegmentResult[] sorted = [.. segments.OrderBy(segment => segment.Means[column])];
        double left = sorted.Sum(segment => (double)segment.Count) / 2;
        return Array.Find(sorted, segment => (left -= segment.Count) <= 0)?.Means[column] ?? double.NaN;
    }
}
