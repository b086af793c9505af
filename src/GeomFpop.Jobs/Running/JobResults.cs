using GeomFpop.Formats;
using GeomFpop.Formats.Samples;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Planning;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Running;

/// <summary>
/// Streams a finished job's outcomes from the store in the order of the output, holding only the blocks that the next series
/// need. What has been damaged or lost since the job ended is computed again here, so this needs no cluster.
/// </summary>
/// <param name="store">Holds the job.</param>
/// <param name="job">The job.</param>
/// <param name="status">Tells which of its units were given up.</param>
/// <param name="print">Shows one line to the user.</param>
/// <param name="token">Stops the work.</param>
internal sealed class JobResults(IStore store, JobRecord job, JobStatus status, Action<string> print, CancellationToken token)
{
    /// <summary>How many blocks are being fetched and decoded while earlier ones are written.</summary>
    private const int Ahead = 8;

    private readonly Analysis analysis = job.ToAnalysis();
    private readonly Dictionary<UnitId, string> setAside = status.SetAside.ToDictionary(
        entry => entry.Unit, entry => entry.Message);
    private bool hasRepaired;

    /// <returns>An <see cref="ExitCode"/>.</returns>
    public int WriteTo(ResultSink sink)
    {
        var aggregator = new Aggregator(analysis, [.. job.Inputs.Select(input => input.Name)], sink, print);
        for (int part = 0; part < job.Parts.Count; part++)
        {
            if (setAside.TryGetValue(new(part), out string? message))
                aggregator.Fail(message);
            else
                Write(part, store.LoadOrDiscardAsync<PartPlan>(StoreLayout.Plan(job.Id, part), token).Await() ?? PlanAgain(part),
                    aggregator);
        }

        return aggregator.Complete();
    }

    private static void Tell(Aggregator aggregator, IEnumerable<Remark> remarks)
    {
        foreach (Remark remark in remarks)
        {
            if (remark.Kind is { } kind)
                aggregator.Note(new ReadNote(kind, remark.Input!, remark.Text));
            else
                aggregator.Fail(remark.Text);
        }
    }

    private void Write(int part, PartPlan plan, Aggregator aggregator)
    {
        var waiting = new Queue<(SolveUnit Unit, Slice Slice)>(
            plan.Units.SelectMany(unit => unit.Slices, (unit, slice) => (unit, slice))
            .OrderBy(entry => (entry.slice.Source, entry.slice.Pack, entry.slice.From)));
        Queue<(SolveUnit Unit, Slice Slice, Task<ResultBlock?> Block)> fetching = [];
        List<OpenSlice> open = [];
        foreach ((int source, Catalogue catalogue) in job.SourcesOf(part).Zip(plan.Catalogues))
        {
            ILookup<int, Remark> remarks = catalogue.Remarks.ToLookup(remark => remark.At);
            int written = 0;
            foreach ((int pack, PackShape shape) in catalogue.Packs.Index())
            {
                Lazy<SampleSeries[]> rows = new(
                    () => [.. Open(source).LoadPack(pack, shape, analysis.Read).SelectMany(sample => sample.Series)]);
                for (int series = 0; series < shape.Rows.Length; series++)
                {
                    token.ThrowIfCancellationRequested();
                    while (Next() is { } next && (next.Source, next.Pack, next.From) == (source, pack, series))
                    {
                        (SolveUnit unit, Slice slice, Task<ResultBlock?> block) = fetching.Dequeue();
                        open.Add(new(slice, block.Await() ?? Replace(new(part, unit.Key), slice, shape), analysis));
                    }

                    var outcomes = new Outcome[analysis.Settings.Count];
                    foreach (OpenSlice slice in open)
                        slice.CopyTo(outcomes, series);
                    open.RemoveAll(slice => slice.To == series + 1);
                    Tell(aggregator, remarks[written++]);
                    int index = series;
                    outcomes[0] = outcomes[0] with { Rows = () => rows.Value[index] };
                    aggregator.Add(source, outcomes);
                }
            }

            Tell(aggregator, remarks[written]);
        }

        Slice? Next()
        {
            while (fetching.Count < Ahead && waiting.TryDequeue(out (SolveUnit Unit, Slice Slice) entry))
            {
                Slice slice = entry.Slice;
                fetching.Enqueue((entry.Unit, slice, Task.Run(() => Open(slice.Source).LoadBlockAsync(slice), token)));
            }

            return fetching.Count > 0 ? fetching.Peek().Slice : null;
        }
    }

    private StoredSource Open(int source) => new(store, job.SourceAt(source), job.Model, token);

    private PartPlan PlanAgain(int part)
    {
        StartRepair();
        return new PartReading(store, job, analysis, part, token).Run().Plan;
    }

    /// <summary>Stands in for a block that is not in the store.</summary>
    private ResultBlock Replace(UnitId unit, Slice slice, PackShape shape)
    {
        if (setAside.TryGetValue(unit, out string? message))
        {
            return ResultBlock.Of(slice, unit.Key!, [.. slice.Settings.ToArray().Select(index => analysis.Settings[index].Key)],
                [.. Enumerable.Repeat(new Outcome { Failure = message }, (int)slice.Outcomes)]);
        }

        StartRepair();
        StoredSource source = Open(slice.Source);
        ResultBlock block = new PackSolver(analysis, source.LoadPack(slice.Pack, shape, analysis.Read))
            .Solve(slice, unit.Key!, token);
        source.Save(block);
        return block;
    }

    private void StartRepair()
    {
        if (hasRepaired)
            return;
        job.Validate();
        hasRepaired = true;
        print("note: some stored results are damaged or gone, and are being computed again.");
    }

    /// <summary>A slice's outcomes in a block, which may hold other series and settings too, in any order.</summary>
    private sealed class OpenSlice
    {
        private readonly ResultBlock block;
        private readonly (int Setting, int Column)[] places;

        public OpenSlice(Slice slice, ResultBlock block, Analysis analysis)
        {
            ILookup<string, int> columns = block.Header.Settings.Index().ToLookup(entry => entry.Item, entry => entry.Index);
            places = Array.ConvertAll(
                slice.Settings.ToArray(), setting => (setting, columns[analysis.Settings[setting].Key].First()));
            (this.block, To) = (block, slice.To);
        }

        public int To { get; }

        public void CopyTo(Outcome[] outcomes, int series)
        {
            foreach ((int setting, int column) in places)
                outcomes[setting] = block.Outcomes[((series - block.Header.From) * block.Header.Settings.Count) + column];
        }
    }
}
