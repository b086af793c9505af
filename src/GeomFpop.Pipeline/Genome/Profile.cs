using GeomFpop.Engine;
using GeomFpop.Engine.CopyNumber;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Pipeline.Genome;

/// <summary>One column of one sample, over all its chromosomes: what a cohort's gains, losses and breakpoints count.</summary>
internal sealed class Profile
{
    /// <summary>The log2 ratio of a segment with no counts would be minus infinity, so levels stop here.</summary>
    public const double LowestLevel = EmptyBins.Level;

    private readonly int column;
    private readonly double median;

    public Profile(string sample, string name, IReadOnlyList<SeriesResult> series, int column, bool isOneOfSeveral)
    {
        this.column = column;
        Sample = sample;
        Series = series;
        IsOneOfSeveral = isOneOfSeveral;
        Name = name;
        string[] models = series[0].Model.Split(',');
        IsOfCounts = ModelCatalogue.Named(models[models.Length == 1 ? 0 : column]).TakesCounts;
        median = Median(series.SelectMany(result => result.Segments).Where(IsMeasured));

        // Segments with no counts are left out, or else a sparse sample would have a median of 0.
        bool IsMeasured(SegmentResult segment) => IsOfCounts ? Value(segment) > 0 : !double.IsNaN(Value(segment));
    }

    public string Sample { get; }

    public string Name { get; }

    public IReadOnlyList<SeriesResult> Series { get; }

    /// <summary>Whether other profiles were segmented together with this one, and so have the same changes.</summary>
    public bool IsOneOfSeveral { get; }

    public bool IsOfCounts { get; }

    public string Column => Series[0].Columns[column];

    public double TypicalLevel => IsOfCounts ? 0 : median;

    /// <summary>The segment's value or, for counts, the log2 of its ratio to the median. It is NaN without a value.</summary>
    /// <remarks>Under <c>--call</c>, X and Y are measured from their own baseline.</remarks>
    public double Level(SeriesResult result, SegmentResult segment) => IsOfCounts
        ? Math.Max(LowestLevel, Math.Log2(Value(segment) / median))
        : Value(segment) - (result.Centring?.Baseline ?? 0);

    /// <summary>Gives 1 if a series counts whole positions from 1 and includes its ends, and otherwise 0.</summary>
    public static int FirstPosition(SeriesResult result)
    {
        bool countsFromOne = (result.Coordinates == Coordinates.Rows || result.Coordinates.CountsFromOne())
            && result.Segments.All(segment => double.IsInteger(segment.Start) && double.IsInteger(segment.End));
        return countsFromOne ? 1 : 0;
    }

    /// <summary>
    /// The regions that have a level, counted from 0 with the end excluded. Each reaches to the next segment's start, unless
    /// a long gap lies between. A focal event is only as long as its rows, and its neighbours reach to it.
    /// </summary>
    public IEnumerable<ProfileRegion> Regions(SeriesResult result)
    {
        int first = FirstPosition(result);
        double reached = result.Segments[0].Start - first;
        for (int s = 0; s < result.Segments.Count; s++)
        {
            SegmentResult segment = result.Segments[s];
            SegmentResult? next = s + 1 < result.Segments.Count ? result.Segments[s + 1] : null;
            double from = segment.FollowsGap ? segment.Start - first : reached;
            bool stopsAtItsEnd = next is null || next.FollowsGap || (segment.Call is { IsFocal: true } && !next.Call!.IsFocal);
            reached = stopsAtItsEnd ? segment.End : next!.Start - first;
            double level = Level(result, segment);
            if (reached > from && !double.IsNaN(level))
                yield return new(from, reached, level, segment);
        }
    }

    /// <summary>All the series of a sample have the same parameters, so the first can read the segments of any.</summary>
    private double Value(SegmentResult segment) => Series[0].ValueOf(segment, column);

    /// <summary>The median of the segments' values, each weighted by its rows. It is NaN if there is no segment.</summary>
    private double Median(IEnumerable<SegmentResult> segments)
    {
        SegmentResult[] sorted = [.. segments.OrderBy(Value)];
        double rowsToMiddle = sorted.Sum(segment => (double)segment.Count) / 2;
        foreach (SegmentResult segment in sorted)
        {
            rowsToMiddle -= segment.Count;
            if (rowsToMiddle <= 0)
                return Value(segment);
        }

        return double.NaN;
    }
}

/// <summary>The part of a chromosome that one segment stands for.</summary>
internal readonly record struct ProfileRegion(double From, double To, double Level, SegmentResult Segment);
