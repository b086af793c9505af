using GeomFpop.Formats.Output;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Pipeline.Changes;

/// <summary>Takes the results of earlier runs, and then tells which changes of a later run are new.</summary>
/// <remarks>
/// Two changes are the same if either lies within the other's interval. Each earlier change accounts for at most one later one,
/// the nearest, so a change that appears beside an old one is new. Give it the latest run first: each series is taken from the
/// first run that has it.
/// </remarks>
internal sealed class KnownChanges
{
    /// <summary>
    /// A change of d standard deviations is found within 11 / d² rows of its place 95% of the time, when segments are long.
    /// That stands in for the interval of a run without <c>--confidence</c>.
    /// </summary>
    private const double RowsAtUnitChange = 11;

    private readonly Dictionary<SeriesKey, HashSet<Place>> known = [];

    /// <summary>Gives the sink for one earlier run's results.</summary>
    public ResultSink OpenRun(Analysis analysis) => new EarlierRun(analysis, known);

    /// <summary>The changes of a result that the earlier run lacked.</summary>
    public IEnumerable<ListedChange> NewIn(SeriesResult result)
    {
        Place[] places = [.. PlacesOf(result)];
        double[] starts = Array.ConvertAll(places, place => place.At);
        int[] order = [.. Enumerable.Range(0, places.Length)];
        Array.Sort(starts, order);
        HashSet<int> matched = [];
        HashSet<Place> used = [];
        var pairs =
            from earlier in known.GetValueOrDefault(KeyOf(result)) ?? []
            from later in NeighboursOf(earlier.At)
            where earlier.Holds(places[later].At) || places[later].Holds(earlier.At)
            orderby Math.Abs(earlier.At - places[later].At)
            select (earlier, later);
        foreach ((Place earlier, int later) in pairs)
        {
            if (!used.Contains(earlier) && matched.Add(later))
                used.Add(earlier);
        }

        return ChangeList.Of(result).Where((_, index) => !matched.Contains(index));

        // Only the nearest change on each side can be the same one.
        IEnumerable<int> NeighboursOf(double at)
        {
            int found = Array.BinarySearch(starts, at);
            int next = found < 0 ? ~found : found;
            return order[Math.Max(0, next - 1)..Math.Min(order.Length, next + 1)];
        }
    }

    private static SeriesKey KeyOf(SeriesResult result) => new(result.Sample, result.Chromosome, result.Setting, result.Method);

    private static IEnumerable<Place> PlacesOf(SeriesResult result) => result.Segments.Zip(result.Segments.Skip(1), PlaceBetween);

    private static Place PlaceBetween(SegmentResult before, SegmentResult after)
    {
        if (after.Interval is { } interval)
            return new(after.Start, interval.Start, interval.End);
        (double left, double right) = (before.To - before.From, after.To - after.From);
        double squaredSize = (after.Gain ?? double.PositiveInfinity) * ((1 / left) + (1 / right));
        double rows = squaredSize > 0 ? Math.Min(Math.Ceiling(RowsAtUnitChange / squaredSize), Math.Min(left, right)) : 0;
        double reach = rows * Math.Abs(after.End - before.Start) / (left + right - 1);
        return new(after.Start, after.Start - reach, after.Start + reach);
    }

    private sealed class EarlierRun(Analysis analysis, Dictionary<SeriesKey, HashSet<Place>> known) : ResultSink
    {
        public override void Add(string sample, IReadOnlyList<Outcome> outcomes)
        {
            IReadOnlyList<SeriesResult> results =
                analysis.IsSweep ? SweepResults.Combine(analysis.Settings, outcomes) : outcomes[0].Results;
            foreach (IGrouping<SeriesKey, SeriesResult> alike in results.GroupBy(one => KeyOf(one) with { Sample = sample }))
                known.TryAdd(alike.Key, [.. alike.SelectMany(PlacesOf)]);
        }

        public override void Complete()
        {
        }
    }

    private sealed record SeriesKey(string Sample, string? Chromosome, string? Setting, string Method);

    /// <summary>The position of a change, and its interval.</summary>
    private readonly record struct Place(double At, double Earliest, double Latest)
    {
        public bool Holds(double position) => Earliest <= position && position <= Latest;
    }
}
