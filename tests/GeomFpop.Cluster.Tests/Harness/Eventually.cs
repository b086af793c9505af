using System.Diagnostics;

namespace GeomFpop.Cluster.Tests.Harness;

/// <summary>Waits for what another thread or process will bring about.</summary>
internal static class Eventually
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static T Get<T>(Func<T> look, Func<T, bool> isThere)
    {
        for (var clock = Stopwatch.StartNew(); ; Thread.Sleep((int)Math.Clamp(clock.ElapsedMilliseconds / 5, 20, 500)))
        {
            T seen = look();
            if (isThere(seen))
                return seen;
            Assert.True(clock.Elapsed < Patience, $"After {Patience} it is still {seen}.");
        }
    }

    public static void True(Func<bool> condition) => Get(condition, holds => holds);
}
