using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GeomFpop.Engine.Numerics;

/// <summary>An array of vectors that starts on a cache line. A store that straddles two lines costs twice as much.</summary>
internal readonly struct Aligned<T> where T : struct
{
    private const int CacheLineBytes = 64;

    private readonly byte[] bytes;
    private readonly int offset;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public Aligned(int length)
    {
        bytes = GC.AllocateArray<byte>(checked(length * Unsafe.SizeOf<T>() + 2 * CacheLineBytes), pinned: true);
        Length = length;

        // The array is pinned, so the distance from its start to the next cache line never changes.
        offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(bytes, 0) & (CacheLineBytes - 1));
    }

    public int Length { [MethodImpl(Hot.Inline)] get; }

    public Span<T> Span
    {
        [MethodImpl(Hot.Inline)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<byte, T>(ref bytes.At(offset)), Length);
    }

    public ref T this[int index] { [MethodImpl(Hot.Inline)] get => ref Span[index]; }
}
