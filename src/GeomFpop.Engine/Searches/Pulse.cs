using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches;

/// <summary>Lets a search be cancelled, and reports its progress as a share that never falls.</summary>
internal sealed class Pulse(IProgress<double>? progress, CancellationToken token)
{
    private const double Step = 1.0 / 256;
    private const int WorkBetweenBeats = 1 << 14;

    private double start, perRow, reported;
    private long work;

    /// <summary>Says that the next search, over this many rows, takes the progress from one share to another.</summary>
    public void Cover(double from, double to, int rows)
    {
        token.ThrowIfCancellationRequested();
        (start, perRow) = (from, (to - from) / Math.Max(rows, 1));
    }

    /// <summary>Notes that the search has reached a row, with about this many costs computed since the last call.</summary>
    [MethodImpl(Hot.Inline)]
    public void Reach(int row, long costs)
    {
        if ((work += costs) >= WorkBetweenBeats)
            Beat(row);
    }

    public void Finish() => progress?.Report(reported = 1);

    private void Beat(int row)
    {
        work = 0;
        token.ThrowIfCancellationRequested();
        double share = start + row * perRow;
        if (share >= reported + Step && share < 1)
            progress?.Report(reported = share);
    }
}
