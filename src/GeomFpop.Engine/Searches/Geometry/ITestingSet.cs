using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Pruned;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>A simple set that holds a candidate's living zone, for the candidates in successive slots.</summary>
/// <remarks>Each operator returns a mask of the lanes whose set may still hold a point.</remarks>
internal interface ITestingSet<TSelf, T> where TSelf : struct, ITestingSet<TSelf, T> where T : struct, ILanes<T>
{
    static abstract TSelf Over(LiveTable live);

    /// <summary>Gives a new candidate the whole space.</summary>
    void Admit(int slot);

    /// <summary>Starts an update, with the newest future set.</summary>
    T Begin(int slot, Sets<T> newest);

    T Intersect(int slot, Sets<T> newest, Sets<T> future);

    T Exclude(int slot, Sets<T> newest, Sets<T> past);
}
