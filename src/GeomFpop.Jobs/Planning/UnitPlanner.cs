using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Running;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Jobs.Planning;

/// <summary>A set of outcomes, its place in the job, and the time that solving it is expected to take.</summary>
internal sealed record EstimatedWork(int Source, int Pack, PackShape Shape, OutcomeSet Outcomes, double Seconds)
{
    public bool IsStored => Outcomes.StoredIn is not null;
}

/// <summary>
/// Divides the solving of one part into units of about equal time. Many short series go into one unit, and the settings of a
/// long series go into many, so that either kind of job fills a cluster.
/// </summary>
internal sealed class UnitPlanner(Analysis analysis)
{
    /// <summary>
    /// A unit of this length takes far longer than its messages and writes, yet balances well and loses little in a crash.
    /// </summary>
    public const double UnitSeconds = 0.25;

    /// <summary>Units grow so that one part has about this many at most, which bounds what a coordinator holds.</summary>
    public const int MaxUnits = 4096;

    /// <summary>The time to fetch a stored value, check it, and estimate the noise from it.</summary>
    private const double SecondsToLoadACell = 25e-9;

    /// <summary>The time to describe, store and aggregate one outcome.</summary>
    private const double SecondsToHandleAnOutcome = 5e-6;

    /// <summary>Every unit loads its whole pack, so it should solve for at least this many times as long as that takes.</summary>
    private const int MinSolvingPerLoading = 4;

    private readonly string[] settingKeys = [.. analysis.Settings.Select(setting => setting.Key)];

    /// <summary>All the work of one pack, divided into what the stored blocks hold and what is missing.</summary>
    public List<EstimatedWork> FindWork(int source, int pack, PackShape shape, IReadOnlyList<BlockHeader> storedBlocks) =>
        Coverage.Of(shape.SeriesCount, settingKeys, storedBlocks)
            .ConvertAll(outcomes => new EstimatedWork(source, pack, shape, outcomes, SecondsPerSeries(shape, outcomes).Sum()));

    /// <summary>Splits large work and gathers small work into units, keeping its order.</summary>
    public List<SolveUnit> DivideIntoUnits(IReadOnlyList<EstimatedWork> work)
    {
        double targetSeconds = Math.Max(UnitSeconds, work.Sum(item => item.Seconds) / MaxUnits);
        EstimatedWork[] split = [.. work.SelectMany(item => Split(item, targetSeconds))];
        return [.. GroupConsecutive(Array.ConvertAll(split, item => item.Seconds), targetSeconds)
            .Select(group => MakeUnit(split[group.Start..group.End], key: null))];
    }

    /// <summary>Makes one unit of exactly this work. Unless it is given a key, it is named after its blocks.</summary>
    public SolveUnit MakeUnit(IReadOnlyList<EstimatedWork> work, string? key)
    {
        List<PlannedBlock> blocks = [.. work.Select(ToBlock)];
        key ??= StoreLayout.Key(blocks.Select(block => $"{block.Source}/{block.Name}"));
        return new(key, work.Sum(item => item.Seconds), work.Max(PeakBytes), blocks);
    }

    public PlannedBlock ToBlock(EstimatedWork work)
    {
        OutcomeSet set = work.Outcomes;
        string name = StoreLayout.Key([$"{work.Pack}/{set.From}/{set.To}", .. set.Settings.Select(index => settingKeys[index])]);
        return new(work.Source, work.Pack, set.From, set.To, IndexSet.Of(set.Settings), name, set.StoredIn?.Name);
    }

    /// <summary>Groups consecutive items so that a group takes at most the target, unless it is a single item.</summary>
    private static IEnumerable<(int Start, int End, double Seconds)> GroupConsecutive(double[] seconds, double targetSeconds)
    {
        int end = 0;
        while (end < seconds.Length)
        {
            int start = end;
            double sum = seconds[start];
            for (end = start + 1; end < seconds.Length && sum + seconds[end] <= targetSeconds; end++)
                sum += seconds[end];
            yield return (start, end, sum);
        }
    }

    private long PeakBytes(EstimatedWork work)
    {
        PackShape shape = work.Shape;
        int longest = shape.Rows[work.Outcomes.From..work.Outcomes.To].Max();
        return Estimate.BytesToHold(shape.SizeOf(shape.TotalRows))
            + work.Outcomes.Settings.Max(index => Estimate.BytesToSolve(shape.SizeOf(longest), analysis.Settings[index]));
    }

    private double SecondsForOutcome(SeriesSize size, int setting) =>
        Estimate.SecondsToSolve(size, analysis.Settings[setting]) + SecondsToHandleAnOutcome;

    private IEnumerable<double> SecondsPerSeries(PackShape shape, OutcomeSet outcomes)
    {
        Dictionary<int, double> secondsByLength = [];
        foreach (int rows in shape.Rows[outcomes.From..outcomes.To])
        {
            if (!secondsByLength.TryGetValue(rows, out double seconds))
            {
                seconds = outcomes.Settings.Sum(index => SecondsForOutcome(shape.SizeOf(rows), index));
                secondsByLength[rows] = seconds;
            }

            yield return seconds;
        }
    }

    /// <summary>
    /// Splits by series, so that the prefix sums of a series serve all its settings. Only a series that is too much for one
    /// unit is split by setting.
    /// </summary>
    private IEnumerable<EstimatedWork> Split(EstimatedWork work, double targetSeconds)
    {
        PackShape shape = work.Shape;
        OutcomeSet all = work.Outcomes;
        targetSeconds = Math.Max(targetSeconds, MinSolvingPerLoading * SecondsToLoadACell * shape.TotalRows * shape.Columns);
        foreach ((int start, int end, double seconds) in GroupConsecutive([.. SecondsPerSeries(shape, all)], targetSeconds))
        {
            OutcomeSet series = all with { From = all.From + start, To = all.From + end };
            if (end - start > 1 || seconds <= targetSeconds)
            {
                yield return work with { Outcomes = series, Seconds = seconds };
                continue;
            }

            double[] secondsPerSetting = Array.ConvertAll(
                all.Settings, index => SecondsForOutcome(shape.SizeOf(shape.Rows[series.From]), index));
            foreach ((int from, int to, double share) in GroupConsecutive(secondsPerSetting, targetSeconds))
                yield return work with { Outcomes = series with { Settings = all.Settings[from..to] }, Seconds = share };
        }
    }
}
