using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Pruned;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>The paper's Algorithm 1, for every live candidate. Lanes run across candidates.</summary>
internal sealed class GeomFpopPruner<T, TSet>(LiveTable live, Selector select, Pulse pulse) : IPruner
    where T : struct, ILanes<T> where TSet : struct, ITestingSet<TSet, T>
{
    private readonly TSet zones = TSet.Over(live);
    private readonly Sets<T> newest = new(live.Sums.Columns.Length), other = new(live.Sums.Columns.Length);

    [MethodImpl(Hot.Loop)]
    public void Prune()
    {
        select.Begin(live.Count);
        for (int slot = 0; slot < live.Count; slot += T.Count)
        {
            newest.LoadNewest(live, slot);
            T alive = zones.Begin(slot, newest) & (Lanes.From<T>(slot) < T.Of(live.Count));
            int futures = 0, pasts = 0;
            while (alive.Bits != 0 && select.HasFutures(futures++, slot, T.Count))
            {
                other.LoadFuture(live, slot, select.Futures);
                alive &= zones.Intersect(slot, newest, other);
            }

            while (alive.Bits != 0 && select.HasPasts(pasts++, slot, T.Count))
            {
                other.LoadPast(live, slot, select.Pasts);
                alive &= zones.Exclude(slot, newest, other);
            }

            live.Keep(slot, alive);
            pulse.Reach((int)live.Rows[live.Count], (futures + pasts) * T.Count);
        }

        zones.Admit(live.Count);
    }
}
