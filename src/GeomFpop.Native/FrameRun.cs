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
        List<Batch> batches = [];
        OrderedWork.Run(samples.Length, request.Threads, i =>
        {
            List<Batch> ofSample = BatchesOf(samples[i]);
            return () => batches.AddRange(ofSample);
        });
        List<Outcome> partialSeries = [];
        OrderedWork.Run(batches.Count, request.Threads, i =>
        {
            batches[i].Solve(progress: _ => { }, cancellation);
            return () => batches[i].WriteTo(aggregator, partialSeries);
        });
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
        var batcher = new SampleBatcher(new SampleSolver(request.Analysis, sample, ownsValues: false, cancellation), input: 0);
        List<Batch> batches = [];
        while (batcher.HasMore)
            batches.Add(batcher.TakeBatch());

        // The system would grant the memory, and then kill the host as it was used.
        long bytes = batches.Select(batch => batch.Bytes).DefaultIfEmpty().Max();
        if (bytes > BytesWorthChecking && bytes > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
            throw new InsufficientMemoryException();
        return batches;
    }
}
