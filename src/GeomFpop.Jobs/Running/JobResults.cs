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
/// need. Whatever has been damaged or lost since the job ended is computed again here, so this needs no cluster.
/// </summary>
/// <param name="store">Holds the job.</param>
/// <param name="job">The job.</param>
/// <param name="status">Tells which of its units were set aside.</param>
/// <param name="print">Shows one line to the user.</param>
/// <param name="token">Stops the work.</param>
internal sealed class JobResults(IStore store, JobRecord job, JobStatus status, Action<string> print, CancellationToken token)
{
    private readonly Analysis analysis = job.ToAnalysis();
    private readonly Dictionary<UnitId, string> setAsideMessages =
        status.SetAside.ToDictionary(entry => entry.Unit, entry => entry.Message);
    private bool hasAnnouncedRepair;

    /// <returns>An <see cref="ExitCode"/>.</returns>
    public int WriteTo(ResultSink sink)
    {
        var aggregator = new Aggregator(analysis, [.. job.Inputs.Select(input => input.Name)], sink, print);
        for (int part = 0; part < job.Parts.Count; part++)
        {
            if (setAsideMessages.TryGetValue(new UnitId(part), out string? message))
                aggregator.Fail(message);
            else
                WritePart(part, aggregator);
        }

        return aggregator.Complete();
    }

    private static void WriteMessages(IEnumerable<ReaderMessage> messages, Aggregator aggregator)
    {
        foreach (ReaderMessage message in messages)
        {
            if (message.Kind is { } kind)
                aggregator.Note(new ReadNote(kind, message.Input!, message.Text));
            else
                aggregator.Fail(message.Text);
        }
    }

    private void WritePart(int part, Aggregator aggregator)
    {
        PartPlan plan = LoadOrRepairPlan(part);
        var blocks = new BlockPrefetcher(plan, block => OpenSource(block.Source).LoadBlockAsync(block), token);
        foreach ((int source, SourceSummary summary) in job.SourcesOf(part).Zip(plan.Sources))
        {
            ILookup<int, ReaderMessage> messagesBefore = summary.Messages.ToLookup(message => message.BeforeSeries);
            int seriesWritten = 0;
            for (int pack = 0; pack < summary.Packs.Count; pack++)
            {
                foreach (Outcome[] outcomes in ReadPack(part, plan, blocks, source, pack, summary.Packs[pack]))
                {
                    WriteMessages(messagesBefore[seriesWritten], aggregator);
                    aggregator.Add(source, outcomes);
                    seriesWritten++;
                }
            }

            WriteMessages(messagesBefore[seriesWritten], aggregator);
        }
    }

    /// <summary>For each series of a pack, its outcome under every setting. These may come from several blocks.</summary>
    private IEnumerable<Outcome[]> ReadPack(
        int part, PartPlan plan, BlockPrefetcher blocks, int source, int pack, PackShape shape)
    {
        // The rows are loaded only if the sink draws them.
        Lazy<SampleSeries[]> rows = new(() => [.. OpenSource(source).LoadPack(pack, shape).SelectMany(sample => sample.Series)]);
        List<OpenBlock> openBlocks = [];
        foreach (int series in Enumerable.Range(0, shape.SeriesCount))
        {
            token.ThrowIfCancellationRequested();
            while (blocks.TakeIfStartsAt(source, pack, series) is { } next)
            {
                ResultBlock block = next.Stored ?? ReplaceMissingBlock(part, plan, next.Unit, next.Planned, shape);
                openBlocks.Add(new(next.Planned, block, analysis));
            }

            var outcomes = new Outcome[analysis.Settings.Count];
            foreach (OpenBlock block in openBlocks)
                block.CopyOutcomes(series, outcomes);
            openBlocks.RemoveAll(block => block.LastSeries == series);
            outcomes[0] = outcomes[0] with { Rows = () => rows.Value[series] };
            yield return outcomes;
        }
    }

    private StoredSource OpenSource(int index) => new(store, job, analysis, index, token);

    private PartPlan LoadOrRepairPlan(int part)
    {
        if (store.LoadOrDiscardAsync<PartPlan>(StoreLayout.Plan(job.Id, part), token).Await() is { } plan)
            return plan;
        BeginRepair();
        return new PartReader(store, job, analysis, part, token).Run().Plan;
    }

    /// <summary>Solves the block again or, if its unit was set aside, fills it with that failure.</summary>
    private ResultBlock ReplaceMissingBlock(int part, PartPlan plan, SolveUnit unit, PlannedBlock planned, PackShape shape)
    {
        if (setAsideMessages.TryGetValue(new UnitId(part, unit.Key), out string? message))
        {
            Outcome[] failures = [.. Enumerable.Repeat(new Outcome { Failure = message }, (int)planned.OutcomeCount)];
            return ResultBlock.Of(planned, unit.Key, analysis, failures);
        }

        BeginRepair();
        StoredSource source = OpenSource(planned.Source);
        var solver = new PackSolver(analysis, source, source.LoadPack(planned.Pack, shape), plan.Blocks(), token);
        return solver.SolveAndSave(planned, unit.Key);
    }

    /// <summary>Checks that this program gives the results that the job's own did, and tells the user once.</summary>
    private void BeginRepair()
    {
        if (hasAnnouncedRepair)
            return;
        job.Validate();
        hasAnnouncedRepair = true;
        print("note: some stored results are damaged or gone, and are being computed again.");
    }

    /// <summary>Picks a planned block's outcomes from a stored block, which may hold other series and settings too.</summary>
    private sealed class OpenBlock
    {
        private readonly ResultBlock stored;

        /// <summary>For each planned setting, its index in the job and its index in the stored block.</summary>
        private readonly (int Setting, int Column)[] columns;

        public OpenBlock(PlannedBlock planned, ResultBlock stored, Analysis analysis)
        {
            this.stored = stored;
            LastSeries = planned.To - 1;
            ILookup<string, int> columnsOfKey = stored.Header.Settings.Index().ToLookup(key => key.Item, key => key.Index);
            columns = Array.ConvertAll(
                planned.Settings.ToArray(), setting => (setting, columnsOfKey[analysis.Settings[setting].Key].First()));
        }

        public int LastSeries { get; }

        public void CopyOutcomes(int series, Outcome[] outcomes)
        {
            foreach ((int setting, int column) in columns)
                outcomes[setting] = stored.OutcomeAt(series, column);
        }
    }
}
