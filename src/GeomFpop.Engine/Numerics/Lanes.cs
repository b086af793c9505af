using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GeomFpop.Engine.Searches.Bounded;

namespace GeomFpop.Engine.Numerics;

/// <summary>What all vector widths share: the choice among them, and the padded arrays that they read without checks.</summary>
internal static class Lanes
{
    /// <summary>The lanes of the widest vector.</summary>
    public const int MaxCount = 8;

    /// <summary>
    /// How many entries past the end of an array a kernel may touch. The bounded search reaches furthest: its last block may
    /// start at the last row, it reads runs that start at the block's end, and it loads a whole vector there.
    /// </summary>
    public const int Padding = CandidateTree.LeafSize + ResidualRuns.Longest + MaxCount;

    /// <summary>
    /// Stands in for 0 under a division or a logarithm. Its square is still a normal number, so it never slows a core.
    /// </summary>
    public const double Tiny = 1e-150;

    /// <summary>The relative rounding error of one operation.</summary>
    public const double Epsilon = 1.0 / (1L << 53);

    /// <summary>The lanes of the widest vector that this processor runs at full speed.</summary>
    public static int Widest =>
        Vector512.IsHardwareAccelerated ? 8 : Vector256.IsHardwareAccelerated ? 4 : Vector128.IsHardwareAccelerated ? 2 : 1;

    /// <summary>
    /// An array whose first <paramref name="length"/> entries are the caller's to fill, followed by zeroed padding.
    /// </summary>
    public static T[] Allocate<T>(int length) where T : unmanaged
    {
        T[] array = HugePages.Allocate<T>(length + Padding);
        array.AsSpan(length).Clear();
        return array;
    }

    /// <summary>How kernels skip the bounds check. The Checked and Debug builds check that a whole vector fits.</summary>
    [MethodImpl(Hot.Inline)]
    public static ref T At<T>(this T[] array, int index)
    {
        Debug.Assert(index >= 0 && index + (typeof(T).IsPrimitive ? MaxCount : 1) <= array.Length);
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (uint)index);
    }

    /// <summary>The same for a span, which spares a loop the array's test for null.</summary>
    [MethodImpl(Hot.Inline)]
    public static ref T At<T>(this Span<T> span, int index)
    {
        Debug.Assert(index >= 0 && index + (typeof(T).IsPrimitive ? MaxCount : 1) <= span.Length);
        return ref Unsafe.Add(ref MemoryMarshal.GetReference(span), (uint)index);
    }

    [MethodImpl(Hot.Inline)]
    public static T Abs<T>(T value) where T : struct, ILanes<T> => value & T.Of(BitConverter.UInt64BitsToDouble(~0UL >>> 1));

    /// <summary>The largest lane.</summary>
    [MethodImpl(Hot.Inline)]
    public static double Most<T>(T value) where T : struct, ILanes<T> => -(T.Of(0) - value).Least;

    /// <summary>The lanes' own indices, when the first has index <paramref name="first"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public static T From<T>(int first) where T : struct, ILanes<T> => T.Of(first) + T.Indices;

    /// <summary>Whether every lane of a mask is set.</summary>
    [MethodImpl(Hot.Inline)]
    public static bool All<T>(T mask) where T : struct, ILanes<T> => mask.Bits == (1u << T.Count) - 1;
}
