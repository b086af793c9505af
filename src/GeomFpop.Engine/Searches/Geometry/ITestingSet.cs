using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>The testing sets of all live candidates, and their two operators (paper, Definition 2).</summary>
/// <remarks>
/// A testing set is a simple set that contains a candidate's living zone. An operator may keep more than the exact result, but
/// never less. It clears the lanes of <c>alive</c> whose testing set has become empty.
/// </remarks>
internal interface ITestingSet<T> where T : struct, ILanes<T>
{
    /// <summary>Gives the new candidate in a slot the whole space.</summary>
    void Initialise(int slot)
    {
    }

    /// <summary>Intersects each testing set with its newest future set. Every update starts with this.</summary>
    /// <remarks>An S-type testing set is that future set, and PELT's test has already checked that it is not empty.</remarks>
    void IntersectNewest(Sets<T> newest, T[] alive)
    {
    }

    /// <summary>The intersection operator: keeps the part of each testing set that lies in a future set.</summary>
    void Intersect(Sets<T> newest, Sets<T> future, T[] alive);

    /// <summary>The exclusion operator: keeps the part of each testing set that lies outside a past set.</summary>
    void Exclude(Sets<T> newest, Sets<T> past, T[] alive);
}
