using GeomFpop.Formats;
using GeomFpop.Pipeline;

namespace GeomFpop.Native.Interop;

/// <summary>One call of a host, from its start to its end. Whatever goes wrong in it becomes its answer.</summary>
internal sealed unsafe class Call : IDisposable
{
    /// <summary>
    /// Shorter work is done on the host's thread, since starting another would take much of its time. It cannot be interrupted
    /// there, and the estimate may be hundreds of times too low.
    /// </summary>
    private const double LongestOnHostsThread = 0.001;

    /// <summary>The collector runs only during calls, so garbage beyond this is given back at the end of one.</summary>
    private const long MostBytesKept = 256 << 20;

    private static int stopping;

    private readonly Lock gate = new();
    private readonly CancellationTokenSource stop = new();
    private readonly AnswerMemory memory = new();
    private CAnswer* answer = AnswerMemory.OutOfMemory;
    private Thread? thread;
    private bool hasAnswered;
    private bool isAbandoned;

    /// <summary>How many calls have been ended, and may still be reading their cells.</summary>
    public static int Stopping => Volatile.Read(ref stopping);

    public void Start(Func<Request> read) => Guard(() =>
    {
        Request request = read();
        if (request.EstimatedSeconds < LongestOnHostsThread)
        {
            Run(request);
            return;
        }

        var started = new Thread(() => RunOnOwnThread(request)) { IsBackground = true, Name = "geomfpop" };
        started.Start();
        thread = started;
    });

    /// <returns>Null if the answer is not ready.</returns>
    public CAnswer* Wait(int milliseconds) => thread is null || thread.Join(milliseconds) ? answer : null;

    /// <summary>It never waits. A call that is still working frees itself when it has stopped.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            isAbandoned = thread is not null && !hasAnswered;
            if (isAbandoned)
            {
                Interlocked.Increment(ref stopping);
                stop.Cancel();
                return;
            }
        }

        Free();
    }

    private static Answer AnswerTo(Exception error) => error is UsageException or InputException
        ? new(Status.Refused, HostWording.Of(error.Message))
        : new(Status.Fault, $"the engine failed, which is a bug. Please report this: {error.GetType().Name}: {error.Message}");

    private void Run(Request request) => answer = memory.Copy(Tasks.Run(request, stop.Token));

    private void RunOnOwnThread(Request request)
    {
        Guard(() => Run(request));
        lock (gate)
        {
            hasAnswered = true;
            if (!isAbandoned)
                return;
        }

        Interlocked.Decrement(ref stopping);
        Free();
    }

    private void Free()
    {
        stop.Dispose();
        memory.Dispose();
        if (thread is not null && GC.GetTotalMemory(forceFullCollection: false) > MostBytesKept)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    private void Guard(Action work)
    {
        try
        {
            try
            {
                work();
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                answer = memory.Copy(AnswerTo(error));
            }
        }
        catch (OutOfMemoryException)
        {
            answer = AnswerMemory.OutOfMemory;
        }
    }
}
