using GeomFpop.Formats;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Pipeline.Local;

/// <summary>One input on its way through a <see cref="LocalRun"/>, whose lock guards all but <see cref="ReadNext"/>.</summary>
/// <param name="analysis">What is solved.</param>
/// <param name="index">The input's place in the run.</param>
/// <param name="sources">The input; for a join, all of them.</param>
internal sealed class InputFeed(Analysis analysis, int index, IReadOnlyList<InputSource> sources)
{
    private readonly Queue<Step> steps = [];
    private readonly List<ReadNote> newNotes = [];
    private IEnumerator<Sample>? samples;
    private SampleBatches? latest;
    private string? fileFailure;
    private bool ended;
    private long samplesRead;
    private long seriesRead;

    public bool IsBeingRead { get; set; }

    /// <summary>Whether it has given a sample, or ended without one.</summary>
    public bool IsKnown { get; private set; }

    /// <summary>How many series it has, taking the samples that are still to come to be like the earlier ones.</summary>
    public double SeriesExpected { get; private set; }

    public bool CanRead => !IsBeingRead && !ended;

    public bool IsWritten => ended && steps.Count == 0;

    public int StepsWaiting => steps.Count;

    /// <summary>The sample that still has batches to give out, if any.</summary>
    public SampleBatches? Sample => latest is { HasMore: true } ? latest : null;

    /// <summary>
    /// A guess at what the next sample will take, with its first search, so that none is read that could not be solved. At first
    /// there is only the input's size to go by: a row needs about eight times its text, and packing saves two thirds of that.
    /// </summary>
    public long BytesToRead { get; private set; } =
        sources.Sum(source => source.Length * (OutputFile.IsGzipped(source.Name) ? 24 : 8));

    /// <summary>
    /// Reads the next sample and estimates its noise; null at the end. One thread at a time calls it, unlocked.
    /// </summary>
    public SampleBatches? ReadNext(CancellationToken cancellation)
    {
        SampleBatches? sample = null;
        try
        {
            samples ??= Samples(cancellation).GetEnumerator();
            if (samples.MoveNext())
                sample = new SampleBatches(new SampleSolver(analysis, samples.Current), index);
        }
        catch (InputException error)
        {
            fileFailure = error.Message;
        }
        finally
        {
            if (sample is null)
                samples?.Dispose();
        }

        return sample;
    }

    /// <summary>Takes in what <see cref="ReadNext"/> gave, and says how many steps that added.</summary>
    public int Accept(SampleBatches? sample)
    {
        (IsBeingRead, latest, ended) = (false, sample, sample is null);
        BytesToRead = sample is { HasMore: true } ? sample.Bytes + sample.NextBatchBytes : 0;
        IsKnown = true;
        seriesRead += sample?.Solver.Sample.Series.Count ?? 0;
        SeriesExpected = seriesRead * (sample is null ? 1 : Math.Max(1, (double)sample.Solver.Sample.Siblings / ++samplesRead));
        if (ended)
            samples = null;

        // A reader may still add to the notes, so they are copied.
        ReadNote[] notes = [.. newNotes];
        newNotes.Clear();
        string[] failures = sample is null
            ? fileFailure is null ? [] : [fileFailure]
            : [.. sample.Solver.Sample.Failures.Select(failure => failure.Message)];
        if (notes.Length + failures.Length == 0)
            return 0;
        steps.Enqueue(new Messages(notes, failures));
        return 1;
    }

    public void Add(Batch batch) => steps.Enqueue(batch);

    public Step? TakeFinishedStep() => steps.TryPeek(out Step? step) && step.IsFinished ? steps.Dequeue() : null;

    private IEnumerable<Sample> Samples(CancellationToken cancellation) => analysis.Read.Join
        ? [SampleReader.Join(sources, analysis.Read, newNotes.Add, cancellation)]
        : SampleReader.Read(sources[0], analysis.Read, newNotes.Add, cancellation);

    private sealed class Messages(ReadNote[] notes, string[] failures) : Step
    {
        public override bool IsFinished => true;

        public override void WriteTo(Aggregator aggregator, List<Outcome> series, int settings)
        {
            Array.ForEach(notes, aggregator.Note);
            Array.ForEach(failures, aggregator.Fail);
        }
    }
}
