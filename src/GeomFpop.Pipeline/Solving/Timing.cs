using System.Diagnostics;
using System.Runtime;

namespace GeomFpop.Pipeline.Solving;

/// <summary>The time that some work took on one thread.</summary>
/// <param name="Wall">Its seconds by the clock, without those spent compiling.</param>
/// <param name="Processor">Its seconds on a processor, which other work on the machine hardly changes.</param>
internal readonly record struct Timing(double Wall, double Processor)
{
    /// <summary>Compiling takes up to some tenths of a second, which matters little to longer work.</summary>
    private const double LongestRepeated = 2;

    public static Timing operator +(Timing first, Timing second) =>
        new(first.Wall + second.Wall, first.Processor + second.Processor);

    public static Timing operator /(Timing whole, int parts) => new(whole.Wall / parts, whole.Processor / parts);

    /// <summary>
    /// Does work and times it. Compiling would swamp the first search of each method, and its processor time cannot be told
    /// apart. So short work during which something was compiled is done again, and the second time counts.
    /// </summary>
    public static (T Result, Timing Time) Of<T>(Func<T> work)
    {
        long compiledBefore = JitInfo.GetCompiledMethodCount(currentThread: true);
        (T Result, Timing Time) first = Once(work);
        bool hasCompiled = JitInfo.GetCompiledMethodCount(currentThread: true) > compiledBefore;
        return hasCompiled && first.Time.Processor < LongestRepeated ? Once(work) : first;
    }

    private static (T Result, Timing Time) Once<T>(Func<T> work)
    {
        var clock = new SearchClock();
        (TimeSpan wall, double processor) = (WallWithoutCompiling(), clock.Seconds);
        T result = work();
        return (result, new(Math.Max(0, (WallWithoutCompiling() - wall).TotalSeconds), clock.Seconds - processor));
    }

    private static TimeSpan WallWithoutCompiling() =>
        Stopwatch.GetElapsedTime(0) - JitInfo.GetCompilationTime(currentThread: true);
}
