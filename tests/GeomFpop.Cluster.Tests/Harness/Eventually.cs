using System.Diagnostics;

namespace GeomFpop.Cluster.Tests;

/// <summary>Waits for what another thread or process will bring about.</summary>
internal static class Eventually
{
    public static T Get<T>(Func<T> look, Func<T, bool> isThere, int seconds = 90)
    {
        for (var clock = Stopwatch.StartNew(); ; Thread.Sleep(50))
        {
            T seen = look();
            if (isThere(seen))
                return seen;
            Assert.True(clock.Elapsed.TotalSeconds < seconds, $"After {seconds} s it is still {seen}.");
        }
    }

    public static void True(Func<bool> condition, int seconds = 90) => Get(condition, holds => holds, seconds);
}
