using GeomFpop.Formats.Samples;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Planning;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Sweeps;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Running;

/// <summary>
/// Runs the unit that reads one part of a job and plans its solving. Work that is cheaper to solve than to hand out is solved
/// here, while the samples are in memory. When the part has a plan already, this only reports which units are stored by now.
/// </summary>
internal sealed class PartReader(IStore store, JobRecord job, Analysis analysis, int part, CancellationToken token)
{
    private readonly UnitPlanner planner = new(analysis);
    private readonly List<SourceSummary> summaries = [];
    private readonly List<EstimatedWork> foundInStore = [];
    private readonly List<EstimatedWork> solvedHere = [];
    private readonly List<EstimatedWork> leftToSolve = [];

    /// <summary>The headers of the blocks that were found in the store or solved here.</summary>
    private readonly Dictionary<(int Source, string Block), BlockHeader> knownHeaders = [];

    /// <summary>For a plan that was made elsewhere, the header that holds each planned block, or null if none does.</summary>
    private readonly Dictionary<(int Source, string Block), BlockHeader?> foundLater = [];

    /// <summary>The key of the unit that stands for the work that is solved here.</summary>
    private readonly string ownUnitKey = StoreLayout.Key(job.Id, $"{part}");
    private bool hasParsed;
    private long points;

    public (PartPlan Plan, UnitReport Report) Run()
    {
        string name = StoreLayout.Plan(job.Id, part);
        PartPlan? plan = store.LoadOrDiscardAsync<PartPlan>(name, token).Await();
        bool isOwnPlan = false;
        while (plan is null)
        {
            // A worker that was taken for dead may be planning too. The plan that is stored first is the one that counts.
            PartPlan ownPlan = MakePlan();
            isOwnPlan = store.CreateAsync(name, ownPlan, token).Await();
            plan = isOwnPlan ? ownPlan : store.LoadOrDiscardAsync<PartPlan>(name, token).Await();
        }

        // The units of a plan that was made elsewhere may have been solved since.
        if (!isOwnPlan)
            FindStoredBlocks(plan);
        List<UnitSummary> units = [.. plan.Units.Select(Summarise)];
        var report = new UnitReport(new UnitId(part), UnitEnd.Finished)
        {
            Tally = SourceSummary.CountFailures(plan.Sources),
            Cached = !hasParsed,
            Points = points,
            Planned = units,
            Warning = units.Exists(unit => unit.Stored is null) ? FindSlowSearchWarning(plan) : null,
        };
        return (plan, report);
    }

    private static (int Source, string Block) KeyOf(PlannedBlock block) => (block.Source, block.FoundIn ?? block.Name);

    private StoredSource OpenSource(int index) => new(store, job, analysis, index, token);

    private PartPlan MakePlan()
    {
        // When planning has to be repeated, the sources have been examined already.
        foreach (int index in job.SourcesOf(part).Skip(summaries.Count))
            summaries.Add(ExamineSource(index));

        // Stored work is grouped as it was when it was solved, so that solving it again makes units of a sensible size.
        List<SolveUnit> units = [.. foundInStore.GroupBy(work => work.Outcomes.StoredIn!.Unit)
            .Select(group => planner.MakeUnit([.. group], StoreLayout.Key("found", group.Key)))];
        if (solvedHere.Count > 0)
            units.Add(planner.MakeUnit(solvedHere, ownUnitKey));
        units.AddRange(planner.DivideIntoUnits(leftToSolve));
        return new(summaries, units);
    }

    private SourceSummary ExamineSource(int index)
    {
        StoredSource source = OpenSource(index);
        Lazy<ILookup<int, BlockHeader>> blocksOfPack = new(source.FindSharedBlocks);
        if (source.FindSummary() is not { } summary)
        {
            // Without a summary, blocks can only be left from a reading that was cut short after it had stored their pack.
            hasParsed = true;
            return source.ParseAndSave((pack, shape, samples) =>
                ExaminePack(source, index, pack, shape, shape.IsStored ? [.. blocksOfPack.Value[pack]] : [], () => samples));
        }

        foreach ((int pack, PackShape shape) in summary.Packs.Index())
        {
            // A stored pack is large, so fetching it is left to the units that solve it.
            Func<IReadOnlyList<Sample>>? getSamples = shape.IsStored ? null : () => source.LoadPack(pack, shape);
            ExaminePack(source, index, pack, shape, [.. blocksOfPack.Value[pack]], getSamples);
        }

        return summary;
    }

