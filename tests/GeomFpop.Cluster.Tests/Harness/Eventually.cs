using System.Diagnostics;

namespace GeomFpop.Cluster.Tests.Harness;

/// <summary>Waits for what another thread or process will bring about.</summary>
internal static class Eventually
{
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(2);

    public static T Get<T>(Func<T> look, Func<T, bool> isAwaited)
    {
        var clock = Stopwatch.StartNew();
        while (true)
        {
            T seen = look();
            if (isAwaited(seen))
                return seen;
            Assert.True(clock.Elapsed < Timeout, $"After {Timeout} it is still {seen}.");

            // A long wait looks less often.
            Thread.Sleep((int)Math.Clamp(clock.ElapsedMilliseconds / 5, 20, 500));
        }
    }

    public static void True(Func<bool> condition) => Get(condition, holds => holds);
}
