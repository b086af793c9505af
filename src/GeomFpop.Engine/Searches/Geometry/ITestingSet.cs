using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>For each live candidate, a simple set that holds its living zone. Each call covers all of them.</summary>
/// <remarks>An operator clears the lanes of <c>alive</c> whose set has become empty.</remarks>
internal interface ITestingSet<T> where T : struct, ILanes<T>
{
    /// <summary>Gives a new candidate the whole space.</summary>
    void Admit(int slot)
    {
    }

    /// <summary>
    /// Starts an update, with the newest future sets. Where those are the testing sets, PELT's test has done that.
    /// </summary>
    void Begin(Sets<T> newest, T[] alive)
    {
    }

    void Intersect(Sets<T> newest, Sets<T> future, T[] alive);

    void Exclude(Sets<T> newest, Sets<T> past, T[] alive);
}
