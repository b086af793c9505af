using GeomFpop.Formats;

namespace GeomFpop.Jobs;

/// <summary>One input on its way through a <see cref="LocalRun"/>, whose lock guards all but <see cref="ReadNext"/>.</summary>
/// <param name="analysis">What is solved.</param>
/// <param name="index">The input's place in the run.</param>
/// <param name="sources">The input; for a join, all of them.</param>
internal sealed class InputFeed(Analysis analysis, int index, IReadOnlyList<InputSource> sources)
{
    private readonly Queue<Step> _steps = [];
    private readonly List<ReadNote> _notes = [];
    private IEnumerator<Sample>? _samples;
    private SampleBatches? _latest;
    private string? _failure;
    private bool _ended;
    private long _samplesRead;
    private long _seriesRead;

    public bool IsBeingRead { get; set; }

    /// <summary>Whether it has given a sample, or ended without one.</summary>
    public bool IsKnown { get; private set; }

    /// <summary>How many series it has, taking the samples that are still to come to be like the earlier ones.</summary>
    public double SeriesExpected { get; private set; }

    public bool CanRead => !IsBeingRead && !_ended;

    public bool IsWritten => _ended && _steps.Count == 0;

    public int StepsWaiting => _steps.Count;

    /// <summary>The sample that still has batches to give out, if any.</summary>
    public SampleBatches? Sample => _latest is { HasMore: true } ? _latest : null;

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
            _samples ??= Samples(cancellation).GetEnumerator();
            if (_samples.MoveNext())
                sample = new SampleBatches(new SampleSolver(analysis, _samples.Current), index);
        }
        catch (InputException error)
        {
            _failure = error.Message;
        }
        finally
        {
            if (sample is null)
                _samples?.Dispose();
        }

        return sample;
    }

    /// <summary>Takes in what <see cref="ReadNext"/> gave, and says how many steps that added.</summary>
    public int Accept(SampleBatches? sample)
    {
        (IsBeingRead, _latest, _ended) = (false, sample, sample is null);
        BytesToRead = sample is { HasMore: true } ? sample.Bytes + sample.NextBatchBytes : 0;
        IsKnown = true;
        _seriesRead += sample?.Solver.Sample.Series.Count ?? 0;
        SeriesExpected = _seriesRead * (sample is null ? 1 : Math.Max(1, (double)sample.Solver.Sample.Siblings / ++_samplesRead));
        if (_ended)
            _samples = null;

        // A reader may still add to the notes, so they are copied.
        ReadNote[] notes = [.. _notes];
        _notes.Clear();
        string[] failures = sample is null
            ? _failure is null ? [] : [_failure]
            : [.. sample.Solver.Sample.Failures.Select(failure => failure.Message)];
        if (notes.Length + failures.Length == 0)
            return 0;
        _steps.Enqueue(new Messages(notes, failures));
        return 1;
    }

    public void Add(Batch batch) => _steps.Enqueue(batch);

    public Step? TakeFinishedStep() => _steps.TryPeek(out Step? step) && step.IsFinished ? _steps.Dequeue() : null;

    private IEnumerable<Sample> Samples(CancellationToken cancellation) => analysis.Read.Join
        ? [SampleReader.Join(sources, analysis.Read, _notes.Add, cancellation)]
        : SampleReader.Read(sources[0], analysis.Read, _notes.Add, cancellation);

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

/// <summary>Something that has its place in the output.</summary>
internal abstract class Step
{
    public abstract bool IsFinished { get; }

    /// <param name="aggregator">Takes it.</param>
    /// <param name="series">The outcomes so far of a series whose settings are spread over several batches.</param>
    /// <param name="settings">How many outcomes make a whole series.</param>
    public abstract void WriteTo(Aggregator aggregator, List<Outcome> series, int settings);
}
