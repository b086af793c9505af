using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GeomFpop.Engine.Numerics;

/// <summary>Large arrays that Linux is asked to back with 2 MB pages.</summary>
/// <remarks>
/// The first touch of each 4 kB page traps into the kernel, which takes a quarter of a long search. Most distributions give huge
/// pages only on request. It is a hint: an array is the same if it is refused.
/// </remarks>
internal static class HugePages
{
    private const int PageBytes = 2 << 20, MadvHugepage = 14;

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate int Advise(nint address, nint bytes, int advice);

    /// <summary>An array whose entries are not cleared.</summary>
    public static T[] Allocate<T>(int length) where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(length);
        long bytes = (long)length * Unsafe.SizeOf<T>();
        if (bytes >= PageBytes + PageBytes / 2 && Kernel.Madvise is { } advise)
        {
            var pinned = GCHandle.Alloc(array, GCHandleType.Pinned);
            long start = pinned.AddrOfPinnedObject(), first = (start + PageBytes - 1) & -PageBytes;
            if (((start + bytes) & -PageBytes) - first is > 0 and long whole)
                _ = advise((nint)first, (nint)whole, MadvHugepage);
            pinned.Free();
        }

        return array;
    }

    /// <summary>A class of its own, so that runs with only short series never look the function up.</summary>
    private static class Kernel
    {
        public static readonly Advise? Madvise = OperatingSystem.IsLinux() && Environment.Is64BitProcess
            && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint address)
            ? Marshal.GetDelegateForFunctionPointer<Advise>(address)
            : null;
    }
}
