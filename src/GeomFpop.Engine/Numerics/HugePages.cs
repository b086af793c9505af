using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GeomFpop.Engine.Numerics;

/// <summary>Large arrays that Linux is asked to back with 2 MB pages.</summary>
/// <remarks>
/// The first touch of each 4 kB page traps into the kernel, which takes a quarter of a long search. Most distributions give huge
/// pages only on request. The request is only a hint, and the array works the same if it is refused.
/// </remarks>
internal static class HugePages
{
    private const int PageBytes = 2 << 20;

    /// <summary>Huge pages start at multiples of their size, so a smaller array is unlikely to contain a whole one.</summary>
    private const int SmallestArrayBytes = PageBytes + PageBytes / 2;

    /// <summary>Linux's MADV_HUGEPAGE.</summary>
    private const int MadvHugepage = 14;

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate int Advise(nint address, nint bytes, int advice);

    /// <summary>An array whose entries are not cleared.</summary>
    public static T[] Allocate<T>(int length) where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(length);
        long bytes = (long)length * Unsafe.SizeOf<T>();
        if (bytes >= SmallestArrayBytes && Kernel.Madvise is { } advise)
        {
            var pinned = GCHandle.Alloc(array, GCHandleType.Pinned);
            long start = pinned.AddrOfPinnedObject();
            long pagesStart = RoundDownToPage(start + PageBytes - 1);
            long pagesEnd = RoundDownToPage(start + bytes);
            if (pagesEnd > pagesStart)
                _ = advise((nint)pagesStart, (nint)(pagesEnd - pagesStart), MadvHugepage);
            pinned.Free();
        }

        return array;
    }

    private static long RoundDownToPage(long address) => address & -PageBytes;

    /// <summary>This is a class of its own, so that runs with only short series never look the function up.</summary>
    private static class Kernel
    {
        public static readonly Advise? Madvise = OperatingSystem.IsLinux() && Environment.Is64BitProcess
            && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint address)
            ? Marshal.GetDelegateForFunctionPointer<Advise>(address)
            : null;
    }
}
