using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Pruned;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>Gives each live candidate a partner, and so the segment between the two.</summary>
internal interface IPairing<T, TSegments> where T : struct, ILanes<T> where TSegments : struct, ISegments<T>
{
    TSegments From(int slot);
}

internal readonly struct WithNewcomer<T>(double[] rows, int newcomer) : IPairing<T, ToSlot<T>> where T : struct, ILanes<T>
{
    [MethodImpl(Hot.Inline)] public ToSlot<T> From(int slot) => new(rows, slot, newcomer);
}

internal readonly struct WithLater<T>(double[] rows, int[] partners) : IPairing<T, Partnered<T>> where T : struct, ILanes<T>
{
    [MethodImpl(Hot.Inline)] public Partnered<T> From(int slot) => new(rows, slot, partners, areLater: true);
}

internal readonly struct WithEarlier<T>(double[] rows, int[] partners) : IPairing<T, Partnered<T>> where T : struct, ILanes<T>
{
    [MethodImpl(Hot.Inline)] public Partnered<T> From(int slot) => new(rows, slot, partners, areLater: false);
}
