using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Pruned;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>The paper's Algorithm 1, for all live candidates at once. Lanes run across candidates.</summary>
internal sealed class GeomFpopPruner<T>(LiveTable live, ITestingSet<T> zones, Selector select, SearchProgress progress) : IPruner
    where T : struct, ILanes<T>
{
    private readonly Sets<T> newest = new(live), other = new(live);
    private T[] alive = [];

    [MethodImpl(Hot.Loop)]
    public void Prune()
    {
        int row = (int)live.Rows[live.Count];
        select.Begin(live.Count);
        newest.LoadNewest();
        alive = newest.End > alive.Length ? new T[2 * newest.End] : alive;
        for (int v = 0; v < newest.End; v++)
            alive[v] = ~T.Of(0);

        zones.Begin(newest, alive);
        for (int round = 0; select.NextFutures(round) is > 0 and int end; round++)
        {
            other.LoadFuture(select.Futures, end);
            zones.Intersect(newest, other, alive);
            progress.Reach(row, end);
        }

        for (int round = 0; select.NextPasts(round) is int first && first < live.Count; round++)
        {
            other.LoadPast(select.Pasts, first);
            zones.Exclude(newest, other, alive);
            progress.Reach(row, live.Count - first);
        }

        for (int v = 0; v < newest.End; v++)
            live.Keep(v * T.Count, alive[v]);
        zones.Admit(live.Count);
    }
}
