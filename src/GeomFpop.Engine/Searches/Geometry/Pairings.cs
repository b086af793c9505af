using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Pruned;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>Gives each live candidate a partner, and so the segment between the two.</summary>
internal interface IPairing<T, TSegments> where T : struct, ILanes<T> where TSegments : struct, ISegments<T>
{
    /// <summary>The segments of one vector of candidates, from a slot on.</summary>
    TSegments From(int slot);
}

/// <summary>Pairs every candidate with the newcomer, for its newest future set.</summary>
internal readonly struct WithNewcomer<T>(double[] rows, int newcomer) : IPairing<T, ToSlot<T>> where T : struct, ILanes<T>
{
    [MethodImpl(Hot.Inline)] public ToSlot<T> From(int slot) => new(rows, slot, newcomer);
}

/// <summary>Pairs each candidate with a later one, for a future set.</summary>
internal readonly struct WithLater<T>(double[] rows, int[] partners) : IPairing<T, Partnered<T>> where T : struct, ILanes<T>
{
    [MethodImpl(Hot.Inline)] public Partnered<T> From(int slot) => new(rows, slot, partners, areLater: true);
}

/// <summary>Pairs each candidate with an earlier one, for a past set.</summary>
internal readonly struct WithEarlier<T>(double[] rows, int[] partners) : IPairing<T, Partnered<T>> where T : struct, ILanes<T>
{
    [MethodImpl(Hot.Inline)] public Partnered<T> From(int slot) => new(rows, slot, partners, areLater: false);
}
