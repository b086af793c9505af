using System.Runtime.ExceptionServices;
using GeomFpop.Engine;
using GeomFpop.Formats.Inputs;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Local;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Pipeline;

/// <summary>
/// Runs an analysis in this process, with no store. Worker threads read inputs and solve batches in any order, and the calling
/// thread hands what they find to the aggregator in the order of the output.
/// </summary>
/// <remarks>
/// Memory is bounded in three ways. Solving comes before reading, so samples do not pile up. Nothing starts that would pass
/// the memory budget, unless nothing else can run. While an early series is slow, only a limited number of steps are done
/// ahead of it.
/// </remarks>
internal sealed class LocalRun(
    Analysis analysis, IReadOnlyList<InputSource> sources, LocalLimits limits, CancellationToken cancellation)
{
    private const int StepsPerThreadAheadOfSlowSeries = 64;

    /// <summary>More would only take the writer's core, and give the collector more results to move.</summary>
    private const int StepsPerThreadAheadOfWriter = 2;

    /// <summary>Guards every field here and in the open inputs. Waiting threads are woken whenever one changes.</summary>
    private readonly object gate = new();

    /// <summary>The inputs that have been started and are not yet written, in order. The first is being written.</summary>
    private readonly List<LocalInput> openInputs = [];

    /// <summary>A join reads all its sources as one input.</summary>
    private readonly int inputCount = analysis.Read.Join ? Math.Min(1, sources.Count) : sources.Count;

    /// <summary>Guarded by its own lock, so that printing a warning holds up no other work.</summary>
    private readonly HashSet<Method> warnedMethods = [];
    private int inputsStarted;
    private int inputsOfKnownSize;
    private int runningTasks;
    private int unwrittenSteps;
    private long reservedBytes;

    /// <summary>The series that the inputs of known size are expected to hold.</summary>
    private double seriesExpected;
    private double seriesDone;
    private ExceptionDispatchInfo? workerFault;

    /// <summary>Told how many series are done, and how many there seem to be.</summary>
    public Action<double, double>? Progress { get; init; }

    /// <summary>Told at once, from any thread, of a search that is about to take hours.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>The most memory that was reserved at one time.</summary>
    public long PeakBytes { get; private set; }

    private int MaxUnwrittenSteps => limits.Threads
        * (openInputs is [{ HasFinishedStep: true }, ..] ? StepsPerThreadAheadOfWriter : StepsPerThreadAheadOfSlowSeries);

    /// <summary>Does all the work. The caller then completes the aggregator.</summary>
    public void Run(Aggregator aggregator)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        CancellationToken token = stop.Token;
        using CancellationTokenRegistration wakeWhenStopped = token.Register(WakeAll);
        for (int i = 0; i < limits.Threads; i++)
            new Thread(() => RunTasks(token)) { IsBackground = true, Name = "solver" }.Start();
        try
        {
            List<Outcome> partialSeries = [];
            while (WaitForNextStep() is { } step)
                step.WriteTo(aggregator, partialSeries);
        }
        finally
        {
            stop.Cancel();
        }
    }

    /// <returns>Null when everything has been written.</returns>
    private OutputStep? WaitForNextStep()
    {
        lock (gate)
        {
            while (true)
            {
                cancellation.ThrowIfCancellationRequested();
                workerFault?.Throw();
                if (openInputs.Count == 0 && inputsStarted == inputCount)
                    return null;
                LocalInput? first = openInputs.FirstOrDefault();
                if (first?.TakeFinishedStep() is { } step)
                {
                    unwrittenSteps--;
                    Monitor.PulseAll(gate);
                    return step;
                }

                if (first is { IsWritten: true })
                {
                    openInputs.RemoveAt(0);
                    Monitor.PulseAll(gate);
                }
                else
                {
                    Monitor.Wait(gate);
                }
            }
        }
    }

    private void RunTasks(CancellationToken token)
    {
        try
        {
            while (WaitForNextTask(token) is { } task)
                task();
        }
        catch (Exception error)
        {
            lock (gate)
            {
                workerFault ??= ExceptionDispatchInfo.Capture(error);
                Monitor.PulseAll(gate);
            }
        }
    }

    /// <returns>Null when the run has stopped.</returns>
    private Action? WaitForNextTask(CancellationToken token)
    {
        lock (gate)
        {
            while (!token.IsCancellationRequested)
            {
                if (ClaimEarliestTask(token) is { } task)
                {
                    runningTasks++;
                    return task;
                }

                Monitor.Wait(gate);
            }

            return null;
        }
    }

    /// <summary>Reserves memory for the task that comes first in the output, and returns it. Null if it must wait.</summary>
    private Action? ClaimEarliestTask(CancellationToken token)
    {
        foreach (LocalInput input in openInputs)
        {
            // The first input is the one being written, so the steps of later inputs must never hold it up.
            bool isFirst = input == openInputs[0];
            if ((isFirst ? input.StepsWaiting : unwrittenSteps) >= MaxUnwrittenSteps)
                return null;
            if (input.SampleWithBatches is { } sample)
                return TryReserve(sample.NextBatchBytes, isFirst) ? ClaimBatch(input, sample, token) : null;
            if (input.CanRead)
                return TryReserve(input.NextSampleBytes, isFirst) ? ClaimReading(input, token) : null;
        }

        if (inputsStarted == inputCount || unwrittenSteps + openInputs.Count >= MaxUnwrittenSteps)
            return null;
        var next = new LocalInput(analysis, inputsStarted, analysis.Read.Join ? sources : [sources[inputsStarted]],
            threads: Math.Max(1, limits.Threads / inputCount));
        if (!TryReserve(next.NextSampleBytes, isForFirstInput: openInputs.Count == 0))
            return null;
        inputsStarted++;
        openInputs.Add(next);
        return ClaimReading(next, token);
    }

    private bool TryReserve(long bytes, bool isForFirstInput)
    {
        bool fits = reservedBytes + bytes <= limits.MemoryBytes;
        bool nothingElseCanRun = isForFirstInput && runningTasks == 0;
        if (!fits && !nothingElseCanRun)
            return false;
        AddReserved(bytes);
        return true;
    }

    private void AddReserved(long bytes)
    {
        reservedBytes += bytes;
        PeakBytes = Math.Max(PeakBytes, reservedBytes);
    }

    private Action ClaimBatch(LocalInput input, SampleBatcher sample, CancellationToken token)
    {
        Batch batch = sample.TakeBatch();
        input.Add(batch);
        unwrittenSteps++;
        return () => Solve(batch, token);
    }

    private Action ClaimReading(LocalInput input, CancellationToken token)
    {
        long reserved = input.NextSampleBytes;
        input.IsBeingRead = true;
        return () => Read(input, reserved, token);
    }

    private void Read(LocalInput input, long reserved, CancellationToken token)
    {
        MemoryPressure.MakeRoom(reserved, limits.MemoryBytes);
        SampleBatcher? sample = input.ReadNext(token);
        if (sample is not null)
            WarnIfSlow(sample.Solver);
        lock (gate)
        {
            runningTasks--;
            if (!input.IsSizeKnown)
                inputsOfKnownSize++;
            seriesExpected -= input.SeriesExpected;
            unwrittenSteps += input.Accept(sample);
            seriesExpected += input.SeriesExpected;

            // The sample's true size takes the place of the guess.
            AddReserved((sample?.Bytes ?? 0) - reserved);
            Monitor.PulseAll(gate);
        }
    }

    private void Solve(Batch batch, CancellationToken token)
    {
        MemoryPressure.MakeRoom(batch.Bytes, limits.MemoryBytes);
        MemoryPressure.ReuseArrays(batch.Bytes);
        double reportedShare = 0;
        batch.Solve(ReportProgress, token);
        lock (gate)
        {
            runningTasks--;
            AddReserved(-batch.Finish());
            ReportProgress(batch.SeriesShare);
            Monitor.PulseAll(gate);
        }

        void ReportProgress(double share)
        {
            lock (gate)
            {
                seriesDone += share - reportedShare;
                reportedShare = share;

                // Inputs that are still to be read are taken to be like those that have been.
                double total = Math.Round(seriesExpected * inputCount / Math.Max(1, inputsOfKnownSize));
                Progress?.Invoke(seriesDone, total);
            }
        }
    }

    /// <summary>Warns once in a run for each method.</summary>
    private void WarnIfSlow(SampleSolver solver)
    {
        if (Warn is null || solver.Sample.Series.MaxBy(series => series.Length) is not { } longest)
            return;
        foreach ((Method method, string text) in
            Estimate.SlowSearchWarnings(SeriesSize.Of(longest), analysis))
        {
            lock (warnedMethods)
            {
                if (warnedMethods.Add(method))
                    Warn($"warning: {solver.Place(longest.Chromosome)}: {text}");
            }
        }
    }

    private void WakeAll()
    {
        lock (gate)
            Monitor.PulseAll(gate);
    }
}
