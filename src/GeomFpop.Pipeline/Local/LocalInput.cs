using GeomFpop.Formats;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Pipeline.Local;

/// <summary>
/// The state of one input in a <see cref="LocalRun"/>: its reader, its latest sample, and the steps that wait to be written.
/// The run's lock guards everything but <see cref="ReadNext"/>.
/// </summary>
/// <param name="analysis">What is solved.</param>
/// <param name="index">The input's place in the run.</param>
/// <param name="sources">The input or, for a join, all the inputs.</param>
/// <param name="threads">How many threads may read it.</param>
internal sealed class LocalInput(Analysis analysis, int index, IReadOnlyList<InputSource> sources, int threads)
{
    private readonly Queue<OutputStep> steps = [];
    private readonly List<ReadNote> newNotes = [];
    private IEnumerator<Sample>? reader;
    private SampleBatcher? latestSample;
    private string? readFailure;
    private bool hasEnded;
    private long samplesRead;
    private long seriesRead;

    public bool IsBeingRead { get; set; }

    /// <summary>Whether it has given a sample or ended without one, so that <see cref="SeriesExpected"/> is set.</summary>
    public bool IsSizeKnown { get; private set; }

    /// <summary>How many series it has, if the samples that are still to come are like the earlier ones.</summary>
    public double SeriesExpected { get; private set; }

    public bool CanRead => !IsBeingRead && !hasEnded;

    public bool IsWritten => hasEnded && steps.Count == 0;

    public int StepsWaiting => steps.Count;

    public bool HasFinishedStep => steps.TryPeek(out OutputStep? step) && step.IsFinished;

    /// <summary>The sample that still has batches to give out, if there is one.</summary>
    public SampleBatcher? SampleWithBatches => latestSample is { HasMore: true } ? latestSample : null;

    /// <summary>
    /// A guess at the memory for the next sample and its first search, so that no sample is read that could not be solved.
    /// The first guess goes by the size of the input, and each later one by the sample before.
    /// </summary>
    public long NextSampleBytes { get; private set; } =
        Estimate.BytesToReadAndSolve(sources.Sum(source => Estimate.TextBytes(source.Name, source.Length)));

    /// <summary>Reads the next sample and estimates its noise. One thread at a time calls it, without the lock.</summary>
    /// <returns>Null at the end of the input.</returns>
    public SampleBatcher? ReadNext(CancellationToken cancellation)
    {
        SampleBatcher? sample = null;
        try
        {
            reader ??= ReadSamples(cancellation).GetEnumerator();
            if (reader.MoveNext())
                sample = new SampleBatcher(new SampleSolver(analysis, reader.Current, ownsValues: true, cancellation), index);
        }
        catch (InputException error)
        {
            readFailure = error.Message;
        }
        finally
        {
            if (sample is null)
                reader?.Dispose();
        }

        return sample;
    }

    /// <summary>Takes in what <see cref="ReadNext"/> returned.</summary>
    /// <returns>The number of steps that this added.</returns>
    public int Accept(SampleBatcher? sample)
    {
        IsBeingRead = false;
        IsSizeKnown = true;
        latestSample = sample;
        NextSampleBytes = sample is { HasMore: true } ? sample.Bytes + sample.NextBatchBytes : 0;
        if (sample is null)
        {
            hasEnded = true;
            reader = null;
            SeriesExpected = seriesRead;
            return AddMessages(readFailure is null ? [] : [readFailure]);
        }

        Sample read = sample.Solver.Sample;
        samplesRead++;
        seriesRead += read.Series.Count;
        SeriesExpected = seriesRead * Math.Max(1, (double)read.Siblings / samplesRead);
        return AddMessages([.. read.Failures.Select(failure => failure.Message)]);
    }

    public void Add(Batch batch) => steps.Enqueue(batch);

    /// <summary>The next step of the output, or null if it is not ready.</summary>
    public OutputStep? TakeFinishedStep() => HasFinishedStep ? steps.Dequeue() : null;

    private IEnumerable<Sample> ReadSamples(CancellationToken cancellation) => analysis.Read.Join
        ? SampleReader.Join(sources, analysis.Read, newNotes.Add, cancellation)
        : SampleReader.Read(new ReadContext(sources[0], analysis.Read, newNotes.Add, cancellation) { Threads = threads });

    /// <returns>The number of steps that this added.</returns>
    private int AddMessages(string[] failures)
    {
        if (newNotes.Count == 0 && failures.Length == 0)
            return 0;

        // The reader goes on adding to the list of notes, so the step gets a copy.
        steps.Enqueue(new ReaderMessages([.. newNotes], failures));
        newNotes.Clear();
        return 1;
    }

    private sealed class ReaderMessages(ReadNote[] notes, string[] failures) : OutputStep
    {
        public override bool IsFinished => true;

        public override void WriteTo(Aggregator aggregator, List<Outcome> partialSeries)
        {
            Array.ForEach(notes, aggregator.Note);
            Array.ForEach(failures, aggregator.Fail);
        }
    }
}
