using GeomFpop.Formats;
using GeomFpop.Pipeline;

namespace GeomFpop.Native.Interop;

/// <summary>One call of a host, from its start to its end. Whatever goes wrong in it becomes its answer.</summary>
internal sealed unsafe class Call : IDisposable
{
    /// <summary>Shorter work is done on the host's thread, since starting another would take much of its time.</summary>
    private const double LongestOnHostsThread = 0.02;

    /// <summary>The collector runs only during calls, so garbage beyond this is given back at the end of one.</summary>
    private const long MostBytesKept = 256 << 20;

    private readonly CancellationTokenSource stop = new();
    private readonly AnswerMemory memory = new();
    private CAnswer* answer = AnswerMemory.OutOfMemory;
    private Thread? thread;

    public void Start(Func<Request> read) => Guard(() =>
    {
        Request request = read();
        if (request.EstimatedSeconds < LongestOnHostsThread)
        {
            Run(request);
            return;
        }

        var started = new Thread(() => Guard(() => Run(request))) { IsBackground = true, Name = "geomfpop" };
        started.Start();
        thread = started;
    });

    /// <returns>Null if the answer is not ready.</returns>
    public CAnswer* Wait(int milliseconds) => thread is null || thread.Join(milliseconds) ? answer : null;

    public void Dispose()
    {
        stop.Cancel();
        thread?.Join();
        stop.Dispose();
        memory.Dispose();
        if (thread is not null && GC.GetTotalMemory(forceFullCollection: false) > MostBytesKept)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    private static Answer AnswerTo(Exception error) => error is UsageException or InputException
        ? new(Status.Refused, HostWording.Of(error.Message))
        : new(Status.Fault, $"the engine failed, which is a bug. Please report this: {error.GetType().Name}: {error.Message}");

    private void Run(Request request) => answer = memory.Copy(Tasks.Run(request, stop.Token));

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
