using System.Runtime.InteropServices;

namespace GeomFpop.Native.Interop;

/// <summary>The functions that c/loader.c passes calls on to. c/geomfpop.h says what they do.</summary>
/// <remarks>
/// An exception that left one of them would abort the host. <see cref="Call"/> makes every exception an answer, and so only a
/// lack of memory for that is caught here.
/// </remarks>
internal static unsafe class Exports
{
    [UnmanagedCallersOnly(EntryPoint = "geomfpop_engine_start")]
    private static nint Start(CRequest* request)
    {
        try
        {
            var handle = new GCHandle<Call>(new Call());
            CRequest copy = *request;
            handle.Target.Start(() => copy.Read());
            return GCHandle<Call>.ToIntPtr(handle);
        }
        catch (OutOfMemoryException)
        {
            return 0;
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "geomfpop_engine_wait")]
    private static CAnswer* Wait(nint call, int milliseconds) =>
        GCHandle<Call>.FromIntPtr(call).Target.Wait(Math.Max(0, milliseconds));

    /// <summary>The loader ends a call of 0 to start the runtime.</summary>
    [UnmanagedCallersOnly(EntryPoint = "geomfpop_engine_end")]
    private static int End(nint call)
    {
        if (call != 0)
        {
            using var handle = GCHandle<Call>.FromIntPtr(call);
            handle.Target.Dispose();
        }

        return Call.Stopping;
    }
}