    /// <summary>Sorts the work of a pack into what is stored, what is solved here, and what is left to other units.</summary>
    private void ExaminePack(
        StoredSource source, int index, int pack, PackShape shape, BlockHeader[] storedBlocks,
        Func<IReadOnlyList<Sample>>? getSamples)
    {
        List<EstimatedWork> packWork = planner.FindWork(index, pack, shape, storedBlocks);
        IEnumerable<PlannedBlock> foundBlocks = packWork.Where(work => work.IsStored).Select(planner.ToBlock);
        PackSolver? solver = null;
        foreach (EstimatedWork work in packWork)
        {
            if (work.Outcomes.StoredIn is { } stored)
            {
                foundInStore.Add(work);
                knownHeaders[(index, stored.Name)] = stored;
            }
            else if (getSamples is not null && FitsInOwnUnit(work))
            {
                solver ??= new(analysis, source, getSamples(), [.. foundBlocks], token);
                BlockHeader solved = solver.SolveAndSave(planner.ToBlock(work), ownUnitKey).Header;
                solvedHere.Add(work);
                knownHeaders[(index, solved.Name)] = solved;
            }
            else
            {
                leftToSolve.Add(work);
            }
        }

        points += solver?.Points ?? 0;
    }

    private bool FitsInOwnUnit(EstimatedWork work) =>
        solvedHere.Sum(solved => solved.Seconds) + work.Seconds <= UnitPlanner.UnitSeconds;

    /// <summary>Lists what the plan's sources hold, and reads the headers of those blocks alone, many at a time.</summary>
    private void FindStoredBlocks(PartPlan plan)
    {
        List<PlannedBlock> blocks = [.. plan.Blocks().Where(block => !knownHeaders.ContainsKey(KeyOf(block)))];
        Dictionary<int, StoredSource> sources = blocks.Select(block => block.Source).Distinct().ToDictionary(i => i, OpenSource);
        HashSet<string> listed =
            [.. sources.Values.ToList().EachAsync(source => source.ListSharedBlobsAsync()).Await().SelectMany(names => names)];
        if (analysis.Settings.Any(setting => setting.ContinuesRange))
            listed.UnionWith(store.ListAsync(StoreLayout.PrivateResults(job.Id), token).Await().Select(blob => blob.Name));
        BlockHeader?[] headers = blocks.EachAsync(block => sources[block.Source].FindListedBlockAsync(block, listed)).Await();
        foreach ((PlannedBlock block, BlockHeader? header) in blocks.Zip(headers))
            foundLater[(block.Source, block.Name)] = header;
    }

    private UnitSummary Summarise(SolveUnit unit) =>
        new(new UnitId(part, unit.Key), Label(unit), unit.Seconds, unit.Memory, CountIfStored(unit))
        {
            SolvedByReading = unit.Key == ownUnitKey && solvedHere.Count > 0,
            StartsSplitRange = unit.Blocks.Any(StartsSplitRange),
        };

    /// <summary>Counts a unit's results and failures. Null if any of its blocks is missing.</summary>
    private Tally? CountIfStored(SolveUnit unit)
    {
        Tally sum = Tally.Empty;
        foreach (PlannedBlock block in unit.Blocks)
        {
            BlockHeader? header =
                knownHeaders.GetValueOrDefault(KeyOf(block)) ?? foundLater.GetValueOrDefault((block.Source, block.Name));
            if (header is null)
                return null;
            sum = sum.Plus(header.Count(block, analysis));
        }

        return sum;
    }

    private string Label(SolveUnit unit)
    {
        PlannedBlock first = unit.Blocks[0];
        string label = $"solving {job.Describe(first.Source, unit.Blocks.DistinctBy(block => block.Source).Count())}";
        if (first.Settings.Count == analysis.Settings.Count)
            return label;
        Setting setting = analysis.Settings[first.Settings.First];
        return $"{label} from setting {setting.Label}, method {setting.Method}";
    }

    /// <summary>Whether a block holds the first piece of a range, and leaves a later piece to another block.</summary>
    private bool StartsSplitRange(PlannedBlock block)
    {
        int afterLast = block.Settings.Last + 1;
        return afterLast < analysis.Settings.Count && analysis.Settings[afterLast].ContinuesRange
            && block.Settings.Contains(RangeRefusal.FirstPieceOf(afterLast, analysis.Settings));
    }

    private string? FindSlowSearchWarning(PartPlan plan) => (
        from source in job.SourcesOf(part).Zip(plan.Sources, (index, summary) => (Index: index, summary.Packs))
        from pack in source.Packs
        from warning in Estimate.SlowSearchWarnings(pack.SizeOf(pack.Rows.Max()), analysis)
        select $"{job.Describe(source.Index, 1)}: {warning.Text}").FirstOrDefault();
}
