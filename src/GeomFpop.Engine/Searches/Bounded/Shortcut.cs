using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>
/// The record of a test that only saves time. One that keeps failing, as under a small penalty, is tried less often.
/// </summary>
internal struct Shortcut
{
    private int failures, rest;

    [MethodImpl(Hot.Inline)]
    public bool IsWorthTrying() => rest == 0 || --rest == 0;

    [MethodImpl(Hot.Inline)]
    public bool Note(bool succeeded)
    {
        failures = succeeded ? 0 : Math.Min(failures + 1, 6);
        rest = failures < 3 ? 0 : 1 << (failures - 2);
        return succeeded;
    }
}
