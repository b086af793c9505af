using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>
/// The record of a test that only saves time. A test that keeps failing, as under a small penalty, is tried less often.
/// </summary>
internal struct OptionalTest
{
    private const int FailuresBeforeWaiting = 3;

    /// <summary>The wait doubles with each failure in a row, up to this many.</summary>
    private const int MostFailures = 6;

    private int failures;
    private int turnsToWait;

    /// <summary>Counts one turn, and says whether the test should be tried in it.</summary>
    [MethodImpl(Hot.Inline)]
    public bool IsDue()
    {
        if (turnsToWait > 0)
            turnsToWait--;
        return turnsToWait == 0;
    }

    /// <summary>Records how a try went, and returns that.</summary>
    [MethodImpl(Hot.Inline)]
    public bool Record(bool succeeded)
    {
        failures = succeeded ? 0 : Math.Min(failures + 1, MostFailures);
        turnsToWait = failures < FailuresBeforeWaiting ? 0 : 2 << (failures - FailuresBeforeWaiting);
        return succeeded;
    }
}
