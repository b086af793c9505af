using GeomFpop.Formats.Output;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Pipeline.Changes;

/// <summary>Takes the results of an earlier run, and then tells which changes of a later run are new.</summary>
/// <remarks>
/// Two changes are the same if either lies within the other's interval. Each earlier change accounts for at most one later one,
/// the nearest, so a change that appears beside an old one is new.
/// </remarks>
internal sealed class KnownChanges(Analysis analysis) : ResultSink
{
    /// <summary>
    /// A change of d standard deviations is found within 11 / d² rows of its place 95% of the time, when segments are long.
    /// That stands in for the interval of a run without <c>--confidence</c>.
    /// </summary>
    private const double RowsAtUnitChange = 11;

    private readonly Dictionary<(string Sample, string? Chromosome, string? Setting, string Method), HashSet<Place>> known = [];

    public override void Add(string sample, IReadOnlyList<Outcome> outcomes)
    {
        IReadOnlyList<SeriesResult> results =
            analysis.IsSweep ? SweepResults.Combine(analysis.Settings, outcomes) : outcomes[0].Results;
        foreach (SeriesResult result in results)
        {
            var key = KeyOf(result with { Sample = sample });
            known.TryAdd(key, []);
            known[key].UnionWith(PlacesOf(result));
        }
    }

    public override void Complete()
    {
    }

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

    private static (string, string?, string?, string) KeyOf(SeriesResult result) =>
        (result.Sample, result.Chromosome, result.Setting, result.Method);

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

    /// <summary>The position of a change, and its interval.</summary>
    private readonly record struct Place(double At, double Earliest, double Latest)
    {
        public bool Holds(double position) => Earliest <= position && position <= Latest;
    }
}
