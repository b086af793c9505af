using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Planning;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Studies;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Running;

/// <summary>Runs the units of one job on the calling thread. Any number of threads may share it.</summary>
internal sealed class UnitRunner(IStore store, string id)
{
    private const int MaxCachedBlocks = 100_000;
    private const int MaxCachedInputBytes = 32 << 20;

    private readonly Lock gate = new();
    private readonly BoundedCache<int, PartPlan> plans = new(MaxCachedBlocks, plan => 1 + plan.Blocks().Count());

    /// <summary>Each unit of a small input parses it again, and these spare it the fetching.</summary>
    private readonly BoundedCache<string, byte[]> inputs = new(MaxCachedInputBytes, bytes => bytes.Length);

    /// <summary>The job, once it has been loaded. A study has no analysis.</summary>
    private (JobRecord Job, Analysis? Analysis)? loaded;

    /// <summary>Runs one unit. It throws nothing: whatever happens is in the report.</summary>
    public UnitReport Run(UnitId unit, CancellationToken token)
    {
        try
        {
            token.ThrowIfCancellationRequested();
            (JobRecord job, Analysis? analysis) = LoadJob(token);
            if (analysis is null)
                return StudyJob.Run(store, job, unit, token);
            return unit.IsInitial ? Read(job, analysis, unit.Part, token) : Solve(job, analysis, unit, token);
        }
        catch (Exception) when (token.IsCancellationRequested)
        {
            return new(unit, UnitEnd.HandedBack);
        }
        catch (Exception error) when (error is StoreException or UsageException)
        {
            return new(unit, UnitEnd.StoreFailed, error.Message);
        }
        catch (OutOfMemoryException)
        {
            return new(unit, UnitEnd.Crashed, "it ran out of memory");
        }
        catch (Exception error)
        {
            return new(unit, UnitEnd.Crashed, $"it failed with: {error.Message.TrimEnd('.')}");
        }
    }

    private UnitReport Read(JobRecord job, Analysis analysis, int part, CancellationToken token)
    {
        (PartPlan plan, UnitReport report) = new PartReader(store, job, analysis, part, token).Run();
        plans.Set(part, plan);
        return report;
    }

    private UnitReport Solve(JobRecord job, Analysis analysis, UnitId unit, CancellationToken token)
    {
        PartPlan? plan = FindPlan(unit, token);
        if (plan?.FindUnit(unit.Key) is not { } work)
            return new(unit, UnitEnd.PlanLost, "its plan was damaged or gone");

        Tally counts = Tally.Empty;
        bool wasAllStored = true;
        long points = 0;
        foreach (IGrouping<(int Source, int Pack), PlannedBlock> blocksOfPack in
            work.Blocks.GroupBy(block => (block.Source, block.Pack)))
        {
            (int index, int pack) = blocksOfPack.Key;
            var source = new StoredSource(store, job, analysis, index, token) { InputCache = inputs };
            PackShape shape = plan.Sources[index - job.Parts[unit.Part]].Packs[pack];
            PackSolver? solver = null;
            foreach (PlannedBlock block in blocksOfPack)
            {
                // An earlier try, or another job, may have solved the block since it was planned.
                if (source.FindBlock(block) is not { } header)
                {
                    solver ??= new(analysis, source, source.LoadPack(pack, shape), plan.Blocks(), token);
                    header = solver.SolveAndSave(block, work.Key).Header;
                    wasAllStored = false;
                }

                counts = counts.Plus(header.Count(block, analysis));
            }

            points += solver?.Points ?? 0;
        }

        return new(unit, UnitEnd.Finished) { Tally = counts, Cached = wasAllStored, Points = points };
    }

    private (JobRecord, Analysis?) LoadJob(CancellationToken token)
    {
        lock (gate)
        {
            if (loaded is null)
            {
                JobRecord job = new JobStore(store).LoadAsync(id, token).Await();
                loaded = (job, job.IsStudy ? null : job.Validate());
            }

            return loaded.Value;
        }
    }

    /// <summary>A cached plan that lacks the unit has been lost and made anew, so the store's is loaded in its place.</summary>
    private PartPlan? FindPlan(UnitId unit, CancellationToken token)
    {
        PartPlan? plan = plans.Find(unit.Part);
        if (plan?.FindUnit(unit.Key) is not null)
            return plan;
        plan = store.LoadOrDiscardAsync<PartPlan>(StoreLayout.Plan(id, unit.Part), token).Await();
        if (plan is not null)
            plans.Set(unit.Part, plan);
        return plan;
    }
}
