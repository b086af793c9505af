using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Pruned;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>The geometric update rule (paper, Algorithm 1), for all live candidates at once. Each lane is a candidate.</summary>
/// <remarks>
/// A candidate's living zone is the intersection of its future sets, less the union of its past sets (Proposition 1). Its
/// testing set contains that zone, so the candidate is pruned when the testing set becomes empty.
/// </remarks>
internal sealed class GeomFpopPruner<T>(LiveTable live, ITestingSet<T> testingSets, Selector selector, SearchProgress progress)
    : IPruner where T : struct, ILanes<T>
{
    /// <summary>Each candidate's newest future set, which it shares with the newcomer.</summary>
    private readonly Sets<T> newest = new(live);

    /// <summary>The future or past sets of the selector's current round.</summary>
    private readonly Sets<T> selected = new(live);

    /// <summary>A mask for each vector of candidates, whose lane is set until the testing set is found to be empty.</summary>
    private T[] alive = [];

    [MethodImpl(Hot.Loop)]
    public void Prune()
    {
        int row = (int)live.Rows[live.Count];
        selector.BeginUpdate(live.Count);
        newest.LoadNewest();
        if (alive.Length < newest.End)
            alive = new T[2 * newest.End];
        for (int v = 0; v < newest.End; v++)
            alive[v] = ~T.Of(0);

        testingSets.IntersectNewest(newest, alive);
        for (int round = 0; selector.TrySelectFuture(round, out int endSlot); round++)
        {
            selected.LoadFuture(selector.FuturePartners, endSlot);
            testingSets.Intersect(newest, selected, alive);
            progress.Reach(row, endSlot);
        }

        for (int round = 0; selector.TrySelectPast(round, out int firstSlot); round++)
        {
            selected.LoadPast(selector.PastPartners, firstSlot);
            testingSets.Exclude(newest, selected, alive);
            progress.Reach(row, live.Count - firstSlot);
        }

        for (int v = 0; v < newest.End; v++)
            live.KeepOnly(v * T.Count, alive[v]);
        testingSets.Initialise(live.Count);
    }
}
