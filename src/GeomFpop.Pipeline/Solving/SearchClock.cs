using System.Diagnostics;
using System.Runtime.InteropServices;

namespace GeomFpop.Pipeline.Solving;

/// <summary>
/// Measures the processor time of the thread that created it, so that a busy machine neither lengthens a timing nor ends it
/// early. Any thread may read it. Where the system has no such clock, it measures wall time.
/// </summary>
internal sealed class SearchClock
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(20);

    private readonly int? threadClock = FindThreadClock();

    public bool IsProcessorTime => threadClock is not null;

    public double Seconds => threadClock is int id && GetTime(id, out TimeSpec time) == 0
        ? time.Seconds + time.Nanoseconds * 1e-9
        : Stopwatch.GetElapsedTime(0).TotalSeconds;

    /// <summary>Runs work on this clock's thread, and cancels it once it has taken the given seconds.</summary>
    /// <returns>The work's result, or null if the limit stopped it.</returns>
    public T? Limit<T>(double seconds, Func<CancellationToken, T> work, CancellationToken token)
        where T : class
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(token);
        double end = Seconds + seconds;
        var timer = new Timer(_ => StopIfOver(), null, TimeSpan.FromSeconds(seconds), CheckInterval);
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
            // A callback that is under way must end before the token source is disposed.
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
        if (!OperatingSystem.IsLinux() || !Environment.Is64BitProcess)
            return null;
        try
        {
            return GetThreadClock(CurrentThread(), out int clock) == 0 ? clock : null;
        }
        catch (Exception error) when (error is DllNotFoundException or EntryPointNotFoundException)
        {
            return null;
        }
    }

    [DllImport("libc", EntryPoint = "pthread_self")]
    private static extern nint CurrentThread();

    [DllImport("libc", EntryPoint = "pthread_getcpuclockid")]
    private static extern int GetThreadClock(nint thread, out int clock);

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int GetTime(int clock, out TimeSpec time);

    private readonly record struct TimeSpec(long Seconds, long Nanoseconds);
}
