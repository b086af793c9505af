using System.Runtime.ExceptionServices;
using GeomFpop.Formats;
using GeomFpop.Formats.Frames;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Local;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Native;

/// <summary>Solves a host's table with the command's own steps, and keeps the results and the messages.</summary>
/// <remarks>No thread outlives it, since the host may then free the cells.</remarks>
internal sealed class FrameRun(Request request, CancellationToken cancellation) : ResultSink
{
    private const string ErrorPrefix = "error: ";

    /// <summary>Asking how much memory there is takes longer than a short search.</summary>
    private const long BytesWorthChecking = 64 << 20;

    public List<KeyedResult> Results { get; } = [];

    public List<string> Messages { get; } = [];

    /// <exception cref="InputException">Some series cannot be solved. A script could overlook that it was left out.</exception>
    public void Run()
    {
        var aggregator = new Aggregator(request.Analysis, [FrameReader.InputName], this, Messages.Add);

        // Hosts show only warnings by themselves, and a note such as "the rows were sorted" changes what the result means.
        Sample[] samples = request.ReadSamples(
            note => aggregator.Note(note.Kind == NoteKind.Note ? note with { Kind = NoteKind.Warning } : note), cancellation);
        if (samples.SelectMany(sample => sample.Failures).FirstOrDefault() is { } failure)
            throw new InputException(failure.Message);
        var batches = new List<Batch>[samples.Length];
        ForEach(samples.Length, i => batches[i] = BatchesOf(samples[i]));
        Batch[] all = [.. batches.SelectMany(list => list)];
        ForEach(all.Length, i => all[i].Solve(progress: _ => { }, cancellation));

        List<Outcome> partialSeries = [];
        foreach (Batch batch in all)
            batch.WriteTo(aggregator, partialSeries);
        if (aggregator.Complete() != ExitCode.Done)
        {
            string error = Messages.First(line => line.StartsWith(ErrorPrefix, StringComparison.Ordinal));
            throw new InputException(error[ErrorPrefix.Length..]);
        }
    }

    public override void Add(string sample, IReadOnlyList<Outcome> outcomes)
    {
        SampleSeries rows = outcomes.First(outcome => outcome.Rows is not null).Rows!();
        foreach (SeriesResult result in SweepResults.Of(request.Analysis, outcomes, marksPersistence: true))
            Results.Add(new(request.Calls.Apply(result), (int)rows.Origins[0].Lines[0] - 1));
    }

    public override void Complete()
    {
    }

    private List<Batch> BatchesOf(Sample sample)
    {
        var batcher = new SampleBatcher(new SampleSolver(request.Analysis, sample, cancellation), input: 0);
        List<Batch> batches = [];
        while (batcher.HasMore)
            batches.Add(batcher.TakeBatch());

        // The system would grant the memory, and then kill the host as it was used.
        long bytes = batches.Select(batch => batch.Bytes).DefaultIfEmpty().Max();
        if (bytes > BytesWorthChecking && bytes > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
            throw new InsufficientMemoryException();
        return batches;
    }

    /// <summary>Works on this thread and on others. The thread pool would leave threads behind in the host.</summary>
    private void ForEach(int count, Action<int> work)
    {
        int taken = -1;
        Exception? fault = null;
        List<Thread> others = new(Math.Min(count, request.Threads));
        Guard(() =>
        {
            while (others.Count + 1 < Math.Min(count, request.Threads))
            {
                var thread = new Thread(() => Guard(TakeWork)) { IsBackground = true, Name = "geomfpop" };
                thread.Start();
                others.Add(thread);
            }

            TakeWork();
        });
        others.ForEach(thread => thread.Join());
        if (fault is not null)
            ExceptionDispatchInfo.Throw(fault);

        void TakeWork()
        {
            for (int i = Interlocked.Increment(ref taken); i < count && fault is null; i = Interlocked.Increment(ref taken))
                work(i);
        }

        void Guard(Action action)
        {
            try
            {
                action();
            }
            catch (Exception error)
            {
                fault ??= error;
            }
        }
    }
}
