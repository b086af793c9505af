using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GeomFpop.Engine.Numerics;

/// <summary>Choices between single numbers without a branch, which noise and missing cells would keep mispredicting.</summary>
/// <remarks>
/// The JIT compiles <see cref="double.MinNative"/> to a branch, and <see cref="Math.Min(double, double)"/> to several steps.
/// </remarks>
internal static class Branchless
{
    [MethodImpl(Hot.Inline)]
    public static double Min(double a, double b) => Vector128.IsHardwareAccelerated
        ? Vector128.MinNative(Vector128.CreateScalarUnsafe(a), Vector128.CreateScalarUnsafe(b)).ToScalar()
        : double.MinNative(a, b);

    [MethodImpl(Hot.Inline)]
    public static double Max(double a, double b) => Vector128.IsHardwareAccelerated
        ? Vector128.MaxNative(Vector128.CreateScalarUnsafe(a), Vector128.CreateScalarUnsafe(b)).ToScalar()
        : double.MaxNative(a, b);

    /// <summary>The cell, or 0 if it is missing.</summary>
    [MethodImpl(Hot.Inline)]
    public static double OrZero(double cell) => WherePresent(cell, cell);

    /// <summary>The value, or 0 if the cell is missing.</summary>
    [MethodImpl(Hot.Inline)]
    public static double WherePresent(double cell, double value)
    {
        // A missing cell is NaN, which alone is not equal to itself.
        var lanes = Vector128.CreateScalarUnsafe(cell);
        return (Vector128.Equals(lanes, lanes) & Vector128.CreateScalarUnsafe(value)).ToScalar();
    }
}
