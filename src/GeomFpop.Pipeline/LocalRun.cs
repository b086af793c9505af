using System.Runtime.ExceptionServices;
using GeomFpop.Formats.Inputs;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Local;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline;

/// <summary>
/// Runs an analysis in this process, with no store. Threads read inputs and solve batches in any order; the calling thread
/// hands what they find to the aggregator in the order of the output.
/// </summary>
/// <remarks>
/// Memory is bounded in three ways. Solving comes before reading, so samples do not pile up. Nothing starts that would pass
/// the memory budget, unless nothing else can run. And while an early series is slow, only so much is done ahead of it.
/// </remarks>
internal sealed class LocalRun(
    Analysis analysis, IReadOnlyList<InputSource> inputs, LocalLimits limits, CancellationToken cancellation)
{
    /// <summary>Guards every field here and in the feeds. Waiters are woken whenever any of them changes.</summary>
    private readonly object gate = new();

    /// <summary>The inputs that have been started and are not yet written, in order.</summary>
    private readonly List<InputFeed> feeds = [];
    private readonly int feedCount = analysis.Read.Join ? Math.Min(1, inputs.Count) : inputs.Count;
    private readonly HashSet<string> warnedMethods = [];
    private int started;
    private int known;
    private int running;
    private int ahead;
    private long reservedBytes;
    private double seriesFound;
    private double seriesDone;
    private ExceptionDispatchInfo? fault;

    /// <summary>Told how many series are done, and how many there seem to be.</summary>
    public Action<double, double>? Progress { get; init; }

    /// <summary>Told at once, from any thread, of a search that is about to take hours.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>The most memory that was set aside at one time.</summary>
    public long PeakBytes { get; private set; }

    private int MostAhead => 64 * limits.Threads;

    /// <summary>Does all the work. The caller then completes the aggregator.</summary>
    public void Run(Aggregator aggregator)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        CancellationToken token = stop.Token;
        using CancellationTokenRegistration wake = token.Register(() => Change(() => { }));
        for (int i = 0; i < limits.Threads; i++)
            new Thread(() => Work(token)) { IsBackground = true, Name = "solver" }.Start();
        try
        {
            List<Outcome> series = [];
            while (NextToWrite() is { } step)
                step.WriteTo(aggregator, series, analysis.Settings.Count);
        }
        finally
        {
            stop.Cancel();
        }
    }

    private Step? NextToWrite()
    {
        lock (gate)
        {
            while (true)
            {
                cancellation.ThrowIfCancellationRequested();
                fault?.Throw();
                if (feeds.Count == 0 && started == feedCount)
                    return null;
                if (feeds.Count > 0 && feeds[0].TakeFinishedStep() is { } step)
                {
                    ahead--;
                    Monitor.PulseAll(gate);
                    return step;
                }

                if (feeds.Count > 0 && feeds[0].IsWritten)
                {
                    feeds.RemoveAt(0);
                    Monitor.PulseAll(gate);
                }
                else
                {
                    Monitor.Wait(gate);
                }
            }
        }
    }

    private void Work(CancellationToken token)
    {
        try
        {
            while (NextTask(token) is { } task)
                task();
        }
        catch (Exception error)
        {
            Change(() => fault ??= ExceptionDispatchInfo.Capture(error));
        }
    }

    private Action? NextTask(CancellationToken token)
    {
        lock (gate)
        {
            while (!token.IsCancellationRequested)
            {
                if (Choose(token) is { } task)
                {
                    running++;
                    return task;
                }

                Monitor.Wait(gate);
            }

            return null;
        }
    }

    /// <summary>The earliest task that may start now.</summary>
    private Action? Choose(CancellationToken token)
    {
        foreach (InputFeed feed in feeds)
        {
            // The first input is the one being written, so others' work must never hold it up.
            bool first = feed == feeds[0];
            if ((first ? feed.StepsWaiting : ahead) >= MostAhead)
                return null;
            if (feed.Sample is { } sample)
            {
                if (!Admit(sample.NextBatchBytes, first))
                    return null;
                Batch batch = sample.TakeBatch();
                feed.Add(batch);
                ahead++;
                return () => Solve(batch, token);
            }

            if (feed.CanRead)
                return Admit(feed.BytesToRead, first) ? StartReading(feed, token) : null;
        }

        if (started == feedCount || ahead + feeds.Count >= MostAhead)
            return null;
        var next = new InputFeed(analysis, started, analysis.Read.Join ? inputs : [inputs[started]]);
        if (!Admit(next.BytesToRead, first: feeds.Count == 0))
            return null;
        started++;
        feeds.Add(next);
        return StartReading(next, token);
    }

    private bool Admit(long bytes, bool first)
    {
        if (reservedBytes + bytes > limits.MemoryBytes && !(first && running == 0))
            return false;
        Reserve(bytes);
        return true;
    }

    private void Reserve(long bytes) => PeakBytes = Math.Max(PeakBytes, reservedBytes += bytes);

    private Action StartReading(InputFeed feed, CancellationToken token)
    {
        long reserved = feed.BytesToRead;
        feed.IsBeingRead = true;
        return () =>
        {
            Garbage.MakeRoom(reserved, limits.MemoryBytes);
            SampleBatches? sample = feed.ReadNext(token);
            if (sample is not null)
                WarnIfSlow(sample.Solver);
            Change(() =>
            {
                running--;
                known += feed.IsKnown ? 0 : 1;
                seriesFound -= feed.SeriesExpected;
                ahead += feed.Accept(sample);
                seriesFound += feed.SeriesExpected;
                Reserve((sample?.Bytes ?? 0) - reserved);
            });
        };
    }

    private void Solve(Batch batch, CancellationToken token)
    {
        Garbage.MakeRoom(batch.Bytes, limits.MemoryBytes);
        double reported = 0;
        batch.Solve(series => Advance(series), token);
        Change(() =>
        {
            running--;
            Reserve(-batch.Finish());
            Advance(batch.SeriesShare);
        });

        void Advance(double series)
        {
            lock (gate)
            {
                seriesDone += series - reported;
                reported = series;

                // Inputs that are still to be read are taken to be like those that have been.
                double expected = Math.Round(seriesFound * feedCount / Math.Max(1, known));
                Progress?.Invoke(seriesDone, expected);
            }
        }
    }

    private void WarnIfSlow(SampleSolver solver)
    {
        if (Warn is null || analysis.Spec.Method is null
            || solver.Sample.Series.MaxBy(series => series.Length) is not { } longest)
            return;
        foreach (Setting setting in analysis.Settings)
        {
            if (Estimate.SlowSearchWarning(longest.Length, solver.Sample.Columns.Count, setting) is not { } warning)
                continue;
            lock (warnedMethods)
            {
                if (warnedMethods.Add(setting.Method.ToString()))
                    Warn($"warning: {solver.Place(longest.Chromosome)}: {warning}");
            }
        }
    }

    private void Change(Action change)
    {
        lock (gate)
        {
            change();
            Monitor.PulseAll(gate);
        }
    }
}
