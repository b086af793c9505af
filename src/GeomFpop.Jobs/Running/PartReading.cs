using GeomFpop.Formats.Samples;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Planning;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Running;

/// <summary>
/// The unit that reads one part of a job and plans its solving. What is cheaper to solve than to hand out, it solves while the
/// samples are in memory. Run again, it finds its plan, and reports which of the units are stored by now.
/// </summary>
internal sealed class PartReading(IStore store, JobRecord job, Analysis analysis, int part, CancellationToken token)
{
    private readonly UnitCutter cutter = new(analysis);
    private readonly List<Catalogue> catalogues = [];
    private readonly List<Work> found = [];
    private readonly List<Work> solved = [];
    private readonly List<Work> missing = [];
    private readonly Dictionary<(int Source, string Block), BlockHeader> headers = [];
    private readonly string ownKey = StoreLayout.Key(job.Id, $"{part}");
    private bool parsed;
    private long points;

    public (PartPlan Plan, UnitReport Report) Run()
    {
        string name = StoreLayout.Plan(job.Id, part);
        PartPlan? plan = store.LoadOrDiscardAsync<PartPlan>(name, token).Await();
        bool isOwn = false;
        while (plan is null)
        {
            // A worker that was taken for dead may be planning too. The first plan holds.
            PartPlan own = Plan();
            isOwn = store.CreateAsync(name, own, token).Await();
            plan = isOwn ? own : store.LoadOrDiscardAsync<PartPlan>(name, token).Await();
        }

        List<UnitSummary> units = [.. plan.Units.Select(unit => Summarise(unit, lookInStore: !isOwn))];
        return (plan, new(new(part), UnitEnd.Finished)
        {
            Tally = plan.Catalogues.Aggregate(Tally.Empty, (sum, catalogue) => sum.Plus(catalogue.Tally)),
            Cached = !parsed,
            Points = points,
            Planned = units,
            Warning = units.Exists(unit => unit.Stored is null) ? SlowSearchWarning(plan) : null,
        });
    }

    private StoredSource Open(int source) => new(store, job.SourceAt(source), job.Model, token);

    private PartPlan Plan()
    {
        foreach (int source in job.SourcesOf(part).Skip(catalogues.Count))
            catalogues.Add(Survey(source));
        return new(catalogues,
        [
            .. found.GroupBy(work => work.Patch.Block!.Unit)
                .Select(unit => cutter.Unit([.. unit], StoreLayout.Key("found", unit.Key))),
            .. solved.Count == 0 ? [] : (SolveUnit[])[cutter.Unit(solved, ownKey)],
            .. cutter.Cut(missing),
        ]);
    }

    private Catalogue Survey(int index)
    {
        StoredSource source = Open(index);
        if (source.FindCatalogue() is not { } catalogue)
        {
            // Only a reading that was cut short can have left results, and only of packs that were not its last.
            ILookup<int, BlockHeader>? left = null;
            parsed = true;
            return source.Read(analysis.Read, (pack, shape, samples) =>
                Survey(source, index, pack, shape, shape.IsStored ? [.. (left ??= source.FindBlocks())[pack]] : [],
                    () => samples));
        }

        ILookup<int, BlockHeader> blocks = source.FindBlocks();
        foreach ((int pack, PackShape shape) in catalogue.Packs.Index())
            Survey(source, index, pack, shape, [.. blocks[pack]],
                shape.IsStored ? null : () => source.LoadPack(pack, shape, analysis.Read));
        return catalogue;
    }

    private void Survey(
        StoredSource source, int index, int pack, PackShape shape, BlockHeader[] blocks, Func<IReadOnlyList<Sample>>? samples)
    {
        PackSolver? solver = null;
        foreach (Patch patch in Coverage.Of(shape.Rows.Length, cutter.SettingKeys, blocks))
        {
            Work work = cutter.Weigh(index, pack, shape, patch);
            if (patch.Block is { } stored)
            {
                found.Add(work);
                headers[(index, stored.Name)] = stored;
            }
            else if (samples is not null && solved.Sum(done => done.Seconds) + work.Seconds <= UnitCutter.UnitSeconds)
            {
                ResultBlock block = (solver ??= new(analysis, samples())).Solve(cutter.ToSlice(work), ownKey, token);
                source.Save(block);
                solved.Add(work);
                headers[(index, block.Header.Name)] = block.Header;
                points += shape.Points(patch.From, patch.To, patch.Settings.Length);
            }
            else
            {
                missing.Add(work);
            }
        }
    }

    private UnitSummary Summarise(SolveUnit unit, bool lookInStore)
    {
        Tally? tally = Tally.Empty;
        foreach (Slice slice in unit.Slices)
        {
            BlockHeader? header = headers.GetValueOrDefault((slice.Source, slice.FoundIn ?? slice.Block))
                ?? (lookInStore ? Open(slice.Source).FindBlock(slice) : null);
            tally = header is null ? null : tally?.Plus(header.Count(slice, analysis));
            if (tally is null)
                break;
        }

        Slice first = unit.Slices[0];
        string label = $"solving {job.Describe(first.Source, unit.Slices.DistinctBy(slice => slice.Source).Count())}";
        if (first.Settings.Count < analysis.Settings.Count && analysis.Settings[first.Settings.Runs[0]] is var setting)
            label += $" from setting {setting.Label}, method {setting.Method}";
        return new(new(part, unit.Key), label, unit.Seconds, unit.Memory, tally)
        {
            SolvedOnTheWay = unit.Key == ownKey && solved.Count > 0,
        };
    }

    private string? SlowSearchWarning(PartPlan plan) => (
        from source in plan.Catalogues.Index()
        where analysis.Spec.Method is not null
        from pack in source.Item.Packs
        let longest = pack.Rows.Max()
        from setting in analysis.Settings
        let warning = Estimate.SlowSearchWarning(longest, pack.Columns, setting)
        where warning is not null
        select $"{job.Describe(job.Parts[part] + source.Index, 1)}: {warning}").FirstOrDefault();
}
