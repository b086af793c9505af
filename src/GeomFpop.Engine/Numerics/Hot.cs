using System.Runtime.CompilerServices;

namespace GeomFpop.Engine.Numerics;

/// <summary>
/// How kernels are compiled: optimised from their first call, so that the first series of a run is as fast as the last.
/// </summary>
internal static class Hot
{
    /// <summary>For a formula that belongs inside its caller's loop.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization;

    /// <summary>For a loop. The JIT's inlining budget is per method, so each loop gets a method of its own.</summary>
    public const MethodImplOptions Loop = MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization;
}
