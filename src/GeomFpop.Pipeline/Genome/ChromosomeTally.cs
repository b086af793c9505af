using System.Runtime.InteropServices;
using GeomFpop.Engine.CopyNumber;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Pipeline.Genome;

/// <summary>
/// Counts a cohort's gains, losses and changes on one chromosome. Places count from 0 and exclude their end, so that BED files
/// and tables can be mixed. They are written in the coordinates of the first series.
/// </summary>
internal sealed class ChromosomeTally(SeriesResult first, CallRules rules)
{
    private readonly int firstPosition = Profile.FirstPosition(first);

    /// <summary>What is added to the counts at each place where a segment starts or ends.</summary>
    private readonly Dictionary<double, Calls> callsChangeAt = [];
    private readonly List<Change> changes = [];

    /// <summary>The sum, over the profiles, of the mean distance between two rows.</summary>
    private double spacingSum;

    public string? Name { get; } = first.Chromosome;

    public Coordinates Coordinates { get; } = first.Coordinates;

    public int Profiles { get; private set; }

    public double From { get; private set; } = double.PositiveInfinity;

    public double To { get; private set; } = double.NegativeInfinity;

    /// <summary>A region's start as it is written.</summary>
    public Cell Start(double from) => Position(from + firstPosition);

    /// <summary>Any other place as it is written.</summary>
    public Cell Position(double place) => Cell.Position(place, Coordinates);

    public void Add(Profile profile, SeriesResult result)
    {
        foreach ((double from, double to, double level, SegmentResult segment) in profile.Regions(result))
        {
            var calls = new Calls(1, level >= rules.Gain ? 1 : 0, level <= rules.Loss ? 1 : 0);
            if (segment.Call is { Imbalance: double imbalance })
                calls = calls.With(rules.Thresholds.Classify(level, imbalance));
            CollectionsMarshal.GetValueRefOrAddDefault(callsChangeAt, from, out _) += calls;
            CollectionsMarshal.GetValueRefOrAddDefault(callsChangeAt, to, out _) -= calls;
        }

        IReadOnlyList<SegmentResult> segments = result.Segments;
        int origin = Profile.FirstPosition(result);
        for (int s = 1; s < segments.Count; s++)
        {
            // Columns that are segmented together share every change, so it counts only for those whose level really steps.
            // The same holds for a change that a gap has forced.
            double step = profile.Level(result, segments[s]) - profile.Level(result, segments[s - 1]);
            if (double.IsNaN(step) || ((profile.IsOneOfSeveral || segments[s].FollowsGap) && Math.Abs(step) < rules.Margin))
                continue;
            double before = segments[s - 1].End - origin;
            double after = segments[s].Start;
            changes.Add(new Change(Math.Min(before, after), Math.Max(before, after), Profiles, (float)step));
        }

        From = Math.Min(From, segments[0].Start - origin);
        To = Math.Max(To, segments[^1].End);
        spacingSum += (segments[^1].End - segments[0].Start) / Math.Max(1, result.Rows - 1);
        Profiles++;
    }

    /// <summary>The longest regions over which the counts are constant, leaving out those that no profile covers.</summary>
    public IEnumerable<(double From, double To, Calls Calls)> Regions()
    {
        double from = 0;
        Calls calls = default;
        foreach ((double place, Calls added) in callsChangeAt.Where(entry => entry.Value != default).OrderBy(entry => entry.Key))
        {
            if (calls.Samples > 0)
                yield return (from, place, calls);
            from = place;
            calls += added;
        }
    }

    public List<Breakpoint> Breakpoints() => Recurrence.Find(changes, rules.Window ?? 2 * spacingSum / Profiles);
}

/// <summary>
/// How many profiles cover a place, and how many of them have each call there. Gains include amplifications, and losses include
/// deletions. The last three are counted only under <c>--call</c>.
/// </summary>
internal readonly record struct Calls(int Samples, int Gains, int Losses, int Amplifications = 0, int Deletions = 0, int Loh = 0)
{
    public static Calls operator +(Calls a, Calls b) => a.Plus(1, b);

    public static Calls operator -(Calls a, Calls b) => a.Plus(-1, b);

    public Calls With(Call? call) => call switch
    {
        Call.Amplification => this with { Amplifications = 1 },
        Call.Deletion => this with { Deletions = 1 },
        Call.Loh => this with { Loh = 1 },
        _ => this,
    };

    private Calls Plus(int sign, Calls other) => new(
        Samples + (sign * other.Samples), Gains + (sign * other.Gains), Losses + (sign * other.Losses),
        Amplifications + (sign * other.Amplifications), Deletions + (sign * other.Deletions), Loh + (sign * other.Loh));
}
