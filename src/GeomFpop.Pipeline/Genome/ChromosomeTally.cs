using System.Runtime.InteropServices;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Pipeline.Genome;

/// <summary>
/// A cohort's gains, losses and changes on one chromosome. Inside, places count from 0 with the end excluded, so that BED
/// files and tables can be mixed; they are written as the first series had them.
/// </summary>
internal sealed class ChromosomeTally(SeriesResult first, CallRules rules)
{
    private readonly int firstPosition = Profile.FirstPosition(first);

    /// <summary>How the counts change at each place.</summary>
    private readonly Dictionary<double, Calls> steps = [];
    private readonly List<Change> changes = [];
    private double spacings;

    public string? Name { get; } = first.Chromosome;

    public Coordinates Coordinates { get; } = first.Coordinates;

    public int Profiles { get; private set; }

    public double From { get; private set; } = double.PositiveInfinity;

    public double To { get; private set; } = double.NegativeInfinity;

    public Cell Start(double from) => Position(from + firstPosition);

    public Cell Position(double place) => Cell.Position(place, Coordinates);

    public void Add(Profile profile, SeriesResult result)
    {
        foreach ((double from, double to, double level) in profile.Stretches(result))
        {
            var calls = new Calls(1, level >= rules.Gain ? 1 : 0, level <= rules.Loss ? 1 : 0);
            CollectionsMarshal.GetValueRefOrAddDefault(steps, from, out _) += calls;
            CollectionsMarshal.GetValueRefOrAddDefault(steps, to, out _) -= calls;
        }

        IReadOnlyList<SegmentResult> segments = result.Segments;
        int origin = Profile.FirstPosition(result);
        for (int s = 1; s < segments.Count; s++)
        {
            // Columns that are segmented together all have every change, so only those that really step there count.
            double step = profile.Level(segments[s]) - profile.Level(segments[s - 1]);
            (double before, double after) = (segments[s - 1].End - origin, segments[s].Start);
            if (!double.IsNaN(step) && (!profile.IsOneOfSeveral || Math.Abs(step) >= rules.Margin))
                changes.Add(new Change(Math.Min(before, after), Math.Max(before, after), Profiles, (float)step));
        }

        (From, To) = (Math.Min(From, segments[0].Start - origin), Math.Max(To, segments[^1].End));
        spacings += (segments[^1].End - segments[0].Start) / Math.Max(1, result.Rows - 1);
        Profiles++;
    }

    /// <summary>The longest regions over which the counts are constant, leaving out those that no profile covers.</summary>
    public IEnumerable<(double From, double To, Calls Calls)> Regions()
    {
        (double from, Calls calls) = (0, default);
        foreach ((double place, Calls step) in steps.Where(entry => entry.Value != default).OrderBy(entry => entry.Key))
        {
            if (calls.Samples > 0)
                yield return (from, place, calls);
            (from, calls) = (place, calls + step);
        }
    }

    public List<Breakpoint> Breakpoints() => Recurrence.Find(changes, rules.Window ?? 2 * spacings / Profiles);
}

/// <summary>How many profiles cover a place, and how many of them have a gain or a loss there.</summary>
internal readonly record struct Calls(int Samples, int Gains, int Losses)
{
    public static Calls operator +(Calls a, Calls b) => new(a.Samples + b.Samples, a.Gains + b.Gains, a.Losses + b.Losses);

    public static Calls operator -(Calls a, Calls b) => new(a.Samples - b.Samples, a.Gains - b.Gains, a.Losses - b.Losses);
}
