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

    /// <summary>Series times settings that need no solving.</summary>
    public long StoredOutcomes { get; init; }

    /// <summary>About how many units the solving that is left makes.</summary>
    public int Units { get; init; }

    /// <summary>Their expected time on one thread.</summary>
    public double Seconds { get; init; }

    /// <summary>The expected peak of the largest.</summary>
    public long Memory { get; init; }

    public Tally Failures { get; init; } = Tally.Empty;

    /// <summary>Plans the job as its workers would, and stores nothing. Inputs that no job has read are parsed here.</summary>
    public static JobPreview Of(
        IStore store, JobRecord job, IReadOnlyList<FoundInput> inputs, int threads, CancellationToken token)
    {
        Analysis analysis = job.ToAnalysis();
        return Enumerable.Range(0, job.Parts.Count).ToList().OnThreads(threads, OfPart).Aggregate((a, b) => new()
        {
            StoredInputs = a.StoredInputs + b.StoredInputs,
            Series = a.Series + b.Series,
            Rows = a.Rows + b.Rows,
            StoredOutcomes = a.StoredOutcomes + b.StoredOutcomes,
            Units = a.Units + b.Units,
            Seconds = a.Seconds + b.Seconds,
            Memory = Math.Max(a.Memory, b.Memory),
            Failures = a.Failures.Plus(b.Failures),
        });

        JobPreview OfPart(int part)
        {
            var cutter = new UnitCutter(analysis);
            List<Catalogue> catalogues = [];
            List<Work> work = [];
            int stored = 0;
            foreach (int index in job.SourcesOf(part))
            {
                Source source = job.SourceAt(index);
                stored += source.Inputs.Count(
                    input => input.Hash is not null && store.ExistsAsync(StoreLayout.Input(input.Hash), token).Await());
                var known = new StoredSource(store, source, job.Model, token);
                catalogues.Add(known.FindCatalogue() ?? SourceReader.Read(
                    [.. inputs.Skip(index).Take(source.Inputs.Count).Select(input => input.Source)],
                    analysis.Read, (_, _, _) => { }, token));
                ILookup<int, BlockHeader> blocks = known.FindBlocks();
                work.AddRange(catalogues[^1].Packs.SelectMany((shape, pack) =>
                    Coverage.Of(shape.Rows.Length, cutter.SettingKeys, [.. blocks[pack]])
                        .Select(patch => cutter.Weigh(index, pack, shape, patch))));
            }

            List<PackShape> packs = [.. catalogues.SelectMany(catalogue => catalogue.Packs)];
            List<SolveUnit> units = cutter.Cut(work.FindAll(item => item.Patch.Block is null));
            return new()
            {
                StoredInputs = stored,
                Series = packs.Sum(pack => (long)pack.Rows.Length),
                Rows = packs.Sum(pack => pack.TotalRows),
                StoredOutcomes = work.Where(item => item.Patch.Block is not null).Sum(item => cutter.ToSlice(item).Outcomes),
                Units = units.Count,
                Seconds = units.Sum(unit => unit.Seconds),
                Memory = units.Select(unit => unit.Memory).DefaultIfEmpty().Max(),
                Failures = catalogues.Aggregate(Tally.Empty, (sum, catalogue) => sum.Plus(catalogue.Tally)),
            };
        }
    }
}
