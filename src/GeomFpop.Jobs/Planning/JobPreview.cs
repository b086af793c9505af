using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Inputs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Running;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Planning;

/// <summary>The size of a job, and how much of it the store holds already.</summary>
internal sealed record JobPreview
{
    public int StoredInputs { get; init; }

    public long Series { get; init; }

    public long Rows { get; init; }

    /// <summary>How many pairs of a series and a setting need no solving.</summary>
    public long StoredOutcomes { get; init; }

    /// <summary>About how many units are left to solve.</summary>
    public int Units { get; init; }

    /// <summary>The expected time of those units, on one thread.</summary>
    public double Seconds { get; init; }

    /// <summary>The expected peak memory of the largest unit, in bytes.</summary>
    public long Memory { get; init; }

    public Tally Failures { get; init; } = Tally.Empty;

    /// <summary>Plans the job as its workers would, and stores nothing. Inputs that no job has read are parsed here.</summary>
    public static JobPreview Of(
        IStore store, JobRecord job, IReadOnlyList<FoundInput> inputs, int threads, CancellationToken token)
    {
        Analysis analysis = job.ToAnalysis();
        return Enumerable.Range(0, job.Parts.Count).ToList()
            .OnThreads(threads, part => OfPart(store, job, analysis, inputs, part, token))
            .Aggregate((sum, preview) => sum.Plus(preview));
    }

    private static JobPreview OfPart(
        IStore store, JobRecord job, Analysis analysis, IReadOnlyList<FoundInput> inputs, int part, CancellationToken token)
    {
        var planner = new UnitPlanner(analysis);
        List<SourceSummary> summaries = [];
        List<EstimatedWork> work = [];
        int storedInputs = 0;
        foreach (int index in job.SourcesOf(part))
        {
            IReadOnlyList<JobInput> sourceInputs = job.SourceAt(index).Inputs;
            storedInputs += sourceInputs.Count(
                input => input.Hash is not null && store.ExistsAsync(StoreLayout.Input(input.Hash), token).Await());
            var source = new StoredSource(store, job, analysis, index, token);
            SourceSummary summary = source.FindSummary() ?? SourceReader.Read(
                [.. inputs.Skip(index).Take(sourceInputs.Count).Select(input => input.Source)],
                analysis.Read, takePack: (_, _, _) => { }, token);
            summaries.Add(summary);
            ILookup<int, BlockHeader> blocksOfPack = source.FindSharedBlocks();
            foreach ((int pack, PackShape shape) in summary.Packs.Index())
                work.AddRange(planner.FindWork(index, pack, shape, [.. blocksOfPack[pack]]));
        }

        List<PackShape> packs = [.. summaries.SelectMany(summary => summary.Packs)];
        List<SolveUnit> units = planner.DivideIntoUnits(work.FindAll(item => !item.IsStored));
        return new()
        {
            StoredInputs = storedInputs,
            Series = packs.Sum(pack => (long)pack.SeriesCount),
            Rows = packs.Sum(pack => pack.TotalRows),
            StoredOutcomes = work.Where(item => item.IsStored).Sum(item => planner.ToBlock(item).OutcomeCount),
            Units = units.Count,
            Seconds = units.Sum(unit => unit.Seconds),
            Memory = units.Select(unit => unit.Memory).DefaultIfEmpty().Max(),
            Failures = SourceSummary.CountFailures(summaries),
        };
    }

    private JobPreview Plus(JobPreview other) => new()
    {
        StoredInputs = StoredInputs + other.StoredInputs,
        Series = Series + other.Series,
        Rows = Rows + other.Rows,
        StoredOutcomes = StoredOutcomes + other.StoredOutcomes,
        Units = Units + other.Units,
        Seconds = Seconds + other.Seconds,
        Memory = Math.Max(Memory, other.Memory),
        Failures = Failures.Plus(other.Failures),
    };
}
