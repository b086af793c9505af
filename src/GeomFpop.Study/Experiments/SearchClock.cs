using System.Diagnostics;
using System.Runtime.InteropServices;

namespace GeomFpop.Study.Experiments;

/// <summary>
/// The processor time of the thread that made it, so that a busy or throttled machine neither lengthens a timing nor ends it
/// early. Any thread may read it. Where the system has no such clock, it is the wall clock.
/// </summary>
internal sealed class SearchClock
{
    private readonly int? clock = FindThreadClock();

    public bool IsProcessorTime => clock is not null;

    public double Seconds => clock is int id && GetTime(id, out TimeSpec time) == 0
        ? time.Seconds + time.Nanoseconds * 1e-9
        : Stopwatch.GetElapsedTime(0).TotalSeconds;

    /// <summary>Runs work on this clock's thread, and cancels it once it has taken some seconds.</summary>
    /// <returns>Null if that stopped it.</returns>
    public T? Limit<T>(double seconds, Func<CancellationToken, T> work, CancellationToken token)
        where T : class
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(token);
        double end = Seconds + seconds;
        var timer = new Timer(_ => StopIfOver(), null, TimeSpan.FromSeconds(seconds), TimeSpan.FromMilliseconds(20));
        try
        {
            return work(limit.Token);
        }
        catch (OperationCanceledException) when (!token.IsCancellationRequested)
        {
            return null;
        }
        finally
        {
            // A callback that is under way must end before the source does.
            timer.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }

        void StopIfOver()
        {
            if (Seconds > end)
                limit.Cancel();
        }
    }

    private static int? FindThreadClock()
    {
        try
        {
            return OperatingSystem.IsLinux() && Environment.Is64BitProcess && GetThreadClock(Self(), out int clock) == 0
                ? clock
                : null;
        }
        catch (Exception error) when (error is DllNotFoundException or EntryPointNotFoundException)
        {
            return null;
        }
    }

    [DllImport("libc", EntryPoint = "pthread_self")]
    private static extern nint Self();

    [DllImport("libc", EntryPoint = "pthread_getcpuclockid")]
    private static extern int GetThreadClock(nint thread, out int clock);

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int GetTime(int clock, out TimeSpec time);

    private readonly record struct TimeSpec(long Seconds, long Nanoseconds);
}
