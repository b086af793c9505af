using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches;

/// <summary>Lets a search be cancelled, and reports its progress as a share that never falls.</summary>
internal sealed class SearchProgress(IProgress<double>? progress, CancellationToken token)
{
    private const double SmallestStep = 1.0 / 256;
    private const int CostsBetweenChecks = 1 << 14;

    private double shareAtStart;
    private double sharePerRow;
    private double reported;
    private long costsAtLastCheck;

    /// <summary>About how many costs have been computed. It is the same on every processor.</summary>
    public long Costs { get; private set; }

    /// <summary>Says that the next search, over this many rows, takes the progress from one share to another.</summary>
    public void BeginSearch(double from, double to, int rows)
    {
        token.ThrowIfCancellationRequested();
        shareAtStart = from;
        sharePerRow = (to - from) / Math.Max(rows, 1);
    }

    /// <summary>Notes that the search has reached a row, with about this many costs computed since the last call.</summary>
    [MethodImpl(Hot.Inline)]
    public void Reach(int row, long costs)
    {
        Costs += costs;
        if (Costs - costsAtLastCheck >= CostsBetweenChecks)
            Check(row);
    }

    public void Finish() => Report(1);

    private void Check(int row)
    {
        costsAtLastCheck = Costs;
        token.ThrowIfCancellationRequested();
        double share = shareAtStart + row * sharePerRow;
        if (share >= reported + SmallestStep && share < 1)
            Report(share);
    }

    private void Report(double share)
    {
        reported = share;
        progress?.Report(share);
    }
}
