using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Running;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Jobs.Planning;

/// <summary>A patch with its place in the job, and what solving it is expected to take.</summary>
internal sealed record Work(int Source, int Pack, PackShape Shape, Patch Patch, double Seconds);

/// <summary>
/// Sizes the units of one part by their expected cost. Many short series go into one unit, and the settings of a long
/// series into many, so that either fills a cluster.
/// </summary>
internal sealed class UnitCutter(Analysis analysis)
{
    /// <summary>
    /// Long enough to dwarf a unit's messages and writes; short enough to balance well, and to lose little in a crash.
    /// </summary>
    public const double UnitSeconds = 0.25;

    /// <summary>Units grow rather than pass about this number in one part, which bounds what a coordinator holds.</summary>
    public const int MostUnits = 4096;

    private readonly string[] keys = [.. analysis.Settings.Select(setting => setting.Key)];

    public IReadOnlyList<string> SettingKeys => keys;

    public Work Weigh(int source, int pack, PackShape shape, Patch patch) =>
        new(source, pack, shape, patch, SeriesSeconds(shape, patch).Sum());

    /// <summary>Cuts and gathers work, in order, into units.</summary>
    public List<SolveUnit> Cut(IReadOnlyList<Work> work)
    {
        double target = Math.Max(UnitSeconds, work.Sum(item => item.Seconds) / MostUnits), filled = 0;
        List<List<Work>> groups = [];
        foreach (Work piece in work.SelectMany(item => Split(item, target)))
        {
            if (groups.Count == 0 || filled + piece.Seconds > target)
            {
                groups.Add([]);
                filled = 0;
            }

            groups[^1].Add(piece);
            filled += piece.Seconds;
        }

        return groups.ConvertAll(group => Unit(group, key: null));
    }

    /// <summary>One unit of exactly this work. Unless it is given a key, it is named after its slices.</summary>
    public SolveUnit Unit(IReadOnlyList<Work> work, string? key)
    {
        List<Slice> slices = [.. work.Select(ToSlice)];
        return new(key ?? StoreLayout.Key(slices.Select(slice => $"{slice.Source}/{slice.Block}")),
            work.Sum(item => item.Seconds), work.Max(Memory), slices);
    }

    public Slice ToSlice(Work work)
    {
        (int from, int to, int[] settings, BlockHeader? found) = work.Patch;
        string block = StoreLayout.Key([$"{work.Pack}/{from}/{to}", .. settings.Select(index => keys[index])]);
        return new(work.Source, work.Pack, from, to, IndexSet.Of(settings), block, found?.Name);
    }

    private long Memory(Work work)
    {
        int longest = work.Shape.Rows[work.Patch.From..work.Patch.To].Max();
        return Costs.BytesToHold(work.Shape) + work.Patch.Settings.Max(
            index => Estimate.Bytes(longest, work.Shape.Columns, analysis.Settings[index]));
    }

    private double Seconds(int rows, int columns, int setting) =>
        Estimate.Seconds(rows, columns, analysis.Settings[setting]) + Costs.SecondsForAnOutcome;

    private IEnumerable<double> SeriesSeconds(PackShape shape, Patch patch)
    {
        Dictionary<int, double> byLength = [];
        foreach (int rows in shape.Rows[patch.From..patch.To])
            yield return byLength.TryGetValue(rows, out double known)
                ? known
                : byLength[rows] = patch.Settings.Sum(index => Seconds(rows, shape.Columns, index));
    }

    /// <summary>
    /// By series first, so that a series' prefix sums serve all its settings; by setting only where one series is too much.
    /// </summary>
    private IEnumerable<Work> Split(Work work, double target)
    {
        // Each piece loads the whole pack, which must not come to outweigh the solving.
        target = Math.Max(target, 4 * Costs.SecondsToLoadACell * work.Shape.TotalRows * work.Shape.Columns);
        Patch patch = work.Patch;
        foreach ((int start, int end, double seconds) in Runs([.. SeriesSeconds(work.Shape, patch)], target))
        {
            Patch series = patch with { From = patch.From + start, To = patch.From + end };
            if (end - start > 1 || seconds <= target)
            {
                yield return work with { Patch = series, Seconds = seconds };
                continue;
            }

            double[] each = Array.ConvertAll(
                patch.Settings, index => Seconds(work.Shape.Rows[series.From], work.Shape.Columns, index));
            foreach ((int first, int last, double share) in Runs(each, target))
                yield return work with { Patch = series with { Settings = patch.Settings[first..last] }, Seconds = share };
        }
    }

    /// <summary>Runs of items that cost at most the target together, or are one item.</summary>
    private static IEnumerable<(int Start, int End, double Seconds)> Runs(double[] costs, double target)
    {
        for (int start = 0, end; start < costs.Length; start = end)
        {
            double sum = costs[start];
            for (end = start + 1; end < costs.Length && sum + costs[end] <= target; end++)
                sum += costs[end];
            yield return (start, end, sum);
        }
    }
}
