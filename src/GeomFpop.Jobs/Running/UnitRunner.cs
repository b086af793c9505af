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
    private const int PlansKept = 16;

    private readonly Lock gate = new();
    private readonly OrderedDictionary<int, PartPlan> plans = [];
    private (JobRecord Record, Analysis? Analysis)? job;

    /// <summary>Throws nothing: whatever happens is in the report.</summary>
    public UnitReport Run(UnitId unit, CancellationToken token)
    {
        try
        {
            token.ThrowIfCancellationRequested();
            (JobRecord record, Analysis? analysis) = LoadJob(token);
            if (analysis is null)
                return StudyJob.Run(store, record, unit, token);
            if (unit.Key is null)
            {
                (PartPlan made, UnitReport report) = new PartReading(store, record, analysis, unit.Part, token).Run();
                Keep(unit.Part, made);
                return report;
            }

            return FindUnit(unit, token) is var (plan, work)
                ? Solve(record, analysis, unit, plan, work, token)
                : new(unit, UnitEnd.PlanLost, "its plan was damaged or gone");
        }
        catch (Exception) when (token.IsCancellationRequested)
        {
            return new(unit, UnitEnd.HandedBack);
        }
        catch (Exception error) when (error is StoreException or UsageException)
        {
            return new(unit, UnitEnd.StoreFailed, error.Message);
        }
        catch (Exception error)
        {
            return new(unit, UnitEnd.Crashed,
                error is OutOfMemoryException ? "it ran out of memory" : $"it failed with: {error.Message.TrimEnd('.')}");
        }
    }

    private UnitReport Solve(
        JobRecord record, Analysis analysis, UnitId unit, PartPlan plan, SolveUnit work, CancellationToken token)
    {
        var report = new UnitReport(unit, UnitEnd.Finished) { Cached = true };
        foreach (IGrouping<(int Source, int Pack), Slice> pack in work.Slices.GroupBy(slice => (slice.Source, slice.Pack)))
        {
            var source = new StoredSource(store, record.SourceAt(pack.Key.Source), record.Model, token);
            PackShape shape = plan.Catalogues[pack.Key.Source - record.Parts[unit.Part]].Packs[pack.Key.Pack];
            PackSolver? solver = null;
            foreach (Slice slice in pack)
            {
                // An earlier try, or another job, may have got this far.
                if (source.FindBlock(slice) is not { } header)
                {
                    solver ??= new(analysis, source.LoadPack(slice.Pack, shape, analysis.Read));
                    ResultBlock block = solver.Solve(slice, work.Key, token);
                    source.Save(block);
                    header = block.Header;
                    report = report with
                    {
                        Cached = false,
                        Points = report.Points + shape.Points(slice.From, slice.To, slice.Settings.Count),
                    };
                }

                report = report with { Tally = report.Tally.Plus(header.Count(slice, analysis)) };
            }
        }

        return report;
    }

    private (JobRecord, Analysis?) LoadJob(CancellationToken token)
    {
        lock (gate)
        {
            if (job is null && new JobStore(store).LoadAsync(id, token).Await() is var record)
                job = (record, record.IsStudy ? null : record.Validate());
            return job.Value;
        }
    }

    private (PartPlan, SolveUnit)? FindUnit(UnitId unit, CancellationToken token)
    {
        PartPlan? plan;
        lock (gate)
            plan = plans.GetValueOrDefault(unit.Part);
        if (Find() is null
            && (plan = store.LoadOrDiscardAsync<PartPlan>(StoreLayout.Plan(id, unit.Part), token).Await()) is not null)
            Keep(unit.Part, plan);
        return Find() is { } work ? (plan!, work) : null;

        SolveUnit? Find() => plan?.Units.FirstOrDefault(candidate => candidate.Key == unit.Key);
    }

    private void Keep(int part, PartPlan plan)
    {
        lock (gate)
        {
            plans[part] = plan;
            if (plans.Count > PlansKept)
                plans.RemoveAt(0);
        }
    }
}
