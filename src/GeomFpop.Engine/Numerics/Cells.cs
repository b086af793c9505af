using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GeomFpop.Engine.Numerics;

/// <summary>Handles missing cells without a branch, which would be mispredicted wherever they lie at random.</summary>
internal static class Cells
{
    [MethodImpl(Hot.Inline)]
    public static double OrZero(double cell) => WherePresent(cell, cell);

    /// <summary>The value, or 0 if the cell is missing.</summary>
    [MethodImpl(Hot.Inline)]
    public static double WherePresent(double cell, double value)
    {
        var lanes = Vector128.CreateScalarUnsafe(cell);
        return (Vector128.Equals(lanes, lanes) & Vector128.CreateScalarUnsafe(value)).ToScalar();
    }
}
